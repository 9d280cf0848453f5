// The tables of a fund with `bonus`. Each is left out of any other run.

import { RESERVES, reservesUsed } from '../../common/balance-sheet.js'
import { decimalsFor, formatAmount, formatPercent } from '../../common/format.js'
import { sumBy } from '../../common/numbers.js'
import type { ReplayedYear } from '../../review/replay-years.js'
import type { CohortCredit, ReserveLine } from '../../review/sharing-trace.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'

export function sharingTable(years: readonly ReplayedYear[], currency?: string): string | false {
  if (!years.some(({ reserveLines }) => reserveLines)) return false
  const make = columnsOf(years)
  const money = moneyColumns(
    years,
    years.flatMap((row) => RESERVES.map((key) => row[key] ?? 0)),
    currency,
  )
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...make.percent('Fund return', (row) => row.fundReturn),
    ...make.percent('Book return', (row) => row.bookReturn),
    ...make.percent('Declared', (row) => row.declaredRate),
    ...make.text('Set by', (row) => row.setBy),
    ...reservesUsed(years).flatMap(([key, label]) => money.amount(label, (row) => row[key])),
  ]
  return section(`Profit sharing${money.unit}:`, table(years, columns))
}

const AMOUNTS = {
  guaranteedInterest: 'Guaranteed interest',
  bonus: 'Bonus',
  accountCharge: 'Account charge',
  exitBonus: 'Exit bonus',
} as const

export function creditTable({ credits = [], declaredRate }: ReplayedYear): string | false {
  if (credits.length === 0 || typeof declaredRate !== 'number') return false
  const keys = Object.keys(AMOUNTS) as (keyof typeof AMOUNTS)[]
  const totals = Object.fromEntries(
    (['accounts', ...keys] as const).map((key) => [key, sumBy(credits, (row) => row[key])]),
  )
  const rows: Partial<CohortCredit>[] = credits.length > 1 ? [...credits, { cohort: 'All', ...totals }] : credits
  const make = columnsOf(rows)
  const isPartial = credits.some(({ participation }) => participation !== 1)
  const decimals = decimalsFor(rows.flatMap((row) => keys.map((key) => row[key] ?? 0)))
  const columns = [
    ...make.text('Cohort', (row) => row.cohort),
    ...make.amount('Accounts', (row) => row.accounts),
    ...make.percent('Guarantee', (row) => row.guarantee),
    ...make.percent('Participation', (row) => (isPartial ? row.participation : null)),
    ...make.percent('Credited', (row) => row.credited),
    ...keys
      .filter((key) => key === 'bonus' || totals[key])
      .flatMap((key) => make.amount(AMOUNTS[key], (row) => row[key], { decimals })),
  ]
  const offered = `${isPartial ? 'its participation in ' : ''}the declared ${formatPercent(declaredRate)}`
  const isObserved = credits.some((row) => row.credited !== Math.max(row.guarantee, row.participation * declaredRate))
  const title = `Each cohort is credited the higher of its guarantee and ${offered}${isObserved ? ', unless its rate was observed' : ''}:`
  return section(paragraph(title), table(rows, columns))
}

export function reserveWalk({ reserveLines: lines = [] }: ReplayedYear): string | false {
  const decimals = decimalsFor(lines.flatMap((row) => RESERVES.map((key) => row[key] ?? 0)))
  const columns = reservesUsed(lines).map(
    ([key, heading]): Column<ReserveLine> => ({
      heading,
      cell: (row) => {
        const signed = row !== lines[0] && row !== lines.at(-1)
        return row[key] === undefined ? '' : formatAmount(row[key], { decimals, signed })
      },
    }),
  )
  const names = columnsOf(lines).text('', (row) => row.line)
  return columns.length > 0 && section('The reserves, from opening to close:', table(lines, [...names, ...columns]))
}
