import type { Varied } from '../../analysis/vary.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { formatPercentEstimate } from '../../common/format.js'
import { headingOf } from '../../common/generations.js'
import { ESTATE, SHAREHOLDERS } from '../../common/parties.js'
import type { CohortValue, ValueResult } from '../../simulation/results.js'
import { columnsOf } from '../columns.js'
import { moneyColumns, moneyEstimate } from '../money-columns.js'
import { type Blocks, type Output, paragraph } from '../output.js'
import { lesser, table } from '../table.js'
import { nobodyInForce, pricedBlocks, pricedCsv, productOf, termColumns, variedBlocks } from './priced.js'

type PartyValue = Partial<CohortValue> & { name: string }

function othersOf({ estate, shareholders }: ValueResult): PartyValue[] {
  return [...(estate ? [{ name: ESTATE, ...estate }] : []), { name: SHAREHOLDERS, ...shareholders }]
}

function partiesOf(result: ValueResult): PartyValue[] {
  return [...result.cohorts, ...othersOf(result)]
}

function valueText(result: ValueResult): Blocks {
  const { cohorts, year, defaultProbability, leak } = result
  if (cohorts.length === 0) return [...pricedBlocks('Market values', result), nobodyInForce(year)]
  const parties = partiesOf(result)
  const [make, terms] = [columnsOf(parties), columnsOf(cohorts)]
  const money = moneyColumns(
    parties,
    parties.flatMap((row) => [row.stake?.value, row.npv?.value]),
    result.currency,
  )
  const claims = moneyColumns(
    cohorts,
    cohorts.map((row) => row.claim),
    result.currency,
  )
  const later = cohorts.some(({ joins }) => joins > year)
  return [
    ...pricedBlocks('Market values', result),
    table(cohorts, [
      ...terms.text(headingOf(result), (row) => row.name),
      ...lesser(2, terms.text('Product', productOf)),
      ...lesser(
        1,
        terms.figure('Joins', (row) => (result.generations?.by === 'year' ? null : row.joins)),
      ),
      ...termColumns(cohorts),
      ...(cohorts.some((row) => row.premiumCharge) ? terms.percent('Charge', (row) => row.premiumCharge) : []),
      ...claims.amount(`Claim${claims.unit}`, (row) => row.claim),
      ...(later ? terms.percentEstimate('Issued', (row) => row.issueProbability) : []),
    ]),
    table(parties, [
      ...make.text('Party', (row) => row.name),
      ...lesser(
        1,
        money.estimate(`Stake${money.unit}`, (row) => row.stake),
      ),
      ...money.estimate(`NPV${money.unit}`, (row) => row.npv),
      ...make.percentEstimate('NPV / stake', (row) => row.relativeNpv),
      ...lesser(
        2,
        money.estimate(`Default put${money.unit}`, (row) => row.defaultPut),
      ),
      ...make.percentEstimate('Put ratio', (row) => row.defaultPutRatio),
    ]),
    paragraph(
      `Default probability under Q, the pricing measure: ${formatPercentEstimate(defaultProbability)}. \`outlook\` gives the real world's.`,
    ),
    paragraph(
      '± is one standard error. A positive NPV means that a party can expect more than it puts in, at market prices. ' +
        (later ? 'A cohort that joins later is valued at issue, given that it is issued. ' : '') +
        `The leak, which should be zero within a few standard errors, is ${moneyEstimate(leak, result.currency)}.`,
    ),
  ]
}

export function valueOutput(result: ValueResult): Output {
  const first = pricedCsv({ ...result, plan: result.plan.slice(0, 1) })
  const last = csvRow({ defaultProbability: result.defaultProbability })
  const csv = (): CsvRow[] =>
    partiesOf(result).map(({ name, premiumCharge, products, ...figures }) => ({
      party: name,
      ...csvRow({ ...figures, ...(products && { product: 'mixed' }) }),
      ...first,
      ...last,
      ...csvRow({ premiumCharge }),
    }))
  return { json: result, csv, text: () => valueText(result) }
}

function wideRow(result: Varied<ValueResult>): CsvRow {
  const parties = partiesOf(result).map(
    ({ name, product: _, products: ____, joins: __, premiumCharge: ___, ...figures }) => csvRow(figures, `:${name}`),
  )
  return Object.assign(
    {},
    pricedCsv(result),
    ...parties,
    csvRow({ leak: result.leak, defaultProbability: result.defaultProbability }),
    ...result.cohorts.map(({ name, premiumCharge }) => csvRow({ premiumCharge }, `:${name}`)),
  )
}

export function variedValueOutput(results: Varied<ValueResult>[], vary: readonly string[]): Output {
  const make = columnsOf(results)
  const text = (): Blocks =>
    variedBlocks(results, {
      title: 'Market values',
      vary,
      figures: (names) =>
        [...new Set([...names, ...results.flatMap(othersOf).map(({ name }) => name)])].flatMap((party) =>
          make.estimate(`NPV ${party}`, (result) => partiesOf(result).find(({ name }) => name === party)?.npv),
        ),
    })
  return { json: results, csv: () => results.map(wideRow), text }
}
