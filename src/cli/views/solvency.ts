import type { SolvencyResult } from '../../analysis/solvency.js'
import type { Varied } from '../../analysis/vary.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { decimalsFor, formatEstimate, formatPercentEstimate } from '../../common/format.js'
import { NOUNS } from '../../common/generations.js'
import { at } from '../../common/numbers.js'
import type { Estimate } from '../../valuation/estimate.js'
import type { ShockResult } from '../../valuation/solvency/figures.js'
import type { ShockName } from '../../valuation/solvency/rules.js'
import { columnsOf } from '../columns.js'
import { type Blocks, type Output, paragraph, section } from '../output.js'
import { table } from '../table.js'
import { pricedBlocks, pricedCsv, variedBlocks } from './priced.js'

const SHOCK_WORDS: Record<ShockName, string> = {
  'interest-up': 'a rise in rates',
  'interest-down': 'a fall in rates',
  equity: 'a fall in stocks',
  mortality: 'higher mortality',
  longevity: 'longer lives',
  catastrophe: 'a year of excess deaths',
  expense: 'higher expenses',
  'lapse-up': 'more surrenders',
  'lapse-down': 'fewer surrenders',
  'lapse-mass': 'a mass surrender',
}

const INDICATIVE =
  'The figures are indicative and no filing: they follow the Solvency II standard formula for the risks that the ' +
  'model has, with no spread, property, currency, counterparty or tax.'

/** A terminal has room for so many shocks side by side. */
const SIDE_BY_SIDE = 4

const exactly = (value: number): Estimate => ({ value, se: 0 })
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)
const blank = (text: string): string => ' '.repeat(text.length)
const moves = ({ gross, net }: ShockResult): boolean => gross.value !== 0 || net.value !== 0

function headline({ ratio, ownFunds, scr, driver, shocks, rules }: SolvencyResult): string {
  const funds = `own funds of ${formatEstimate(ownFunds)}`
  if (ratio === null) return `There is no solvency ratio: the SCR is 0 under the ${rules} rules, against ${funds}.`
  const worst = shocks.find(({ name }) => name === driver)
  const drive = worst
    ? `The shock that drives it is ${SHOCK_WORDS[worst.name]} (${worst.name}), with a net loss of ${formatEstimate(worst.net)}.`
    : 'No shock leaves a net loss.'
  return `The solvency ratio is ${formatPercentEstimate(ratio)} under the ${rules} rules: ${funds} against an SCR of ${formatEstimate(scr)}. ${drive}`
}

/** Columns of estimates that all have the same decimals, so that the tables can be read against each other. */
function tableOf(
  heading: string,
  rows: [string, ...(Estimate | undefined)[]][],
  headings: string[],
  decimals: number,
): string {
  const columns = headings.flatMap((title, index) => {
    const pick = (row: (typeof rows)[number]): Estimate | undefined => row[index + 1] as Estimate | undefined
    return columnsOf(rows)
      .estimate(title, pick, { decimals })
      .map((column): typeof column => ({
        ...column,
        // An exact figure stands alone.
        cell: (row) => (pick(row)?.se ? column.cell(row) : column.cell(row).replace(/ ± .*|^-$/, blank)),
      }))
  })
  return table(rows, [{ heading, cell: ([label]) => label, align: 'left' }, ...columns])
}

function balanceSheet(result: SolvencyResult, decimals: number): string {
  const rows: [string, Estimate][] = [
    ['Assets', exactly(result.assets)],
    ['Best estimate', result.bestEstimate],
    ['Risk margin', result.riskMargin],
    ['Own funds', result.ownFunds],
  ]
  return tableOf('Balance sheet', rows, ['Value'], decimals)
}

function bestEstimates(result: SolvencyResult, decimals: number): string {
  const rows = [...result.cohorts, ...(result.cohorts.length > 1 ? [{ ...result, name: 'Total' }] : [])]
  return tableOf(
    capitalised(NOUNS[result.generations.by]),
    rows.map((row) => [row.name, row.bestEstimate, row.guaranteed, row.discretionary, row.optionValue]),
    ['Best estimate', 'Guaranteed', 'Discretionary', 'Option value'],
    decimals,
  )
}

function losses({ shocks }: SolvencyResult, decimals: number): string {
  return section(
    'The losses, with a gain negative. Those marked * count: one for interest and one for lapses.',
    tableOf(
      'Shock',
      shocks.map(({ name, counts, assets, gross, net }) => [
        `${name}${counts ? ' *' : ''}`,
        exactly(assets),
        gross,
        net,
      ]),
      ['Assets after', 'Gross loss', 'Net loss'],
      decimals,
    ),
  )
}

function absorption({ shocks, cohorts, generations }: SolvencyResult, decimals: number): Blocks {
  const moving = shocks.filter(moves)
  const width = Math.ceil(moving.length / Math.ceil(moving.length / SIDE_BY_SIDE))
  const tables: string[] = []
  for (let first = 0; first < moving.length; first += width) {
    const shown = moving.slice(first, first + width)
    const rows: [string, ...Estimate[]][] = [
      ['Shareholders', ...shown.map(({ net }) => net)],
      ...cohorts.map(({ name }, index): [string, ...Estimate[]] => [
        name,
        ...shown.map((shock) => at(shock.cohorts, index).absorbed),
      ]),
      ['Gross loss', ...shown.map(({ gross }) => gross)],
    ]
    tables.push(
      tableOf(
        'Absorbed by',
        rows,
        shown.map(({ name }) => name),
        decimals,
      ),
    )
  }
  const title =
    `Who absorbs each gross loss. A ${NOUNS[generations.by]} absorbs what it loses in bonuses. ` +
    'The shareholders absorb the net loss out of own funds, which include any estate.'
  return tables.map((each, index) => (index === 0 ? section(title, each) : each))
}

