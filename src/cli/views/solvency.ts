import type { SolvencyResult } from '../../analysis/solvency.js'
import type { Varied } from '../../analysis/vary.js'
import { decimalsFor, formatMoney, formatPercentEstimate, moneyStyle } from '../../common/format.js'
import { headingOf } from '../../common/generations.js'
import { at } from '../../common/numbers.js'
import type { Estimate } from '../../valuation/estimate.js'
import type { ShockName } from '../../valuation/solvency/rules.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { type Blocks, type Output, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'
import { pricedBlocks, variedBlocks } from './priced.js'
import { exactly, longRows, wideRow } from './solvency-csv.js'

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

function headline({ ratio, ownFunds, scr, driver, shocks, rules, currency }: SolvencyResult): string {
  const money = ({ value }: Estimate): string => formatMoney(value, currency)
  const funds = `own funds of ${money(ownFunds)}`
  if (ratio === null) return `There is no solvency ratio: the SCR is 0 under the ${rules} rules, against ${funds}.`
  const worst = shocks.find(({ name }) => name === driver)
  const drive = worst
    ? `The shock that drives it is ${SHOCK_WORDS[worst.name]} (${worst.name}), with a net loss of ${money(worst.net)}.`
    : 'No shock leaves a net loss.'
  return `The solvency ratio is ${formatPercentEstimate(ratio)} under the ${rules} rules: ${funds} against an SCR of ${money(scr)}. ${drive}`
}

type Line = [label: string, ...figures: (Estimate | undefined)[]]
type Tabulate = (headings: [string, ...string[]], lines: Line[]) => string

/** Every table has the same scale and decimals, so that they can be read against each other. */
function tabulator({ assets, bestEstimate, scr, currency }: SolvencyResult): Tabulate {
  const amounts = [assets, bestEstimate.value, scr.value]
  const { unit, scale } = moneyColumns([], amounts, currency)
  const decimals = Math.max(moneyStyle(amounts, currency, 5).decimals, decimalsFor([scr.value / scale], 4))
  const blank = (text: string): string => ' '.repeat(text.length)
  return ([first, ...headings], lines) => {
    const columns = headings.flatMap((heading, index) => {
      const pick = ([, ...figures]: Line): Estimate | undefined => {
        const figure = figures[index]
        return figure && { value: figure.value / scale, se: figure.se / scale }
      }
      // An exact figure stands alone.
      const plain = (column: Column<Line>): Column<Line> => ({
        ...column,
        cell: (line) => (pick(line)?.se ? column.cell(line) : column.cell(line).replace(/ ± .*|^-$/, blank)),
      })
      return columnsOf(lines).estimate(heading, pick, { decimals }).map(plain)
    })
    return table(lines, [{ heading: first + unit, cell: ([label]) => label, align: 'left' }, ...columns])
  }
}

function balanceSheet({ assets, bestEstimate, riskMargin, ownFunds }: SolvencyResult, tabulate: Tabulate): string {
  const lines: Line[] = [
    ['Assets', exactly(assets)],
    ['Best estimate', bestEstimate],
    ['Risk margin', riskMargin],
    ['Own funds', ownFunds],
  ]
  return tabulate(['Balance sheet', 'Value'], lines)
}

function bestEstimates(result: SolvencyResult, tabulate: Tabulate): string {
  const { cohorts, year } = result
  if (cohorts.length === 0) return paragraph(`No cohort is in force or joins in ${year}.`)
  const rows = cohorts.length > 1 ? [...cohorts, { ...result, name: 'Total' }] : cohorts
  return tabulate(
    [headingOf(result), 'Best estimate', 'Guaranteed', 'Discretionary', 'Option value'],
    rows.map((row) => [row.name, row.bestEstimate, row.guaranteed, row.discretionary, row.optionValue]),
  )
}

function losses({ shocks }: SolvencyResult, tabulate: Tabulate): string {
  const lines = shocks.map(
    ({ name, counts, assets, gross, net }): Line => [counts ? name : `(${name})`, exactly(assets), gross, net],
  )
  return section(
    'The losses before and after bonuses respond. A gain is negative. The capital takes one interest shock and one ' +
      'lapse shock, and leaves out those in brackets.',
    tabulate(['Shock', 'Assets after', 'Gross loss', 'Net loss'], lines),
  )
}

function absorption(result: SolvencyResult, tabulate: Tabulate): string | false {
  const shocks = result.shocks.filter(({ gross, net }) => gross.value !== 0 || net.value !== 0)
  const hasEstate = shocks.some(({ estate }) => estate)
  const ofEstate: Line = ['Estate', ...shocks.map(({ estate }) => estate)]
  const lines: Line[] = [
    ['Shareholders', ...shocks.map(({ shareholders }) => shareholders)],
    ...(hasEstate ? [ofEstate] : []),
    ...result.cohorts.map(
      ({ name }, index): Line => [name, ...shocks.map(({ cohorts }) => at(cohorts, index).absorbed)],
    ),
    ['Gross loss', ...shocks.map(({ gross }) => gross)],
  ]
  const title =
    `Who absorbs each gross loss. A ${headingOf(result).toLowerCase()} absorbs what it loses in bonuses. ` +
    `The rest is the net loss, which the shareholders ${hasEstate ? 'and the estate ' : ''}bear.`
  return shocks.length > 0 && section(title, tabulate(['Absorbed by', ...shocks.map(({ name }) => name)], lines))
}

function capital({ market, life, basic, absorbed, operational, scr }: SolvencyResult, tabulate: Tabulate): string {
  const lines: Line[] = [
    ['Market', market.gross, market.net],
    ['Life', life.gross, life.net],
    ['Basic', basic.gross, basic.net],
    ['Absorbed by bonuses', { ...absorbed, value: -absorbed.value }],
    ['Operational', operational],
    ['SCR', scr],
  ]
  return tabulate(['Capital', 'Gross', 'Net'], lines)
}

function solvencyText(result: SolvencyResult): Blocks {
  const { generations, solved, rules } = result
  const tabulate = tabulator(result)
  const [dated, ...terms] = pricedBlocks('Valued under Q', { ...result, cohorts: [] })
  const beyond =
    rules === 2027
      ? ' Beyond 20 years the interest shocks rest on the first 20 alone; the law also weighs longer rates.'
      : ''
  return [
    paragraph(headline(result)),
    dated,
    ...(solved.length > 0 ? terms : []),
    balanceSheet(result, tabulate),
    generations?.note ? paragraph(generations.note) : false,
    bestEstimates(result, tabulate),
    losses(result, tabulate),
    absorption(result, tabulate),
    capital(result, tabulate),
    paragraph(`± is one standard error. ${INDICATIVE}${beyond}`),
  ]
}

export function solvencyOutput(result: SolvencyResult): Output {
  return { json: result, csv: () => longRows(result), text: () => solvencyText(result) }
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
