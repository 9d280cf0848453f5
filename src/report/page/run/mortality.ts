import { formatCount, formatPercent } from '../../../common/format.js'
import { cohortLabel, cohortTitle } from '../../../common/parties.js'
import type { Row } from '../../../store/tables.js'
import { menu } from '../address.js'
import { INK, PALE, type Palette, SLATE } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { band, blocks, byYear, type Drawing, line, stacked } from '../charts/year-chart.js'
import type { Run } from '../data.js'
import { section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { exact, units } from '../money.js'
import { amounts, gains, rates, table, years } from '../table.js'

type Update = Row<'reserve_updates'>

const NOT_MORTAL = 'No cohort of this run is mortal.'

function drawDeaths({ experience }: Run): Drawing | string {
  if (experience.length === 0) return NOT_MORTAL
  const expected = experience.map(({ year, expected_deaths }) => ({ year, value: expected_deaths }))
  return {
    values: expected.map(({ value }) => value),
    marks: [
      blocks(experience.map(({ year, deaths }) => ({ year, from: 0, to: deaths, colour: PALE }))),
      line(expected, INK),
    ],
    spots: experience.map(({ year, deaths, expected_deaths }) => ({
      x: year,
      y: deaths,
      tip: () => [`${year}`, ['Deaths', formatCount(deaths)], ['Expected', formatCount(expected_deaths)]],
    })),
  }
}

function drawBelief({ experience }: Run): Drawing | string {
  if (experience.length === 0) return NOT_MORTAL
  const points = experience.map(({ year, frailty_mean: value, frailty_variance }) => {
    const deviation = Math.sqrt(frailty_variance)
    return { year, value, deviation, low: Math.max(0, value - 2 * deviation), high: value + 2 * deviation }
  })
  return {
    values: [1, ...points.flatMap(({ low, high }) => [low, high])],
    marks: [band(points, SLATE, 0.3), line(points, INK)],
    spots: points.map(({ year, value, deviation }) => ({
      x: year,
      y: value,
      tip: () => [`End of ${year}`, ['Mean', formatPercent(value)], ['Standard deviation', formatPercent(deviation)]],
    })),
  }
}

function experienceTable({ experience }: Run): HTMLElement {
  return table(experience, [
    years(),
    amounts('Deaths', (row) => row.deaths),
    amounts('Expected', (row) => row.expected_deaths),
    rates('Belief', (row) => row.frailty_mean),
    rates('Its standard deviation', (row) => Math.sqrt(row.frailty_variance)),
  ])
}

const RESERVE_FIGURES = [
  ['Available', 'available'],
  ['Required', 'required'],
  ['Gap', 'gap'],
  ["Policyholder's share", 'policyholder_share'],
  ["Insurer's share", 'insurer_share'],
  ['Benefit', 'benefit'],
  ['Extra premium', 'extra_premium'],
] as const

function drawReserves(updates: readonly Update[], colour: string): Drawing | string {
  if (updates.length === 0) return 'This run has no reserve update for this cohort.'
  const parts = stacked(
    updates.flatMap(({ year, policyholder_share, insurer_share }) => [
      { year, value: policyholder_share, colour },
      { year, value: insurer_share, colour: INK },
    ]),
  )
  const tip = (update: Update): Tip => [
    `End of ${update.year}`,
    ...RESERVE_FIGURES.map(([label, field]): [string, string] => [label, exact(update[field])]),
  ]
  return { marks: [blocks(parts)], spots: updates.map((row) => ({ x: row.year, y: row.gap, tip: () => tip(row) })) }
}

function reservesFigure(runs: readonly Run[], palette: Palette): HTMLElement | false {
  const cohorts = [...new Set(runs.flatMap(({ reserves }) => reserves.map(({ cohort }) => cohort)))]
  const [first] = cohorts
  if (first === undefined) return false
  const options = cohorts.map((cohort) => [cohort, cohortLabel(cohort)] as const)
  const chosen = menu('reserve', 'Cohort', options, first)
  const updatesOf = ({ reserves }: Run): Update[] => reserves.filter(({ cohort }) => cohort === chosen.value())
  return figure(runs, {
    ...{ id: 'reserves', choices: [chosen], control: cohorts.length > 1 && chosen.control },
    title: () => `${cohortTitle(chosen.value())}: who bore each year's gap in the reserve`,
    about: `The reserve required less that available, in ${units()} for each survivor. Below zero it is a surplus.`,
    legend: () => [key('Policyholder', palette.of(palette.under(chosen.value()))), key('Insurer', INK)],
    charts: byYear({ unit: 'amount' }, (run) =>
      drawReserves(updatesOf(run), palette.of(palette.under(chosen.value()))),
    ),
    table: (run) =>
      table(updatesOf(run), [
        years(),
        ...RESERVE_FIGURES.map(([label, field]) =>
          (field === 'gap' ? gains : amounts)<Update>(label, (row) => row[field]),
        ),
      ]),
  })
}

export function mortalitySection(runs: readonly Run[], palette: Palette): HTMLElement | false {
  const [isMortal, reserves] = [runs.some(({ experience }) => experience.length > 0), reservesFigure(runs, palette)]
  if (!isMortal) return reserves && section('mortality', 'Reserves', '', figureGrid(reserves))
  return section(
    'mortality',
    'Mortality',
    'True mortality is an unknown multiple of the table. The insurer learns it from the deaths that it sees.',
    figureGrid(
      figure(runs, {
        ...{ id: 'deaths', title: 'Deaths against those expected', half: true, table: experienceTable },
        about: 'Lives in each year, over all mortal cohorts.',
        legend: () => [key('Deaths', PALE), key('Expected by the pricing belief', INK, 'line')],
        charts: byYear({ unit: 'amount' }, drawDeaths),
      }),
      figure(runs, {
        ...{ id: 'belief', title: 'The pricing belief about mortality', half: true, table: experienceTable },
        about: "Per cent of the table, at each year's end.",
        legend: () => [key('Mean', INK, 'line'), key('Two standard deviations', PALE)],
        charts: byYear({ unit: 'rate', fromZero: false }, drawBelief),
      }),
      reserves,
    ),
  )
}