function capital(result: SolvencyResult, decimals: number): string {
  const { market, life, basic, absorbed } = result
  const rows: [string, Estimate, Estimate?][] = [
    ['Market', market.gross, market.net],
    ['Life', life.gross, life.net],
    ['Basic', basic.gross, basic.net],
    ['Absorbed by bonuses', { ...absorbed, value: -absorbed.value }],
    ['Operational', result.operational],
    ['SCR', result.scr],
  ]
  return tableOf('Capital', rows, ['Gross', 'Net'], decimals)
}

function solvencyText(result: SolvencyResult): Blocks {
  const { cohorts, generations, assets, bestEstimate, scr, solved, rules } = result
  const decimals = Math.max(decimalsFor([assets, bestEstimate.value]), decimalsFor([scr.value], 4))
  const [dated, ...terms] = pricedBlocks('Valued under Q', { ...result, cohorts: [] })
  const beyond = rules === 2027 ? ' Beyond 20 years the shocked rates are extrapolated from the first 20 alone.' : ''
  return [
    paragraph(headline(result)),
    dated,
    ...(solved.length > 0 ? terms : []),
    balanceSheet(result, decimals),
    generations.note !== null && paragraph(generations.note),
    cohorts.length > 0
      ? bestEstimates(result, decimals)
      : paragraph(`No cohort is in force or joins in ${result.year}.`),
    losses(result, decimals),
    ...absorption(result, decimals),
    capital(result, decimals),
    paragraph(`± is one standard error. ${INDICATIVE}${beyond}`),
  ]
}

/** The figures of the whole book, by the names of their columns in the table `solvency`. */
function totalsOf(result: SolvencyResult): Record<string, Estimate | null> {
  const { assets, bestEstimate, guaranteed, discretionary, optionValue, market, life, basic } = result
  const { absorbed, operational, scr, riskMargin, ownFunds, ratio } = result
  const levels = Object.entries({ market, life, basic }).flatMap(([level, { gross, net }]) => [
    [`${level}Gross`, gross],
    [`${level}Net`, net],
  ])
  return {
    ...{
      ratio,
      ownFunds,
      scr,
      assets: exactly(assets),
      bestEstimate,
      guaranteed,
      discretionary,
      optionValue,
      riskMargin,
    },
    ...Object.fromEntries(levels),
    ...{ absorbed, operational },
  }
}

/** One figure to a row, which a pivot table can lay out any way. */
function longRows(result: SolvencyResult): CsvRow[] {
  const { year, paths, rules } = result
  const rowsOf = (figures: Record<string, Estimate | null>, shock?: string, cohort?: string): CsvRow[] =>
    Object.entries(figures).map(([key, figure]) => {
      const [name] = Object.keys(csvRow({ [key]: 0 }))
      return { figure: name, shock, cohort, value: figure?.value, se: figure?.se, year, rules, paths }
    })
  return [
    ...rowsOf(totalsOf(result)),
    ...result.cohorts.flatMap(({ name, ...parts }) => rowsOf(parts, undefined, name)),
    ...result.shocks.flatMap(({ name: shock, assets, gross, net, cohorts }) => [
      ...rowsOf({ assets: exactly(assets), gross, net }, shock),
      ...cohorts.flatMap(({ name, ...changes }) => rowsOf(changes, shock, name)),
    ]),
  ]
}

export function solvencyOutput(result: SolvencyResult): Output {
  return { json: result, csv: () => longRows(result), text: () => solvencyText(result) }
}

function wideRow(result: Varied<SolvencyResult>): CsvRow {
  const { rules, driver, ratio, assets, shocks, cohorts } = result
  const { assets: _, ...totals } = totalsOf(result)
  return Object.assign(
    { ...pricedCsv(result), rules, driver, assets },
    csvRow({ ...totals, ratio: ratio ?? { value: null, se: null } }),
    ...shocks.map(({ name, gross, net }) => csvRow({ gross, net }, `:${name}`)),
    ...cohorts.map(({ name, ...parts }) => csvRow(parts, `:${name}`)),
  )
}

export function variedSolvencyOutput(results: Varied<SolvencyResult>[], vary: readonly string[]): Output {
  const make = columnsOf(results)
  const text = (): Blocks => [
    ...variedBlocks(results, {
      title: 'Solvency',
      vary,
      figures: () => [
        ...make.percentEstimate('Ratio', (row) => row.ratio),
        ...make.estimate('Own funds', (row) => row.ownFunds),
        ...make.estimate('SCR', (row) => row.scr),
        ...make.estimate('Best estimate', (row) => row.bestEstimate),
        ...make.text('Driven by', (row) => row.driver),
      ],
    }),
    paragraph(INDICATIVE),
  ]
  return { json: results, csv: () => results.map(wideRow), text }
}
