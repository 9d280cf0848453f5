// "Did A pay for B?", answered by the code of `audit --between` from the transfers in the page.
import { causeLabel } from '../../../common/causes.js'
import { holdsPolicies, rosterOf } from '../../../common/parties.js'
import type { LedgerEntry, LedgerYear } from '../../../portfolio/ledger/ledger.js'
import { type BetweenYear, betweenOf, type Side } from '../../../review/between.js'
import { betweenSentences } from '../../../review/between-words.js'
import { menu, onChoice } from '../address.js'
import type { Palette } from '../charts/colours.js'
import type { Run } from '../data.js'
import { type Child, disclosure, el, fill, withAttributes } from '../dom.js'
import { sideBySide } from '../figure.js'
import { grouped } from '../groups.js'
import { currencyOfPage, units } from '../money.js'
import { errors, gains, table, years } from '../table.js'

const NO_MONEY = {
  opening: 0,
  paidIn: 0,
  expenses: 0,
  paidOut: 0,
  injection: 0,
  closing: 0,
  valuationSe: 0,
  premiumsToCome: 0,
  ended: false,
}

/** That of single cohorts, with their transfers alone. */
function ledgerOf({ growth, transfers, cohorts }: Run): LedgerYear[] {
  const byYear = grouped(transfers, ({ year }) => year)
  return growth.map((year) => {
    const own = grouped(byYear.get(year.year) ?? [], ({ party }) => party)
    const inForce = cohorts
      .filter(({ joins, ends }) => joins <= year.year && year.year < ends)
      .map(({ cohort }) => cohort)
    const entryOf = (party: string): [string, LedgerEntry] => {
      const moves = (own.get(party) ?? []).map((row) => ({
        ...row,
        se: row.amount_se,
        amountAtStart: row.amount_at_start,
      }))
      return [party, { ...NO_MONEY, kind: 'cohort', transfers: moves }]
    }
    return { ...year, parties: new Map([...new Set([...inForce, ...own.keys()])].map(entryOf)) }
  })
}

function sideOf({ generations, roster, parties }: Run, name: string): Side | undefined {
  const totals = parties.find(({ party }) => party === name)
  const cohorts = generations.list.find((each) => each.name === name)?.cohorts ?? [name]
  return totals && { ...rosterOf(roster)(name), cohorts, stake: totals.stake }
}

function answerOf(run: Run, ledger: readonly LedgerYear[], names: string[], palette: Palette): Child[] {
  const [a, b] = names.map((name) => sideOf(run, name))
  if (a === undefined || b === undefined) return [el('p.empty', 'One of the two is not in this run.')]
  if (a.name === b.name) return [el('p.empty', 'Choose two different parties.')]
  const between = betweenOf(ledger, [a, b], run.joiners, 'start')
  const setting = { roster: palette.roster, parties: run.parties, currency: currencyOfPage(), rounding: run.rounding }
  const causes = run.causes.map((cause) => gains<BetweenYear>(causeLabel(cause), (row) => row.causes[cause]?.value))
  const columns = [
    years<BetweenYear>(),
    gains<BetweenYear>('Paid', (row) => row.amount.value),
    errors<BetweenYear>((row) => row.amount.se),
  ]
  const about = `${palette.title(between.payer)} → ${palette.title(between.receiver)}, in ${units()} of the start.`
  return [
    ...betweenSentences(between, setting).map((sentence) => el('p.answer', sentence)),
    between.years.length > 0 &&
      disclosure('Data', () => el('div', el('p.note', about), table(between.years, [...columns, ...causes]))),
  ]
}

export function pairQuestion(runs: readonly Run[], palette: Palette): HTMLElement {
  const options = palette.parties.map((party) => [party, palette.label(party)] as const)
  const [flows, isHolder] = [runs[0]?.flows ?? [], (party: string): boolean => holdsPolicies(palette.roster(party))]
  const { payer = palette.parties[0] ?? '', receiver = palette.parties.at(-1) ?? '' } =
    flows.find((flow) => isHolder(flow.payer) && isHolder(flow.receiver)) ?? flows[0] ?? {}
  const chosen = [menu('payer', 'Did', options, payer), menu('receiver', 'pay for', options, receiver)]
  const [ledgers, body] = [runs.map(ledgerOf), el('div')]
  const show = (): void => {
    const names = chosen.map(({ value }) => value())
    fill(
      body,
      sideBySide(runs, (run, index) => answerOf(run, ledgers[index] ?? [], names, palette)),
    )
  }
  show()
  for (const each of chosen) onChoice(each, show)
  const controls = el('div.parties', ...chosen.map(({ control }) => control))
  return withAttributes(el('div.question', el('h3', 'Did one pay for another?'), controls, body), { id: 'pair' })
}
