import type { Varied } from '../../analysis/vary.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { formatPercent, formatPercentEstimate, yearSpan } from '../../common/format.js'
import { headingOf } from '../../common/generations.js'
import { at, sumBy } from '../../common/numbers.js'
import type { CohortOutlook, OutlookResult } from '../../simulation/results.js'
import { columnsOf } from '../columns.js'
import { moneyColumns, moneyEstimate } from '../money-columns.js'
import { type Blocks, type Output, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'
import { nobodyInForce, pricedBlocks, pricedCsv, variedBlocks } from './priced.js'

function injections({ injectionProbability: probability, meanInjections, currency }: OutlookResult): string | false {
  if (!probability || !meanInjections) return false
  if (probability.value === 0) return 'The shareholders had to cover a deficit on no path.'
  return paragraph(
    `The shareholders have to cover a deficit during the book's lifetime with probability ${formatPercentEstimate(probability)}. ` +
      `Over all paths they pay in ${moneyEstimate(meanInjections, currency)} on average, discounted.`,
  )
}

function defaults({ defaultProbability, defaultsByYear: years, injectionProbability }: OutlookResult): string | false {
  // That nobody defaults is no news where the shareholders cover every deficit.
  if (injectionProbability && defaultProbability.value === 0) return false
  const lifetime = `The insurer defaults during the book's lifetime with probability ${formatPercentEstimate(defaultProbability)}.`
  const [first, last] = [years[0], years.at(-1)]
  if (defaultProbability.value === 0) {
    return paragraph(
      `The insurer defaulted on no path${first && last ? ` in ${yearSpan(first.year, last.year)}` : ''}.`,
    )
  }
  const rows = years.map((row, index) => ({
    ...row,
    soFar: sumBy(years.slice(0, index + 1), (each) => each.probability.value),
  }))
  const make = columnsOf(rows)
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.percentEstimate('Default in that year', (row) => row.probability),
    ...make.percent('By its end', (row) => row.soFar),
  ]
  return `${paragraph(lifetime)}\n\n${table(rows, columns)}`
}

function wealth(result: OutlookResult): Blocks {
  const { cohorts, currency, generations } = result
  const amounts = cohorts.flatMap(({ quantiles }) => quantiles.map(({ value }) => value))
  const [make, money] = [columnsOf(cohorts), moneyColumns(cohorts, amounts, currency, 4)]
  const name = make.text(headingOf(result), (row) => row.name)
  const quantiles = (cohorts[0]?.quantiles ?? []).flatMap(({ probability }, index) =>
    money.amount(`${Number((100 * probability).toFixed(2))}%`, (row) => row.quantiles[index]?.value),
  )
  const moments = [
    ...money.estimate('Mean', (row) => row.meanWealth),
    ...money.estimate('Standard deviation', (row) => row.sdWealth),
    ...make.percentEstimate('Equivalent return', (row) => row.equivalentReturn),
  ]
  const whose = generations
    ? "The sum of its cohorts' wealth, each at its own end date"
    : "Each cohort's wealth at its end date"
  return [
    section(`${whose}${money.unit} (the equivalent return is continuous):`, table(cohorts, [...name, ...moments])),
    quantiles.length > 0 && section(`Quantiles of that wealth${money.unit}:`, table(cohorts, [...name, ...quantiles])),
  ]
}

function willingness(cohorts: CohortOutlook[]): Blocks {
  const rows = cohorts.filter(({ willingnessToPay }) => willingnessToPay.length > 0)
  if (rows.length === 0) return []
  const make = columnsOf(rows)
  const points = (share: number): number => Number((100 * share).toFixed(2))
  const cell = ({ value, better }: CohortOutlook['willingnessToPay'][number]): string =>
    `${points(value)}%${better ? ` [${better.map(points).join('-')}]` : ''}`
  const columns = [
    ...make.text('Cohort', (row) => row.name),
    ...at(rows, 0).willingnessToPay.flatMap(({ aversion }, index) =>
      make.figure(`Aversion ${aversion}`, (row) => cell(at(row.willingnessToPay, index))),
    ),
    ...make.figure('Critical aversion', (row) => row.criticalAversion?.toFixed(3) ?? 'none'),
  ]
  return [
    section(
      'Willingness to pay [and the stock shares, in %, at which saving alone beats the policy]:',
      table(rows, columns),
    ),
    paragraph(
      'A saver ranks outcomes by mean - sd^aversion, per policy. At the critical aversion no stock share beats the ' +
        'policy. These figures depend on the currency unit: the same book in cents gives others.',
    ),
  ]
}

