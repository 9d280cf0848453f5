import type { Varied } from '../../analysis/vary.js'
import { gridOf } from '../../analysis/vary-grid.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { formatAmount, listOf, plural } from '../../common/format.js'
import { solvedName, solvedValue } from '../../review/names.js'
import type { CohortTerms, PricedBook } from '../../simulation/results.js'
import { columnsOf } from '../columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'

// What `value` and `outlook` show alike: the first year's terms, and the rows of `--vary`.

type Book = PricedBook & { cohorts: CohortTerms[] }

/** `fair` is also true where nothing was open, which is no verdict on the book. */
function verdict({ fair, solved, findings }: PricedBook): string {
  if (fair && solved.length === 0) return paragraph('No term was solved: the book is taken on the terms given.')
  const terms = listOf(
    solved.map((term) => `${solvedName(term)} at ${solvedValue(term)}`),
    6,
  )
  if (fair) return paragraph(`Every open term met its target: ${terms}.`)
  const reasons = findings.map((finding) => paragraph(finding, '- ', '  '))
  return [paragraph(`No fair terms were found. The figures below are for the ${terms}.`), ...reasons].join('\n')
}

/** Stands in for the tables of a book without cohorts. */
export function nobodyInForce(year: number): string {
  return paragraph(
    `No cohort is in force or joins in ${year}, so there is nothing to show. To include those that join later, add --set valuation.newBusiness=planned.`,
  )
}

export function productOf({ product, products }: Pick<CohortTerms, 'product' | 'products'>): string {
  return products ? 'mixed' : product
}

function groupingNote({ generations }: Partial<PricedBook> = {}): string | false {
  return typeof generations?.note === 'string' && paragraph(generations.note)
}

export function pricedBlocks(title: string, book: Book): Blocks {
  const { run, year, paths, seconds, plan } = book
  const make = columnsOf(plan)
  const closed = book.cohorts.some(({ joins }) => joins > year) ? '' : ' No later cohort is included.'
  return [
    paragraph(
      `${title}${run === undefined ? '' : ` of run ${run}`} at the start of ${year}, on ${plural(paths, 'path')} (${formatAmount(seconds, { decimals: 2 })} s).${closed}`,
    ),
    groupingNote(book),
    verdict(book),
    table(plan, [
      ...make.figure('Year', (step) => step.year),
      ...make.percent('Stocks', (step) => step.stocks),
      ...make.percent('Bonds', (step) => step.bonds),
      ...make.amount('Equity paid in', (step) => step.equity),
    ]),
  ]
}

export function termColumns<Row extends Partial<CohortTerms>>(rows: readonly Row[]): Column<Row>[] {
  const make = columnsOf(rows)
  return [
    ...make.percent('Guarantee', (row) => row.guarantee),
    ...make.percent('Participation', (row) => row.participation),
    ...make.amount('Premium', (row) => row.premium),
  ]
}

/** The columns that a row of CSV begins with. Later years of a plan follow as `equity:2026`. */
export function pricedCsv({ year, paths, fair, solved, plan, vary }: PricedBook & Partial<Varied<object>>): CsvRow {
  const steps = plan.map(({ year: own, ...step }) => csvRow(step, own === year ? '' : `:${own}`))
  return Object.assign({ ...vary, year, paths, open_terms: solved.length, fair }, ...steps)
}

/** A terminal has room for this many cohorts, or solved terms, side by side. */
const SIDE_BY_SIDE = 3

/** The first and the last few, which are the oldest and the youngest. */
function ends<Item>(items: readonly Item[]): Item[] {
  return items.length > SIDE_BY_SIDE ? [...items.slice(0, 1), ...items.slice(1 - SIDE_BY_SIDE)] : [...items]
}

/** A result whose cohorts may be groups, which have no terms. */
type Named = PricedBook & { cohorts: { name: string }[] }

export interface VariedView<Result> {
  title: string
  vary: readonly string[]
  /** The figures to show, given the cohorts that there is room for. */
  figures: (cohorts: string[]) => Column<Result>[]
}

function solvedColumns<Result extends Named>(results: readonly Result[]): { columns: Column<Result>[]; count: number } {
  const make = columnsOf(results)
  const headingOf = ({ field, cohort, year }: Book['solved'][number]): string => `${field} ${cohort ?? year}`
  const fields = new Map(results.flatMap(({ solved }) => solved.map((term) => [headingOf(term), term.field])))
  const columns = ends([...fields]).flatMap(([heading, field]) =>
    make[field === 'equity' ? 'amount' : 'percent'](
      heading,
      ({ solved }) => solved.find((term) => headingOf(term) === heading)?.value,
    ),
  )
  const met = make.text('Targets', ({ fair, solved }) => (!fair ? 'missed' : solved.length > 0 ? 'met' : ''))
  return { columns: [...columns, ...met], count: fields.size }
}

export function variedBlocks<Result extends Named>(results: readonly Result[], view: VariedView<Result>): Blocks {
  const grid = gridOf(view.vary)
  const settings = new Map(results.map((result, index) => [result, grid[index] ?? []]))
  const given = (grid[0] ?? []).map(
    ([path], axis): Column<Result> => ({ heading: path, cell: (result) => settings.get(result)?.[axis]?.[1] ?? '' }),
  )
  const names = [...new Set(results.flatMap(({ cohorts }) => cohorts.map(({ name }) => name)))]
  const solved = solvedColumns(results)
  const [first] = results
  const ofRun = first?.run === undefined ? '' : ` of run ${first.run} at the start of ${first.year}`
  const missed = results.filter(({ fair }) => !fair)
  const reasons = missed.slice(0, 10).map((result) => {
    const row = settings
      .get(result)
      ?.map((setting) => setting.join('='))
      .join(', ')
    return paragraph(`${row}: ${result.findings.join(' ')}`, '- ', '  ')
  })
  return [
    paragraph(`${view.title}${ofRun}, in ${plural(results.length, 'row')}. ± is one standard error.`),
    groupingNote(first),
    table(results, [...given, ...solved.columns, ...view.figures(ends(names))]),
    missed.length > 0 && section(`No fair terms in ${plural(missed.length, 'row')}:`, reasons.join('\n')),
    (Math.max(names.length, solved.count) > SIDE_BY_SIDE || missed.length > reasons.length) &&
      paragraph('Not everything fits here: --csv and --json have every cohort and term.'),
  ]
}
