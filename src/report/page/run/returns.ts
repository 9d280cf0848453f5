import * as Plot from '@observablehq/plot'
import { formatPercent, plural } from '../../../common/format.js'
import { cohortTitle } from '../../../common/parties.js'
import { extent } from '../charts/axes.js'
import { INK, MUTED, PALE, type Palette } from '../charts/colours.js'
import { cohortKeys, key } from '../charts/legend.js'
import type { Spot } from '../charts/plot.js'
import { blocks, byYear, type Drawing, line } from '../charts/year-chart.js'
import type { Run, Year } from '../data.js'
import { figure } from '../figure.js'
import { grouped } from '../groups.js'
import { amounts, rates, table, years } from '../table.js'

interface Credit {
  year: number
  cohort: string
  value: number
  isBound: boolean
}

function creditsOf({ cohortYears }: Run): Credit[] {
  return cohortYears.flatMap(({ year, cohort, credited_rate: value, guarantee_bound }) =>
    value === null ? [] : [{ year, cohort, value, isBound: guarantee_bound === true }],
  )
}

function draw(run: Run, palette: Palette): Drawing {
  const credits = creditsOf(run)
  const fundSpots = run.years.flatMap(({ year, fund_return, short_rate }) =>
    [fund_return, short_rate].map(
      (y): Spot => ({
        x: year,
        y,
        tip: () => [`${year}`, ['Fund return', formatPercent(fund_return)], ['Short rate', formatPercent(short_rate)]],
      }),
    ),
  )
  const creditSpots = credits.map(
    ({ year, cohort, value, isBound }): Spot => ({
      x: year,
      y: value,
      tip: () => [
        `${cohortTitle(cohort)} in ${year}`,
        [isBound ? 'Credited its guarantee' : 'Credited', formatPercent(value)],
      ],
    }),
  )
  const shortRates = run.years.map(({ year, short_rate }) => ({ year, value: short_rate }))
  const bound = credits.filter(({ isBound }) => isBound)
  const fill = ({ cohort }: Credit): string => palette.of(cohort)
  return {
    marks: [
      blocks(run.years.map(({ year, fund_return }) => ({ year, from: 0, to: fund_return, colour: PALE }))),
      [...grouped(credits, ({ cohort }) => cohort)].map(([cohort, own]) =>
        line(own, palette.of(cohort), { strokeWidth: 1.25 }),
      ),
      line(shortRates, INK, { strokeDasharray: '4 4' }),
      Plot.dot(bound, { x: 'year', y: 'value', r: run.years.length > 60 ? 2 : 3, fill: 'white', stroke: fill }),
    ],
    spots: [...fundSpots, ...creditSpots],
  }
}

function returnsTable(run: Run): HTMLElement {
  const credits = grouped(creditsOf(run), ({ year }) => year)
  const span = ({ year }: Year): number[] =>
    credits.has(year) ? extent(credits.get(year)?.map(({ value }) => value) ?? []) : []
  return table(run.years, [
    years(),
    rates('Short rate', (row) => row.short_rate),
    rates('Fund return', (row) => row.fund_return),
    rates('Lowest credited', (row) => span(row)[0]),
    rates('Highest credited', (row) => span(row)[1]),
    amounts('Cohorts credited', ({ year }) => credits.get(year)?.length),
    amounts('Of them at their guarantee', ({ year }) => credits.get(year)?.filter(({ isBound }) => isBound).length),
  ])
}

function boundYears(run: Run): string | false {
  const credits = creditsOf(run)
  const bound = new Set(credits.flatMap(({ year, isBound }) => (isBound ? [year] : [])))
  if (credits.length === 0) return false
  return bound.size === 0
    ? 'No guarantee ever bound.'
    : `A guarantee bound in ${bound.size} of ${plural(run.years.length, 'year')}.`
}

export function returnsFigure(runs: readonly Run[], palette: Palette): HTMLElement {
  const credited = new Set(runs.flatMap(creditsOf).map(({ cohort }) => cohort))
  return figure(runs, {
    id: 'returns',
    title: `What the fund earned${credited.size > 0 ? ', and what the cohorts were credited' : ''}`,
    about: "Per cent a year. The short rate is that at the year's end.",
    legend: () => [
      key('Fund return', PALE),
      key('Short rate', INK, 'dashes'),
      credited.size > 0 && key('Guarantee bound', MUTED, 'ring'),
      ...cohortKeys(palette, (cohort) => credited.has(cohort)),
    ],
    charts: byYear({ unit: 'rate', height: 280 }, (run) => draw(run, palette)),
    table: returnsTable,
    note: boundYears,
  })
}
