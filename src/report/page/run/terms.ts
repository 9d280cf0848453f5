import * as Plot from '@observablehq/plot'
import { formatCount, formatPercent, listOf, plainText } from '../../../common/format.js'
import { common } from '../../../common/generations.js'
import { cohortLabel, cohortTitle } from '../../../common/parties.js'
import type { Row } from '../../../store/tables.js'
import { INK, LOSS, PALE, type Palette, SLATE } from '../charts/colours.js'
import { cohortKeys, key } from '../charts/legend.js'
import type { Tip } from '../charts/plot.js'
import { abreast, blocks, byYear, type Drawing, flagged, stacked } from '../charts/year-chart.js'
import type { Run, Year } from '../data.js'
import { type Child, el, section } from '../dom.js'
import { figure, figureGrid, sideBySide } from '../figure.js'
import { exact, units } from '../money.js'
import { amounts, gains, rates, table, text, years } from '../table.js'

type Cohort = Row<'cohorts'>

const TERMS = {
  guarantee: { unit: 'rate', title: 'The guarantee of each cohort', about: 'Per cent a year' },
  participation: { unit: 'rate', title: 'The participation of each cohort', about: 'Per cent' },
  premium: { unit: 'amount', title: 'The premium of each cohort', about: 'For each policy' },
} as const

const MIX = [
  { label: 'Stocks', colour: INK, share: ({ stocks }: Year) => stocks },
  { label: 'Bonds', colour: SLATE, share: ({ bonds }: Year) => bonds },
  { label: 'Cash', colour: PALE, share: ({ stocks, bonds }: Year) => 1 - stocks - bonds },
]

const MAX_FINDINGS = 5

/** So few are read more easily from a table than from dots. */
const FEW_COHORTS = 10

function unfairYears({ onboardings }: Run): number[] {
  return onboardings.filter(({ fair }) => !fair).map(({ year }) => year)
}

function unfairKey(runs: readonly Run[]): Child {
  return runs.some((run) => unfairYears(run).length > 0) && key('No fair terms', LOSS, 'cross')
}

function cohortTip({ cohort, product, joins, lives, guarantee, participation, premium, compounding }: Cohort): Tip {
  return [
    cohortTitle(cohort),
    ['Product', product],
    ['Joined', `${joins}`],
    ['Policies', formatCount(lives)],
    guarantee !== null && [`Guarantee${compounding === 'continuous' ? ', continuous' : ''}`, formatPercent(guarantee)],
    participation !== null && ['Participation', formatPercent(participation)],
    premium !== null && ['Premium', exact(premium)],
  ]
}

function cohortTable({ cohorts }: Run): HTMLElement {
  return table(cohorts, [
    text('Cohort', (row) => cohortLabel(row.cohort)),
    text('Product', (row) => row.product),
    text('Joins', (row) => `${row.joins}`),
    amounts('Term', (row) => row.ends - row.joins),
    amounts('Policies', (row) => row.lives),
    amounts('Premium', (row) => row.premium),
    rates('Guarantee', (row) => row.guarantee),
    text('Compounding', ({ compounding }) => compounding === 'continuous' && compounding),
    rates('Participation', (row) => row.participation),
  ])
}

function termFigure(runs: readonly Run[], palette: Palette, term: keyof typeof TERMS): HTMLElement | false {
  const having = ({ cohorts }: Run): Cohort[] => cohorts.filter((cohort) => cohort[term] !== null)
  const names = new Set(runs.flatMap(having).map(({ cohort }) => cohort))
  const draw = (run: Run): Drawing | string => {
    if (having(run).length === 0) return `No cohort has a ${term}.`
    const same = common(having(run).map((cohort) => cohort[term]))
    if (same !== null) {
      return `${having(run).length > 1 ? 'It is the same for all:' : 'There is one:'} ${unit === 'rate' ? formatPercent(same) : exact(same)}.`
    }
    const dots = abreast(having(run), ({ joins }) => joins)
    return {
      years: unfairYears(run),
      marks: [
        flagged(unfairYears(run)),
        Plot.dot(dots, {
          r: names.size > 40 ? 2.5 : 4.5,
          x: 'x',
          y: term,
          fill: ({ cohort }) => palette.of(palette.under(cohort)),
        }),
      ],
      spots: dots.map((cohort) => ({ x: cohort.x, y: cohort[term] ?? 0, tip: () => cohortTip(cohort) })),
    }
  }
  const { unit, title, about } = TERMS[term]
  const parties = new Set([...names].map(palette.under))
  if (names.size === 0) return false
  return figure(runs, {
    ...{
      id: term,
      title,
      about: `${about}${unit === 'amount' ? `, in ${units()}` : ''}, by year of joining.`,
      half: true,
    },
    legend: () => [...cohortKeys(palette, (party) => parties.has(party)), unfairKey(runs)],
    charts: byYear({ unit, height: 200 }, draw),
    table: cohortTable,
  })
}

