import * as Plot from '@observablehq/plot'
import { formatPercent, plural } from '../../../common/format.js'
import { DISTINCT, GAIN, INK, MUTED, PALE, type Palette } from '../charts/colours.js'
import { cohortKeys, key } from '../charts/legend.js'
import type { Spot, Tip } from '../charts/plot.js'
import { band, blocks, byYear, type Drawing, line } from '../charts/year-chart.js'
import type { Credits, Run } from '../data.js'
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

/** Many cohorts are one band, since their lines could not be told apart. */
function creditBand({ credits }: Run): Drawing {
  const edge = (side: 'low' | 'high'): Plot.Markish =>
    line(
      credits.map((row) => ({ year: row.year, value: row[side] })),
      GAIN,
      { strokeWidth: 1.25 },
    )
  const tip = ({ year, low, high, cohorts, bound }: Credits): Tip => [
    `${year}`,
    ['Highest credited', formatPercent(high)],
    ['Lowest credited', formatPercent(low)],
    ['At their guarantee', `${bound} of ${plural(cohorts, 'cohort')}`],
  ]
  const bound = credits.filter((row) => row.bound > 0)
  const rings = Plot.dot(bound, { x: 'year', y: 'high', r: credits.length > 60 ? 2 : 3, fill: 'white', stroke: GAIN })
  return {
    marks: [band(credits, GAIN, 0.25), edge('low'), edge('high'), rings],
    spots: credits.flatMap((row) => [row.low, row.high].map((y) => ({ x: row.year, y, tip: () => tip(row) }))),
  }
}

function draw(run: Run, palette: Palette, isBand: boolean): Drawing {
  const credits = isBand ? [] : creditsOf(run)
  const together = isBand ? creditBand(run) : { marks: [], spots: [] }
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
        `${palette.title(cohort)} in ${year}`,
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
      together.marks,
      line(shortRates, INK, { strokeDasharray: '4 4' }),
      Plot.dot(bound, { x: 'year', y: 'value', r: run.years.length > 60 ? 2 : 3, fill: 'white', stroke: fill }),
    ],
    spots: [...fundSpots, ...creditSpots, ...together.spots],
  }
}

function returnsTable(run: Run): HTMLElement {
  const credits = new Map(run.credits.map((row) => [row.year, row]))
  return table(run.years, [
    years(),
    rates('Short rate', (row) => row.short_rate),
    rates('Fund return', (row) => row.fund_return),
    rates('Lowest credited', (row) => credits.get(row.year)?.low),
    rates('Highest credited', (row) => credits.get(row.year)?.high),
    amounts('Cohorts credited', ({ year }) => credits.get(year)?.cohorts),
    amounts('Of them at their guarantee', ({ year }) => credits.get(year)?.bound),
  ])
}

function boundYears(run: Run): string | false {
  const bound = run.credits.filter((row) => row.bound > 0).length
  if (run.credits.length === 0) return false
  return bound === 0
    ? 'No guarantee ever bound.'
    : `A guarantee bound in ${bound} of ${plural(run.years.length, 'year')}.`
}

export function returnsFigure(runs: readonly Run[], palette: Palette): HTMLElement {
  const credited = new Set(runs.flatMap(creditsOf).map(({ cohort }) => cohort))
  const isAny = runs.some(({ credits }) => credits.length > 0)
  const isBand =
    isAny && (credited.size > DISTINCT.length || runs.some(({ generations }) => generations.by !== 'cohort'))
  return figure(runs, {
    id: 'returns',
    title: `What the fund earned${isAny ? ', and what the cohorts were credited' : ''}`,
    about: "Per cent a year. The short rate is that at the year's end.",
    legend: () => [
      key('Fund return', PALE),
      key('Short rate', INK, 'dashes'),
      isAny && key(isBand ? 'Some guarantee bound' : 'Guarantee bound', MUTED, 'ring'),
      ...(isBand
        ? [key('Lowest to highest credited', `${GAIN}66`)]
        : cohortKeys(palette, (cohort) => credited.has(cohort))),
    ],
    charts: byYear({ unit: 'rate', height: 280 }, (run) => draw(run, palette, isBand)),
    table: returnsTable,
    note: boundYears,
  })
}
