import { type Cause, causeLabel, shownCauses } from '../../../common/causes.js'
import { formatCount, formatEstimate, formatPercent } from '../../../common/format.js'
import { clamp, sumBy } from '../../../common/numbers.js'
import { holdsPolicies } from '../../../common/parties.js'
import { isNoise, type PartyTotals } from '../../../review/totals.js'
import type { Estimate } from '../../../valuation/estimate.js'
import { type Choice, menu } from '../address.js'
import type { Palette } from '../charts/colours.js'
import { type Cell, heatLegend, heatMap, stepsFor } from '../charts/heat-map.js'
import { type Bar, byRow } from '../charts/row-chart.js'
import type { Run } from '../data.js'
import { el, section } from '../dom.js'
import { figure, figureGrid } from '../figure.js'
import { grouped } from '../groups.js'
import { exact, scaled, units } from '../money.js'
import { amounts, errors, gains, rates, table, text, years } from '../table.js'
import { bridgeFigure, transfersOf } from './bridge.js'
import { pairQuestion } from './pair.js'

/** The empty string stands for all causes. */
type Filter = Choice<Cause | ''>

interface View {
  runs: readonly Run[]
  parties: string[]
  palette: Palette
  filter: Filter
}

export const NOISE_NOTE = '† Within two standard errors of zero.'

export const NOTHING = 'Nothing moved through this cause.'

/** With more rows than this a chart shows the parties that gained or lost most, and its table all. */
const MAX_ROWS = 150

/** Beside more cohorts than this, the shareholders' bar would leave the others too short to see. */
const FEW_COHORTS = 30

function largestParties(runs: readonly Run[], { parties, others }: Palette): string[] {
  const bySize = runs.flatMap((run) => run.parties).sort((a, b) => Math.abs(b.total.value) - Math.abs(a.total.value))
  const kept = new Set([...new Set([...others, ...bySize.map(({ party }) => party), ...parties])].slice(0, MAX_ROWS))
  return parties.filter((party) => kept.has(party))
}

function omissions({ parties, palette }: View): string {
  const all = formatCount(palette.parties.length)
  return parties.length < palette.parties.length
    ? `Of ${all} parties, the ${MAX_ROWS} that gained or lost most are drawn. `
    : ''
}

export function titled(title: string, filter: Filter): () => string {
  return () => {
    const cause = filter.value()
    return cause === '' ? title : `${title}: ${causeLabel(cause).toLowerCase()}`
  }
}

const nothing = (filter: Filter): string => (filter.value() === '' ? 'Nothing changed hands.' : NOTHING)

function totalsFigure(view: View): HTMLElement {
  const { runs, palette, filter } = view
  const parties = view.parties.filter(
    (party) => holdsPolicies(palette.roster(party)) || view.parties.length <= FEW_COHORTS,
  )
  const gainOf = (totals: PartyTotals | undefined, cause = filter.value()): Estimate | undefined =>
    cause === '' ? totals?.total : totals?.causes[cause]
  const draw = (run: Run): Bar[] | string => {
    if (run.parties.every((totals) => Math.abs(gainOf(totals)?.value ?? 0) <= run.rounding)) return nothing(filter)
    const byParty = new Map(run.parties.map((totals) => [totals.party, totals]))
    const write = scaled(parties.map((party) => gainOf(byParty.get(party))?.value))
    return parties.map((party) => {
      const [totals, gain] = [byParty.get(party), gainOf(byParty.get(party))]
      return {
        ...{ label: palette.label(party), to: gain?.value ?? 0, colour: palette.of(party), isFaint: isNoise(gain) },
        figure: `${isNoise(gain) ? '† ' : ''}${write(gain?.value, { signed: true })}`,
        tip: () => [
          palette.title(party),
          ['Transfer', formatEstimate(gain, { signed: true })],
          ['Stake', exact(totals?.stake)],
          ['Share of that', formatPercent(gain && totals?.stake ? gain.value / totals.stake : null, { signed: true })],
        ],
      }
    })
  }
  return figure(runs, {
    ...{ id: 'totals', title: titled('Gains and losses by party', filter), half: true, choices: [filter] },
    about: `Over the whole history, in ${units()} of the start.`,
    charts: byRow(draw),
    note: (run) => {
      const undrawn = palette.others
        .filter((party) => !parties.includes(party))
        .map((name) => {
          const theirs = gainOf(run.parties.find(({ party }) => party === name))
          return theirs ? `${palette.label(name)}: ${scaled([theirs.value])(theirs.value, { signed: true })}. ` : ''
        })
      return (
        undrawn.join('') + omissions(view) + (run.parties.some((totals) => isNoise(gainOf(totals))) ? NOISE_NOTE : '')
      )
    },
    table: (run) =>
      table(run.parties, [
        text('Party', (row) => palette.label(row.party)),
        gains('Total', (row) => row.total.value),
        rates('Share of stake', (row) => row.stakeShare),
        errors((row) => row.total.se),
        amounts('Stake', (row) => row.stake),
        ...run.causes.map((cause) => gains<PartyTotals>(causeLabel(cause), (row) => row.causes[cause]?.value)),
      ]),
  })
}