function mixFigure(runs: readonly Run[]): HTMLElement {
  const tip = (year: Year): Tip => [
    `${year.year}`,
    ...MIX.map(({ label, share }): [string, string] => [label, formatPercent(share(year), { decimals: 1 })]),
  ]
  const draw = (run: Run): Drawing | string => {
    const [first] = run.years
    if (first && run.years.every(({ stocks, bonds }) => stocks === first.stocks && bonds === first.bonds)) {
      const shares = MIX.map(
        ({ label, share }) => `${formatPercent(share(first), { decimals: 1 })} ${label.toLowerCase()}`,
      )
      return `It is ${listOf(shares)} throughout.`
    }
    const parts = run.years.flatMap((year) => MIX.map(({ colour, share }) => ({ ...year, colour, value: share(year) })))
    return {
      values: [1],
      marks: [flagged(unfairYears(run)), blocks(stacked(parts), 0.5)],
      spots: run.years.map((year) => ({ x: year.year, y: year.stocks, tip: () => tip(year) })),
    }
  }
  return figure(runs, {
    ...{ id: 'mix', title: 'The asset mix', about: 'Per cent of the fund, in each year.', half: true },
    legend: () => [...MIX.map(({ label, colour }) => key(label, colour)), unfairKey(runs)],
    charts: byYear({ unit: 'rate', height: 200 }, draw),
    table: (run) => table(run.years, [years(), ...MIX.map(({ label, share }) => rates(label, share))]),
  })
}

function equityFigure(runs: readonly Run[]): HTMLElement {
  const draw = (run: Run): Drawing | string => {
    const steps = run.onboardings
    if (steps.every(({ equity_paid_in }) => equity_paid_in === 0))
      return 'No equity was paid in or taken out after the opening.'
    return {
      marks: [
        flagged(unfairYears(run)),
        blocks(steps.map(({ year, equity_paid_in }) => ({ year, from: 0, to: equity_paid_in, colour: INK }))),
      ],
      spots: steps.map(({ year, equity_paid_in: y, fair }) => ({
        x: year,
        y,
        tip: () => [`${year}${fair ? '' : ': no fair terms'}`, ['Equity paid in', exact(y)]],
      })),
    }
  }
  return figure(runs, {
    ...{ id: 'equity', title: 'Equity paid in by the shareholders', half: true },
    about: `In ${units()}, at each year's start.`,
    legend: () => [key('Paid in; below zero, taken out', INK), unfairKey(runs)],
    charts: byYear({ unit: 'amount', height: 200 }, draw),
    table: ({ onboardings }) =>
      table(onboardings, [
        years(),
        gains('Equity paid in', (row) => row.equity_paid_in),
        text('Open terms', (row) => (!row.fair ? 'not fair' : row.open_terms > 0 ? 'met their targets' : 'none')),
      ]),
  })
}

function findings(run: Run): Child[] {
  const missed = run.onboardings.filter(({ fair }) => !fair)
  if (missed.length === 0) return [el('p.note', 'No open term missed its target.')]
  const items = missed.map(({ year, findings }) =>
    el('li', el('b', `${year}: `), (findings ?? '').split('\n').map(plainText).join(' ')),
  )
  return [
    el('h3', `No fair terms in ${listOf(unfairYears(run).map(String), 12)}`),
    el('ul.findings', ...items.slice(0, MAX_FINDINGS)),
    items.length > MAX_FINDINGS && el('p.note', 'The year slider gives the reasons for the later years.'),
  ]
}

export function termsSection(runs: readonly Run[], palette: Palette): HTMLElement {
  const hasEndowment = runs.some(({ cohorts }) => cohorts.some(({ product }) => product === 'endowment'))
  const [guarantee, participation] = [
    termFigure(runs, palette, 'guarantee'),
    termFigure(runs, palette, 'participation'),
  ]
  return section(
    'terms',
    'Terms at onboarding',
    'What each cohort was promised when it joined, and what stood behind the promise.',
    runs.length === 1 &&
      runs[0] !== undefined &&
      runs[0].cohorts.length <= FEW_COHORTS &&
      el('div.cohorts', cohortTable(runs[0])),
    figureGrid(
      guarantee,
      participation,
      hasEndowment && !guarantee && termFigure(runs, palette, 'premium'),
      mixFigure(runs),
      equityFigure(runs),
    ),
    runs.some((run) => unfairYears(run).length > 0) && sideBySide(runs, findings),
  )
}
