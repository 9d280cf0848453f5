import * as Plot from '@observablehq/plot'
import { equityOf, type Reserves, reservesUsed } from '../../../common/balance-sheet.js'
import { formatPercent } from '../../../common/format.js'
import { mean, sumBy } from '../../../common/numbers.js'
import { cohortLabel } from '../../../common/parties.js'
import { extent } from '../charts/axes.js'
import { INK, LOSS, PALE, type Palette } from '../charts/colours.js'
import { cohortKeys, key } from '../charts/legend.js'
import type { Spot, Tip } from '../charts/plot.js'
import { blocks, byYear, type Drawing, FLAG_COLOUR, stacked } from '../charts/year-chart.js'
import type { Run, Year } from '../data.js'
import { figure } from '../figure.js'
import { grouped } from '../groups.js'
import { exact, units } from '../money.js'
import { amounts, type Column, table, text, years } from '../table.js'

/** After a default the books are empty. What a reader wants to see is the test that failed. */
export function tested({ defaults }: Run, year: Year): Year {
  if (!year.defaulted) return year
  const [assets, claims] = [sumBy(defaults, ({ paid }) => paid), sumBy(defaults, ({ claim }) => claim)]
  return { ...year, assets, claims, equity: equityOf({ assets, claims }) }
}

export function reservesOf(year: Year): Reserves {
  return {
    bonusReserve: year.bonus_reserve,
    hiddenReserves: year.hidden_reserves,
    interestReserve: year.interest_reserve,
  }
}

/** Each reserve that is not 0, with its heading. */
export function reserveAmounts(year: Year): [string, number][] {
  const reserves = reservesOf(year)
  return reservesUsed([reserves]).map(([key, label]) => [label, reserves[key]])
}

export function reserveColumns({ years }: Run): Column<Year>[] {
  return reservesUsed(years.map(reservesOf)).map(([key, label]) => amounts(label, (row) => reservesOf(row)[key]))
}

function claimsOf({ cohortYears, defaults }: Run): { year: number; cohort: string; value: number }[] {
  return [...cohortYears, ...defaults]
    .filter(({ claim }) => claim !== 0)
    .map(({ year, cohort, claim }) => ({ year, cohort, value: claim }))
}

function sheetTip(sheet: Year): Tip {
  const { year, assets, claims, equity, defaulted } = sheet
  return [
    defaulted ? `${year}, at the default` : `End of ${year}`,
    ['Assets', exact(assets)],
    ['Claims', exact(claims)],
    ...reserveAmounts(sheet).map(([label, amount]): [string, string] => [label, exact(amount)]),
    ['Equity', exact(equity)],
  ]
}

/** A default's label points towards `middle`, the year in the middle of the chart, where there is room. */
function draw(run: Run, palette: Palette, middle: number): Drawing {
  const sheets = run.years.map((year) => tested(run, year))
  const byYears = grouped(sheets, ({ year }) => year)
  const owed = grouped(claimsOf(run), ({ cohort }) => cohort)
  const claims = stacked(palette.parties.flatMap((party) => owed.get(party) ?? [])).map((part) => ({
    ...part,
    colour: palette.of(part.cohort),
  }))
  const equity = sheets.flatMap(({ year, claims, assets }) =>
    assets > claims ? [{ year, from: claims, to: assets, colour: PALE }] : [],
  )
  const failed = sheets.filter(({ defaulted }) => defaulted)
  const [x1, x2] = [({ year }: Year) => year - 0.5, ({ year }: Year) => year + 0.5]
  const side = failed.some(({ year }) => year < middle)
    ? ({ x: x1, textAnchor: 'start', dx: 3 } as const)
    : ({ x: x2, textAnchor: 'end', dx: -3 } as const)
  const cohortSpots = claims.map(({ year, cohort, value, from, to }): Spot => {
    const all = byYears.get(year)?.[0]?.claims ?? value
    const lines = (): Tip => [
      `${palette.title(cohort)} in ${year}`,
      ['Claim', exact(value)],
      ['Share of all claims', formatPercent(value / all, { decimals: 1 })],
    ]
    return { x: year, y: (from + to) / 2, tip: lines }
  })
  return {
    values: sheets.map(({ claims }) => claims),
    marks: [
      Plot.rect(failed, { x1, x2, fill: FLAG_COLOUR, insetTop: -18 }),
      blocks([...claims, ...equity]),
      Plot.ruleY(sheets, { x1, x2, y: 'assets', stroke: INK, strokeWidth: 2 }),
      Plot.text(failed, {
        ...side,
        text: () => 'Default',
        frameAnchor: 'top',
        dy: -15,
        fill: LOSS,
      }),
    ],
    spots: [...sheets.map((sheet) => ({ x: sheet.year, y: sheet.assets, tip: () => sheetTip(sheet) })), ...cohortSpots],
  }
}

/** Past this many cohorts the table has the totals alone, and the year slider the rest. */
const MAX_COLUMNS = 30

function sheetTable(run: Run): HTMLElement {
  const claims = grouped(claimsOf(run), ({ cohort }) => cohort)
  const cohorts = [...(claims.size > MAX_COLUMNS ? [] : claims)].map(([cohort, own]) =>
    amounts<Year>(`Claim: ${cohortLabel(cohort)}`, (row) => own.find(({ year }) => year === row.year)?.value),
  )
  return table(
    run.years.map((year) => tested(run, year)),
    [
      years(),
      text('Note', ({ defaulted }) => defaulted && 'at the default'),
      amounts('Assets', (row) => row.assets),
      amounts('Claims', (row) => row.claims),
      ...reserveColumns(run),
      amounts('Equity', (row) => row.equity),
      amounts('Premiums', (row) => row.premiums),
      amounts('Expenses', (row) => row.expenses || null),
      amounts('Injection', (row) => row.injection || null),
      amounts('Benefits', (row) => row.benefits),
      amounts('Dividend', (row) => row.dividend || null),
      ...cohorts,
    ],
  )
}

export function balanceFigure(runs: readonly Run[], palette: Palette): HTMLElement {
  const middle = mean(extent(runs.flatMap((run) => run.years.map(({ year }) => year))))
  const joined = new Set(runs.flatMap(({ cohorts }) => cohorts.map(({ cohort }) => palette.under(cohort))))
  const hasReserves = runs.some(({ years }) => reservesUsed(years.map(reservesOf)).length > 0)
  return figure(runs, {
    id: 'balance',
    title: 'Assets against the claims of each cohort',
    about: `At each year's end, after benefits, in ${units()}. ${hasReserves ? 'The assets are at market values.' : 'Equity is what the assets exceed the claims by.'}`,
    legend: () => [
      key('Assets', INK, 'line'),
      key(hasReserves ? 'Reserves and equity' : 'Equity', PALE),
      ...cohortKeys(palette, (cohort) => joined.has(cohort)),
    ],
    charts: byYear({ unit: 'amount', height: 320 }, (run) => draw(run, palette, middle)),
    table: sheetTable,
    note: ({ defaults: [hit] }) => hit && `${hit.year} shows the assets and claims at the default, before any payment.`,
  })
}
