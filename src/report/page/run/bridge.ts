import { type Cause, causeLabel, shownCauses } from '../../../common/causes.js'
import { yearSpan } from '../../../common/format.js'
import { at, sumBy } from '../../../common/numbers.js'
import { holdsPolicies, type Party, SHAREHOLDERS, traitsOf } from '../../../common/parties.js'
import { menu } from '../address.js'
import { GAIN, INK, LOSS, type Palette, SLATE } from '../charts/colours.js'
import { key } from '../charts/legend.js'
import { type Bar, byRow } from '../charts/row-chart.js'
import type { Run } from '../data.js'
import { figure } from '../figure.js'
import { grouped } from '../groups.js'
import { scaled, units } from '../money.js'
import { amounts, gains, table, years } from '../table.js'

type BridgeYear = Run['bridges'][number] & { causes: Partial<Record<Cause, number>> }

interface Step {
  label: string
  amount: (year: BridgeYear) => number | undefined
  isTransfer?: boolean
}

/** Those of the parties, where cohorts are taken together. */
export function transfersOf({ transfers, generations }: Run, { under }: Palette): Run['transfers'] {
  if (generations.by === 'cohort') return transfers
  const all = grouped(transfers, ({ year, cause, party }) => `${year} ${cause} ${under(party)}`)
  return [...all.values()].map((rows) => {
    const total = (key: 'amount' | 'amount_se' | 'amount_at_start'): number => sumBy(rows, (row) => row[key])
    const first = at(rows, 0)
    const sums = { amount: total('amount'), amount_se: total('amount_se'), amount_at_start: total('amount_at_start') }
    return { ...first, ...sums, party: under(first.party) }
  })
}

function yearsOf(run: Run, chosen: string, palette: Palette): BridgeYear[] {
  const [{ bridges }, transfers] = [run, transfersOf(run, palette)]
  const own = grouped(
    transfers.filter(({ party }) => party === chosen),
    ({ year }) => year,
  )
  const causesIn = (year: number): BridgeYear['causes'] =>
    Object.fromEntries(own.get(year)?.map(({ cause, amount }) => [cause, amount]) ?? [])
  return bridges.filter(({ party }) => party === chosen).map((row) => ({ ...row, causes: causesIn(row.year) }))
}

function stepsOf(party: Party, causes: readonly Cause[]): Step[] {
  const { paidIn, paidOut } = traitsOf(party)
  return [
    { label: paidIn.long, amount: (year) => year.premiums },
    { label: 'Expenses', amount: (year) => year.expenses && -year.expenses },
    { label: 'Fund return', amount: (year) => year.fundReturn },
    ...causes.map(
      (cause): Step => ({ label: causeLabel(cause), amount: (year) => year.causes[cause], isTransfer: true }),
    ),
    { label: paidOut.long, amount: (year) => -year.benefits },
  ]
}

function draw(rows: readonly BridgeYear[], steps: readonly Step[]): Bar[] | string {
  const [first, last] = [rows[0], rows.at(-1)]
  if (first === undefined || last === undefined) return 'This party is not in this run.'
  const moves = steps
    .filter(({ amount }) => rows.some((row) => amount(row) !== undefined))
    .map((step) => ({ ...step, total: sumBy(rows, (row) => step.amount(row) ?? 0) }))
  const write = scaled([first.opening, last.closing, ...moves.map(({ total }) => total)])
  const bar = (label: string, from: number, amount: number, colour: string, signed: boolean): Bar => {
    const shown = write(amount, { signed })
    return {
      label,
      from,
      to: from + amount,
      colour,
      figure: shown,
      tip: () => [yearSpan(first.year, last.year), [label, shown]],
    }
  }
  let level = first.opening
  const between = moves.map(({ label, total, isTransfer }) => {
    level += total
    return bar(label, level - total, total, isTransfer ? (total < 0 ? LOSS : GAIN) : SLATE, true)
  })
  return [
    bar(`Start of ${first.year}`, 0, first.opening, INK, false),
    ...between,
    bar(`End of ${last.year}`, 0, last.closing, INK, false),
  ]
}

/** The bridge's transfers can even have the other sign than the party's total, and a reader needs the reason. */
function discounting(run: Run, party: string, palette: Palette): string | false {
  const total = run.parties.find((each) => each.party === party)?.total.value
  const own = transfersOf(run, palette).filter((row) => row.party === party)
  const undiscounted = sumBy(own, ({ amount }) => amount)
  if (total === undefined || Math.abs(total - undiscounted) <= run.rounding) return false
  const write = scaled([total, undiscounted])
  return (
    `These gains and losses add up to ${write(undiscounted, { signed: true })}, each in the money of its own year. ` +
    `Discounted to the start at the fund's return they are ${write(total, { signed: true })}, the total shown elsewhere: ` +
    'the more the fund has grown by a year, the less that year counts.'
  )
}

export function bridgeFigure(runs: readonly Run[], palette: Palette): HTMLElement {
  const cohorts = runs[0]?.parties.filter(({ party }) => holdsPolicies(palette.roster(party))) ?? []
  const [largest] = cohorts.sort((a, b) => Math.abs(b.total.value) - Math.abs(a.total.value))
  const options = palette.parties.map((party) => [party, palette.label(party)] as const)
  const chosen = menu('cohort', 'Party', options, largest?.party ?? SHAREHOLDERS)
  const causes = shownCauses((cause) => runs.some((run) => run.causes.includes(cause)))
  const steps = (): Step[] => stepsOf(palette.roster(chosen.value()), causes)
  return figure(runs, {
    ...{ id: 'bridge', choices: [chosen], control: chosen.control },
    title: () => `${palette.title(chosen.value())}: from opening to closing market value`,
    about: `All causes, in ${units()}. Each year's own money is added up, with no discounting.`,
    legend: () => [key('Value', INK), key('Own money and its return', SLATE), key('Gained', GAIN), key('Lost', LOSS)],
    charts: byRow((run) => draw(yearsOf(run, chosen.value(), palette), steps())),
    note: (run) => discounting(run, chosen.value(), palette),
    table: (run) =>
      table(yearsOf(run, chosen.value(), palette), [
        years(),
        amounts('Opening value', (row) => row.opening),
        ...steps().map(({ label, amount }) => gains(label, amount)),
        amounts('Closing value', (row) => row.closing),
      ]),
  })
}