function flowsFigure({ runs, palette, filter }: View): HTMLElement {
  const most = clamp(palette.parties.length, 8, 15)
  const flowsOf = ({ flows }: Run, cause = filter.value()): { payer: string; receiver: string; amount: number }[] =>
    flows
      .map(({ payer, receiver, ...rest }) => ({ payer, receiver, amount: rest[cause || 'amount'] ?? 0 }))
      .filter(({ amount }) => amount !== 0)
      .map((flow) => (flow.amount > 0 ? flow : { payer: flow.receiver, receiver: flow.payer, amount: -flow.amount }))
      .sort((a, b) => b.amount - a.amount)
  const draw = (run: Run): Bar[] | string => {
    const largest = flowsOf(run)
      .slice(0, most)
      .filter(({ amount }) => amount > run.rounding)
    const write = scaled([largest[0]?.amount])
    if (largest.length === 0) return nothing(filter)
    return largest.map(({ payer, receiver, amount }) => ({
      label: [palette.label(payer), palette.label(receiver)],
      ...{ to: amount, colour: palette.of(payer), figure: write(amount) },
      tip: () => [`${palette.title(payer)} → ${palette.title(receiver)}`, ['Paid on balance', exact(amount)]],
    }))
  }
  const note = (run: Run): string | false => {
    const pairs = flowsOf(run).length
    const omitted =
      run.flowsOmitted > 0
        ? ` Another ${formatCount(run.flowsOmitted)} pairs, the smallest over all causes, are left out.`
        : ''
    return pairs > most && `The ${most} largest of ${formatCount(pairs)} pairs.${omitted}`
  }
  return figure(runs, {
    ...{ id: 'flows', title: titled('Who paid whom', filter), half: true, choices: [filter], note },
    about: `Payer → receiver, on balance, in ${units()} of the start.`,
    charts: byRow(draw),
    table: (run) =>
      table(flowsOf(run), [
        text('Payer', (row) => palette.label(row.payer)),
        text('Receiver', (row) => palette.label(row.receiver)),
        amounts('Amount', (row) => row.amount),
      ]),
  })
}

function cellsOf(run: Run, cause: Cause | '', palette: Palette): (Cell & { se: number; amount: number })[] {
  const chosen = transfersOf(run, palette).filter((row) => cause === '' || row.cause === cause)
  return [...grouped(chosen, ({ year, party }) => `${year} ${party}`).values()].map((rows) => {
    const { year = 0, party = '' } = rows[0] ?? {}
    const [value, amount] = [sumBy(rows, (row) => row.amount_at_start), sumBy(rows, (row) => row.amount)]
    const se = sumBy(rows, (row) => row.amount_se)
    const signed = (figure: number): string => exact(figure, { signed: true })
    const tip: Cell['tip'] = () => [
      `${palette.title(party)} in ${year}`,
      ...rows.map((row): [string, string] => [causeLabel(row.cause), signed(row.amount_at_start)]),
      rows.length > 1 && ['Together', signed(value)],
      ["In that year's money", formatEstimate({ value: amount, se }, { signed: true })],
    ]
    return { year, party, value, amount, se, tip }
  })
}

function heatFigure(view: View): HTMLElement {
  const { runs, parties, palette, filter } = view
  let steps: number[] = []
  const allYears = runs.flatMap((run) => run.years.map(({ year }) => year))
  return figure(runs, {
    ...{ id: 'heat', title: titled('Gains and losses by party and year', filter), choices: [filter] },
    about: `In ${units()} of the start. Grey is less than the smallest step.`,
    charts: (subjects, width) => {
      const all = subjects.map((run) => cellsOf(run, filter.value(), palette))
      steps = stepsFor(all.flat())
      return all.map((cells, index) =>
        cells.every(({ value }) => Math.abs(value) <= (subjects[index]?.rounding ?? 0))
          ? nothing(filter)
          : heatMap(cells, { parties, label: palette.label, years: allYears, steps, width }),
      )
    },
    legend: () => heatLegend(steps),
    note: () => omissions(view),
    table: (run) =>
      table(cellsOf(run, filter.value(), palette), [
        years(),
        text('Party', (row) => palette.label(row.party)),
        gains('In money of the start', (row) => row.value),
        gains("In that year's money", (row) => row.amount),
        errors((row) => row.se),
      ]),
  })
}

export function causeMenu(subjects: readonly { causes: readonly Cause[] }[]): Filter & { control: HTMLElement } {
  const causes = shownCauses((cause) => subjects.some((each) => each.causes.includes(cause)))
  const options = causes.map((cause) => [cause, causeLabel(cause)] as const)
  return menu<Cause | ''>('cause', 'Cause', [['', 'All causes'], ...options], '')
}

export function transfersSection(runs: readonly Run[], palette: Palette): HTMLElement {
  const filter = causeMenu(runs)
  const { note } = runs[0]?.generations ?? {}
  const view = { runs, parties: largestParties(runs, palette), palette, filter }
  return section(
    'transfers',
    'Who gained, and who paid',
    'A transfer is what a party gained beyond what its own money would have earned in the fund. ' +
      "Amounts are discounted to the start at the fund's return, and add up to zero within each year and cause." +
      (note ? ` ${note.replaceAll('`', '')} What they paid each other within one drops out.` : ''),
    pairQuestion(runs, palette),
    el('div.controls', filter.control),
    figureGrid(totalsFigure(view), flowsFigure(view), heatFigure(view), bridgeFigure(runs, palette)),
    el(
      'p.note',
      'Who paid whom is a convention: within a year and cause, each loser pays each gainer in proportion to the gains. ' +
        'The standard errors of sums are upper bounds, and the total of a party that has ended is exact. ' +
        'A stake is what a party paid in and, for a cohort in force, has still to pay.',
    ),
  )
}
