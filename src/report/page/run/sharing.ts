import { type Reserves, reservesUsed } from '../../../common/balance-sheet.js'
import { formatPercent } from '../../../common/format.js'
import { GAIN, INK, PALE } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { blocks, byYear, type Drawing, line, type Point, stacked } from '../charts/year-chart.js'
import type { Run } from '../data.js'
import { section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { exact, units } from '../money.js'
import { amounts, rates, table, text, years } from '../table.js'
import { reserveAmounts, reserveColumns, reservesOf } from './balance.js'

const NO_SHARING = 'This run has no profit sharing.'
const DECLARED = '#d55e00'
const COLOURS: Record<keyof Reserves, string> = {
  bonusReserve: '#e69f00',
  hiddenReserves: '#56b4e9',
  interestReserve: '#009e73',
}

type Declared = Run['declarations'][number] & { fund_return: number }

function declaredOf({ declarations, years }: Run): Declared[] {
  const returns = new Map(years.map(({ year, fund_return }) => [year, fund_return]))
  return declarations.map((row) => ({ ...row, fund_return: returns.get(row.year) ?? 0 }))
}

function drawRates(run: Run): Drawing | string {
  const rows = declaredOf(run)
  if (rows.length === 0) return NO_SHARING
  // A year without the rate leaves a gap in its line.
  const points = (field: 'book_return' | 'declared_rate'): Point[] =>
    rows.map((row) => ({ year: row.year, value: row[field] ?? Number.NaN }))
  const tip = (row: Declared): Tip => [
    `${row.year}`,
    ['Market return', formatPercent(row.fund_return)],
    ['Book return', formatPercent(row.book_return)],
    ['Declared rate', formatPercent(row.declared_rate)],
    ['Set by', row.set_by ?? 'no account'],
  ]
  return {
    marks: [
      blocks(rows.map(({ year, fund_return }) => ({ year, from: 0, to: fund_return, colour: PALE }))),
      line(points('book_return'), GAIN),
      line(points('declared_rate'), DECLARED),
    ],
    spots: rows.flatMap((row) =>
      [row.fund_return, row.book_return, row.declared_rate].flatMap((y) =>
        y === null ? [] : [{ x: row.year, y, tip: () => tip(row) }],
      ),
    ),
  }
}

function drawBuffers({ years, declarations }: Run): Drawing | string {
  if (declarations.length === 0) return NO_SHARING
  const parts = stacked(
    reservesUsed(years.map(reservesOf)).flatMap(([reserve]) =>
      years.map((sheet) => ({ year: sheet.year, value: reservesOf(sheet)[reserve], colour: COLOURS[reserve] })),
    ),
  )
  const equity = years.map(({ year, equity }) => ({ year, value: equity }))
  return {
    values: parts.map(({ to }) => to),
    marks: [blocks(parts), line(equity, INK)],
    spots: years.map((sheet) => ({
      x: sheet.year,
      y: sheet.equity,
      tip: () => [
        `End of ${sheet.year}`,
        ...[...reserveAmounts(sheet), ['Equity', sheet.equity] as const, ['Claims', sheet.claims] as const].map(
          ([label, amount]): [string, string] => [label, exact(amount)],
        ),
      ],
    })),
  }
}

export function sharingSection(runs: readonly Run[]): HTMLElement | false {
  if (runs.every(({ declarations }) => declarations.length === 0)) return false
  const smoothing = figure(runs, {
    id: 'declared',
    title: 'Market return, book return and declared rate',
    about: 'Per cent a year. A cohort gets its guarantee where that is more than its part of the declared rate.',
    legend: () => [
      key('Market return', PALE),
      key('Book return', GAIN, 'line'),
      key('Declared rate', DECLARED, 'line'),
    ],
    charts: byYear({ unit: 'rate', height: 300 }, drawRates),
    table: (run) =>
      table(declaredOf(run), [
        years(),
        rates('Market return', (row) => row.fund_return),
        rates('Book return', (row) => row.book_return),
        rates('Target', (row) => row.target_rate),
        rates('Declared rate', (row) => row.declared_rate),
        text('Set by', (row) => row.set_by),
        amounts('Book income', (row) => row.book_income),
        amounts('Guaranteed interest', (row) => row.guaranteed_interest),
        amounts('Allocation', (row) => row.allocation),
        amounts('Bonuses', (row) => row.bonuses),
        amounts('Exit bonuses', (row) => row.exit_bonuses || null),
      ]),
  })
  const buffers = figure(runs, {
    id: 'buffers',
    title: 'The buffers',
    about: `At each year's end, in ${units()}. With the equity, they add up to the assets less the claims.`,
    legend: () => [
      ...reservesUsed(runs.flatMap((run) => run.years.map(reservesOf))).map(([reserve, label]) =>
        key(label, COLOURS[reserve]),
      ),
      key('Equity', INK, 'line'),
    ],
    charts: byYear({ unit: 'amount', height: 280 }, drawBuffers),
    table: (run) =>
      table(run.years, [
        years(),
        ...reserveColumns(run),
        amounts('Equity', (row) => row.equity),
        amounts('Claims', (row) => row.claims),
      ]),
  })
  return section('sharing', 'Profit sharing', '', figureGrid(smoothing, buffers))
}
