import { RESERVES, reservesUsed } from '../../common/balance-sheet.js'
import { type CsvRow, csvRow } from '../../common/csv.js'
import { decimalsFor, formatPercent, NO_FIGURE } from '../../common/format.js'
import { sumBy } from '../../common/numbers.js'
import { findEvent } from '../../portfolio/events.js'
import type { ReplayedYear } from '../../review/replay-years.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { lesser, table } from '../table.js'
import { creditTable, reserveWalk, sharingTable } from './sharing.js'

function balanceSheets(years: readonly ReplayedYear[], currency: string | undefined): string {
  const amounts = years.flatMap(({ assets, claims, premiums, benefits }) => [assets, claims, premiums, benefits])
  const [make, money] = [columnsOf(years), moneyColumns(years, amounts, currency)]
  const hasReserves = reservesUsed(years).length > 0
  const columns = [
    ...make.figure('Year', (row) => row.year),
    ...lesser(
      1,
      make.percent('Revaluation', (row) => row.revaluation),
    ),
    ...make.percent('Fund return', (row) => row.fundReturn),
    ...lesser(
      3,
      make.percent('Short rate', (row) => row.shortRate),
    ),
    ...lesser(6, [
      ...make.count('Deaths', (row) => row.deaths),
      ...make.count('Expected', (row) => row.expectedDeaths),
    ]),
    ...lesser(
      2,
      money.amount('Premiums', (row) => row.premiums),
    ),
    ...lesser(
      5,
      money.amount('Expenses', (row) => row.expenses),
    ),
    ...money.amount('Injection', (row) => row.injection),
    ...lesser(
      2,
      money.amount('Benefits', (row) => row.benefits),
    ),
    ...lesser(
      4,
      money.amount('Dividend', (row) => row.dividend),
    ),
    ...money.amount('Assets', (row) => row.assets),
    ...money.amount('Claims', (row) => row.claims),
    ...money.amount('Reserves', (row) => (hasReserves ? sumBy(RESERVES, (key) => row[key] ?? 0) : null)),
    ...money.amount('Equity', (row) => row.equity),
    ...make.text('', (row) => (row.defaulted ? 'default' : '')),
  ]
  return section(`At each year's end${money.unit}:`, table(years, columns))
}

/** The balance sheets, and with `bonus` the rates and reserves behind them. */
export function yearEnds(years: readonly ReplayedYear[], currency?: string): Blocks {
  return [years.length > 0 && balanceSheets(years, currency), sharingTable(years, currency)]
}

function story({ year, events }: ReplayedYear): string {
  return section(`${year}`, events.map(({ description }) => paragraph(description, '  ', '    ')).join('\n'))
}

function cohortTable({ year, cohorts, events }: ReplayedYear): string {
  if (cohorts.length === 0) return `No cohort was in force in ${year}.`
  const make = columnsOf(cohorts)
  // Nothing is owed after a default, so the claim that tells is the one that went unpaid.
  const hit = findEvent(events, 'InsurerDefaulted')?.cohorts
  const owed = hit && new Map(hit.map(({ cohort, claim }) => [cohort, claim]))
  const bound = cohorts.some(({ guaranteed }) => guaranteed)
  const columns = [
    ...make.text('Cohort', (row) => row.name),
    ...lesser(
      2,
      make.estimate('Opening NPV', (row) => row.npv),
    ),
    ...make.amount('Premiums', (row) => row.premiums),
    ...lesser(
      5,
      make.amount('Expenses', (row) => row.expenses),
    ),
    ...make.figure('Credited', ({ creditedRate: rate, guaranteed }) => {
      if (!bound) return rate === null ? null : formatPercent(rate)
      return `${rate === null ? NO_FIGURE : formatPercent(rate)} ${guaranteed ? 'g' : ' '}`
    }),
    ...lesser(3, [
      ...make.count('Deaths', (row) => row.deaths),
      ...make.count('Expected', (row) => row.expectedDeaths),
    ]),
    ...lesser(
      4,
      cohorts.some(({ surrenders }) => surrenders > 0) ? make.count('Surrenders', (row) => row.surrenders) : [],
    ),
    ...lesser(
      1,
      make.count('Lives left', (row) => row.lives),
    ),
    ...make.amount('Benefits', (row) => row.benefits),
    ...make.amount(owed ? 'Claim at default' : 'Claim', (row) => (owed ? owed.get(row.name) : row.claim)),
  ]
  return section(`Cohorts${bound ? ' (g: the guarantee bound)' : ''}:`, table(cohorts, columns))
}

function reserveTable({ events }: ReplayedYear): string | false {
  const rows = findEvent(events, 'ReservesUpdated')?.cohorts ?? []
  const make = columnsOf(rows)
  const rounding = {
    decimals: decimalsFor(
      rows.flatMap(({ available, required }) => [available, required]),
      6,
    ),
  }
  const columns = [
    ...make.text('Cohort', (row) => row.cohort),
    ...make.amount('Available', (row) => row.available, rounding),
    ...make.amount('Required', (row) => row.required, rounding),
    ...make.amount('Gap', (row) => row.gap, rounding),
    ...make.amount('Policyholders', (row) => row.policyholderShare, rounding),
    ...make.amount('Insurer', (row) => row.insurerShare, rounding),
    ...make.amount('Reserve', (row) => row.reserve, rounding),
    ...make.amount('Benefit', (row) => row.benefit, rounding),
    ...make.amount('Extra premium', (row) => row.extraPremium, rounding),
  ]
  return rows.length > 0 && section('Reserves per survivor, and who bore each gap:', table(rows, columns))
}

/** One year is shown cohort by cohort; a whole run, as its events and balance sheets. */
export function replayText(years: readonly ReplayedYear[], inDetail: boolean, currency?: string): Blocks {
  return [
    ...years.map(story),
    ...(inDetail
      ? years.flatMap((year) => [creditTable(year), reserveWalk(year), cohortTable(year), reserveTable(year)])
      : []),
    ...yearEnds(years, currency),
  ]
}

/** Every run has these columns, in this order. */
const SHEET_FIELDS = [
  ...['year', 'assets', 'claims', 'shortRate', 'fundReturn', 'premiums', 'benefits', 'equityPaidIn', 'defaulted'],
  ...['equity', 'stocks', 'bonds', 'deaths', 'expectedDeaths'],
]

/** Only a run that uses one has its column. An amount is 0 in the years that lack it. */
const OPTIONAL_FIELDS = [
  ...['revaluation', 'injection', 'expenses', 'dividend', ...RESERVES],
  ...['bookReturn', 'declaredRate', 'setBy'],
]

function sheetRows(years: readonly ReplayedYear[]): CsvRow[] {
  const fields = [...SHEET_FIELDS, ...OPTIONAL_FIELDS.filter((field) => years.some((year) => field in year))]
  return years.map((year) => {
    const sheet = new Map(Object.entries(year))
    return csvRow(Object.fromEntries(fields.map((field) => [field, sheet.has(field) ? sheet.get(field) : 0])))
  })
}

export function replayCsv(years: readonly ReplayedYear[], inDetail: boolean): CsvRow[] {
  if (!inDetail) return sheetRows(years)
  return years.flatMap(({ year, cohorts }) =>
    cohorts.map(({ name, ...figures }) => csvRow({ year, cohort: name, ...figures })),
  )
}
