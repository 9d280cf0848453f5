import type { HistoryCalibration, HistoryFit } from '../../analysis/calibration/history.js'
import type { SwaptionCalibration } from '../../analysis/calibration/swaptions.js'
import { csvRow } from '../../common/csv.js'
import {
  formatAmount,
  formatCount,
  formatEstimate,
  formatPercentEstimate,
  listOf,
  plainText,
} from '../../common/format.js'
import { shifted } from '../../files/numbers.js'
import { columnsOf } from '../columns.js'
import { type Blocks, type Output, paragraph, section } from '../output.js'
import { facts, table } from '../table.js'
import { fileBlock } from './check.js'

type Calibrated = SwaptionCalibration | HistoryCalibration

const [MOST_ROWS, LARGEST_SURPRISES, CURVE_WIDTH] = [60, 10, 68]

/** How a block of ours begins, by which a later one knows that it may replace the file. */
export const BLOCK_MARK = '# Calibrated to '

/** A scenario's percentages have no exponent. */
function percentage(decimal: number, digits: number): string {
  const format = { useGrouping: false, maximumSignificantDigits: digits, signDisplay: 'negative' } as const
  return `${shifted(decimal, -2).toLocaleString('en-US', format)}%`
}

/** In the order of the terms, several to a line. */
function curveLines(curve: Record<string, number>): string[] {
  const points = Object.entries(curve).sort(([a], [b]) => Number(a) - Number(b))
  const lines: string[] = []
  for (const text of points.map(([term, rate]) => `${term}: ${percentage(rate, 10)}`)) {
    const last = lines.pop()
    if (last === undefined) lines.push(text)
    else lines.push(...(last.length + text.length < CURVE_WIDTH ? [`${last}, ${text}`] : [`${last},`, text]))
  }
  return lines.map((line, index) => `      ${index === 0 ? '{' : ' '} ${line}${index === lines.length - 1 ? ' }' : ''}`)
}

/** The `market:` block of a scenario. */
export function marketBlock({ market, assumed, files }: Calibrated): string {
  const groups = Object.entries(market).flatMap(([group, keys]) => [
    `  ${group}:`,
    ...Object.entries(keys).flatMap(([key, value]) => {
      if (typeof value === 'object') return [`    ${key}:`, ...curveLines(value)]
      const text =
        typeof value === 'string' ? value : key === 'speed' ? Number(value.toPrecision(6)) : percentage(value, 6)
      return `    ${key}: ${text}${assumed.includes(`${group}.${key}`) ? ' # not fitted: put in your own' : ''}`
    }),
  ])
  return [plainText(BLOCK_MARK + listOf(files.map(({ file }) => file))), 'market:', ...groups].join('\n')
}

/** `written` is the file that holds the block. */
function ending(result: Calibrated, remark: string, written: string | undefined): Blocks {
  const where =
    written === undefined ? 'Paste this into a scenario.' : `Wrote this to ${written}, to paste into a scenario.`
  return [paragraph(result.sentence), paragraph(`${where} ${remark}`), marketBlock(result)]
}

export function swaptionsOutput(result: SwaptionCalibration, written?: string): Output {
  const { fit, quotes, files } = result
  const make = columnsOf(fit)
  const quote = (heading: string, key: 'marketVolatility' | 'modelVolatility'): ReturnType<typeof make.amount> =>
    quotes === 'normal'
      ? make.amount(`${heading} (bp)`, (row) => 10_000 * (row[key] ?? 0), { decimals: 2 })
      : make.percent(heading, (row) => row[key])
  const columns = [
    ...make.figure('Expiry', (row) => row.expiry),
    ...make.figure('Length', (row) => row.length),
    ...make.percent('Strike', (row) => row.strike, { decimals: 3 }),
    ...quote('Quote', 'marketVolatility'),
    ...quote('Model', 'modelVolatility'),
    ...make.percent('Market price', (row) => row.marketPrice, { decimals: 4 }),
    ...make.percent('Model price', (row) => row.modelPrice, { decimals: 4 }),
    ...make.percent('Error', (row) => row.error, { signed: true }),
  ]
  return {
    json: result,
    csv: () => fit.map((row) => csvRow(row)),
    text: () => [
      ...files.map(fileBlock),
      section(`At-the-money swaptions, with ${quotes} volatilities and prices per notional:`, table(fit, columns)),
      ...ending(result, 'Swaptions say nothing of stocks, nor of `riskPrice`, which is 0 unless you add it.', written),
    ],
  }
}

function stepsBlock({ fit }: HistoryCalibration, all: boolean): string {
  const largest = fit.toSorted((a, b) => Math.abs(b.surprise) - Math.abs(a.surprise)).slice(0, LARGEST_SURPRISES)
  const rows: HistoryFit[] = all || fit.length <= MOST_ROWS ? fit : fit.filter((row) => largest.includes(row))
  const make = columnsOf(rows)
  const columns = [
    ...make.figure('Row', (row) => row.row),
    ...make.text('Date', (row) => row.date),
    ...make.percent('Rate', (row) => row.rate, { decimals: 3 }),
    ...make.percent('Expected', (row) => row.expected, { decimals: 3 }),
    ...make.amount('Surprise', (row) => row.surprise, { decimals: 2, signed: true }),
    ...make.percent('Stocks', (row) => row.stocks),
  ]
  const title =
    rows === fit
      ? 'Each step, with its surprise in standard deviations:'
      : `The ${rows.length} largest surprises, in standard deviations; --all shows all ${formatCount(fit.length)} steps:`
  return section(title, table(rows, columns))
}

function estimatesBlock({ market, estimates, halfLife }: HistoryCalibration): string {
  const pairs = Object.entries(estimates).flatMap(([group, keys]) =>
    Object.entries(keys ?? {}).map(([key, estimate]): [string, string] => [
      `${group}.${key}`,
      key === 'speed'
        ? `${formatEstimate(estimate)}, a half-life of ${formatAmount(halfLife, { decimals: 1 })} years`
        : formatPercentEstimate(estimate),
    ]),
  )
  return section(
    `${market.rates.model === 'cir' ? 'CIR' : 'Vasicek'} in the real world, ± one standard error:`,
    facts(pairs, '  '),
  )
}

export function historyOutput(result: HistoryCalibration, all: boolean, written?: string): Output {
  const remark =
    "It opens at the series' last rate. A history says nothing of `riskPrice`: unless you add one, bonds are priced " +
    "with no risk premium, and need not match today's curve."
  return {
    json: result,
    csv: () => result.fit.map((row) => csvRow(row)),
    text: () => [
      ...result.files.map(fileBlock),
      stepsBlock(result, all),
      estimatesBlock(result),
      ...ending(result, remark, written),
    ],
  }
}