/** The viable range alone misleads, so it never comes without both loss probabilities. */
function lossColumns<Row>(rows: readonly Row[], pick: (row: Row) => CohortOutlook | undefined): Column<Row>[] {
  const make = columnsOf(rows)
  const viable = (row: Row): string | null => {
    const { viableRange: range, viableRangeEmpty } = pick(row) ?? {}
    return range ? `${formatPercent(range.min)} to ${formatPercent(range.max)}` : viableRangeEmpty ? 'empty' : null
  }
  return [
    ...make.percentEstimate('Loss probability', (row) => pick(row)?.lossProbability),
    ...make.percentEstimate('Classical contract', (row) => pick(row)?.classicalLossProbability),
    ...make.figure('Viable riskShare', viable),
  ]
}

function losses(cohorts: CohortOutlook[]): Blocks {
  const rows = cohorts.filter(({ lossProbability }) => lossProbability !== null)
  if (rows.length === 0) return []
  const columns = [...columnsOf(rows).text('Cohort', (row) => row.name), ...lossColumns(rows, (row) => row)]
  return [
    section('How likely the insurer is to lose on each endowment, at its technical interest:', table(rows, columns)),
    rows.some((row) => row.classicalLossProbability) &&
      paragraph(
        'The classical contract has the classical loading and shares no risk. A viable range is defined only for a ' +
          'single premium and a single benefit, and is empty unless the classical contract cannot lose.',
      ),
  ]
}

function figuresOf({ name: _, quantiles, willingnessToPay, viableRange, products, ...figures }: CohortOutlook): object {
  const unknown = { value: null, se: null }
  return {
    ...figures,
    ...(products && { product: 'mixed' }),
    equivalentReturn: figures.equivalentReturn ?? unknown,
    lossProbability: figures.lossProbability ?? unknown,
    classicalLossProbability: figures.classicalLossProbability ?? unknown,
    viableMin: viableRange?.min,
    viableMax: viableRange?.max,
    ...Object.fromEntries(quantiles.map(({ probability, value }) => [`quantile_${probability}`, value])),
    ...Object.fromEntries(willingnessToPay.map(({ aversion, value }) => [`willingness_${aversion}`, value])),
  }
}

const injectionCsv = ({ injectionProbability, meanInjections }: OutlookResult): CsvRow =>
  injectionProbability ? csvRow({ injectionProbability, meanInjections }) : {}

export function outlookOutput(result: OutlookResult): Output {
  const { cohorts, defaultProbability } = result
  const book = { ...csvRow({ defaultProbability }), ...pricedCsv({ ...result, plan: result.plan.slice(0, 1) }) }
  return {
    json: result,
    csv: () =>
      cohorts.map((cohort) => ({
        cohort: cohort.name,
        ...book,
        ...csvRow(figuresOf(cohort)),
        ...injectionCsv(result),
      })),
    text: () => [
      ...pricedBlocks('The real-world outlook', result),
      ...(cohorts.length === 0
        ? [nobodyInForce(result.year)]
        : [
            defaults(result),
            injections(result),
            ...wealth(result),
            ...willingness(cohorts),
            ...losses(cohorts),
            result.generations &&
              paragraph(
                'Willingness to pay and loss probabilities are figures of one policy, so only a single cohort has them.',
              ),
            '± is one standard error.',
          ]),
    ],
  }
}

function wideRow(result: Varied<OutlookResult>): CsvRow {
  const cohorts = result.cohorts.map((cohort) => csvRow(figuresOf(cohort), `:${cohort.name}`))
  return Object.assign(
    {},
    pricedCsv(result),
    csvRow({ defaultProbability: result.defaultProbability }),
    ...cohorts,
    injectionCsv(result),
  )
}

export function variedOutlookOutput(results: Varied<OutlookResult>[], vary: readonly string[]): Output {
  const make = columnsOf(results)
  const ofCohort = (name: string): Column<Varied<OutlookResult>>[] => {
    const pick = ({ cohorts }: OutlookResult): CohortOutlook | undefined =>
      cohorts.find((cohort) => cohort.name === name)
    const columns = [
      ...make.percentEstimate('Equivalent return', (result) => pick(result)?.equivalentReturn),
      ...lossColumns(results, pick),
    ]
    return columns.map((column, index) => (index === 0 ? { ...column, group: name } : column))
  }
  const text = (): Blocks =>
    variedBlocks(results, {
      title: 'The real-world outlook',
      vary,
      figures: (names) => [
        ...make.percentEstimate('Default probability', (row) =>
          row.injectionProbability && row.defaultProbability.value === 0 ? null : row.defaultProbability,
        ),
        ...make.percentEstimate('Injection probability', (row) => row.injectionProbability),
        ...make.estimate('Mean injections', (row) => row.meanInjections),
        ...names.flatMap(ofCohort),
      ],
    })
  return { json: results, csv: () => results.map(wideRow), text }
}
