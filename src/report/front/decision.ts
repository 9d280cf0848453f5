// How one scenario differs from another, in the words of those who decide.

import { formatCount, formatMoney, listOf, plainText, plural, yearSpan } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { cohortPhrase } from '../../common/parties.js'
import { describeSetting, scenarioChanges } from '../../review/scenario-changes.js'
import { listCohorts } from '../../scenario/entries.js'
import { isRecord } from '../../scenario/fields.js'
import type { Scenario } from '../../scenario/schema.js'
import { shareholders } from '../../scenario/sharing-schema.js'
import { mergeSteps } from '../../scenario/steps.js'
import { grouped } from '../page/groups.js'
import { percent } from './assumed.js'

/** A field, with the value that is in force on each side. Null where there is none. */
export interface Change {
  path: string
  /** The path below the plan step or the cohort. */
  keys: string[]
  year?: number
  cohort?: string
  a: unknown
  b: unknown
}

const MAX_LENGTH = 160
const MOST_CLAUSES = 3

const RATES = new Set([
  ...['stocks', 'bonds', 'guarantee', 'participation', 'interest', 'riskShare', 'loading', 'surrenderRate'],
  ...['premiumCharge', 'expenseInflation', 'rate', 'initial', 'volatility', 'drift', 'share', 'target', 'spread'],
  ...['distribution', 'buffer', 'inertia', 'ceiling', 'lastDeclared', 'reserve', 'hidden', 'payout', 'minEquity'],
  ...['ofBonus', 'release', 'recognised', 'reference', 'defaultProbability', 'solvencyRatio', 'defaultPutRatio'],
  ...['precision', 'rates.mean', 'corridor.min', 'corridor.max', 'exit.max', 'guarantee.min', 'guarantee.max'],
])
const AMOUNTS = new Set([
  'equity',
  'bonusReserve',
  'hiddenReserves',
  'interestReserve',
  'premium',
  'benefit',
  'account',
])

const NAMES: Record<string, string> = {
  ...{ stocks: 'stocks', 'fund.stocks': 'stocks', bonds: 'bonds', 'fund.bonds': 'bonds' },
  ...{ equity: 'equity paid in', 'fund.equity': 'opening equity', 'shock.stocks': 'a shock to stocks' },
  'equity.defaultProbability': 'the chance of default that equity is set for',
  'equity.solvencyRatio': 'the solvency ratio that equity is set for',
  'bonus.share': "the policyholders' share",
  'shareholders.payout': 'the payout of spare equity',
  'shareholders.minEquity': 'the equity kept back',
  'shareholders.deficit': 'the answer to a deficit',
  'market.rates.initial': 'the short rate',
  'market.rates.mean': 'the long-run interest rate',
  'market.rates.volatility': 'the volatility of interest',
  'market.stocks.volatility': 'the volatility of stocks',
  'market.stocks.drift': 'the expected return on stocks',
}

function under(node: unknown, keys: readonly string[]): unknown {
  return keys.reduce((inner, key) => (isRecord(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined), node)
}

/** A plan step gives only what changes, so what it leaves out is as an earlier step or the opening had it. */
function inForce(scenario: Scenario, year: number, keys: readonly string[]): unknown {
  const [first = ''] = keys
  if (first === 'equity' || first === 'shock') return keys.join() === 'equity' ? 0 : null
  const steps = mergeSteps(scenario).filter((step) => step.year < year)
  const opening = first === 'stocks' || first === 'bonds' ? scenario.fund : scenario
  return [opening, ...steps].map((each) => under(each, keys)).findLast((value) => value !== undefined) ?? null
}

function planChanges(scenarios: [Scenario, Scenario], year: number, keys: string[], a: unknown, b: unknown): Change[] {
  const given = a ?? b
  const isWhole =
    ['stocks', 'bonds', 'equity', 'curve', 'table', 'target'].includes(keys.at(-1) ?? '') &&
    keys.join() !== 'market,stocks'
  if ((a === null || b === null) && isRecord(given) && !isWhole) {
    return Object.keys(given).flatMap((key) =>
      planChanges(scenarios, year, [...keys, key], under(a, [key]) ?? null, under(b, [key]) ?? null),
    )
  }
  const [ours, theirs] = [a ?? inForce(scenarios[0], year, keys), b ?? inForce(scenarios[1], year, keys)]
  return [{ path: ['plan', year, ...keys].join('.'), keys, year, a: ours, b: theirs }]
}

/** A scenario that says nothing of the shareholders still has rules for them. */
const withRules = (scenario: Scenario): Scenario => ({
  ...scenario,
  shareholders: scenario.shareholders ?? shareholders.parse({}),
})

export function changesBetween(from: Scenario, to: Scenario): Change[] {
  const [first, second] = [withRules(from), withRules(to)]
  // A cohort's name may have dots in it, and the longest that fits is the one meant.
  const names = [first, second].flatMap((each) => listCohorts(each).map(({ name }) => name))
  names.sort((x, y) => y.length - x.length)
  return scenarioChanges(first, second).flatMap(({ path, a, b }): Change[] => {
    const [top, year, ...rest] = path.split('.')
    if (top === 'plan') return planChanges([first, second], Number(year), rest, a, b)
    const cohort = top === 'cohorts' ? names.find((name) => `${path}.`.startsWith(`cohorts.${name}.`)) : undefined
    if (cohort === undefined) return [{ path, keys: path.split('.'), a, b }]
    return [{ path, keys: path.slice(`cohorts.${cohort}`.length).split('.').slice(1), cohort, a, b }]
  })
}

export function settingText(keys: readonly string[], value: unknown, currency?: string): string {
  if (value === null) return 'none'
  if (isRecord(value) && Object.keys(value).length <= 3) {
    const parts = Object.entries(value).map(
      ([key, inner]) => `${spaced(key)} ${settingText([...keys, key], inner, currency)}`,
    )
    return parts.join(', ').replace(/^solve /, '') || 'the defaults'
  }
  if (typeof value !== 'number') return plainText(describeSetting(value, MAX_LENGTH))
  const last = keys.at(-1) ?? ''
  if (RATES.has(last) || RATES.has(keys.slice(-2).join('.')) || keys.at(-2) === 'curve') return percent(value, 4)
  if (AMOUNTS.has(last))
    return Math.abs(value) < 1e6 ? formatMoney(value, currency, exactly(value)) : formatMoney(value, currency)
  return last === 'lives' || last === 'paths' ? formatCount(value) : `${value}`
}

function exactly(value: number): { decimals: number } {
  return { decimals: Math.min(6, `${value}`.split('.')[1]?.length ?? 0) }
}

function spaced(key: string): string {
  return plainText(key).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
}

function whom(changes: readonly Change[]): string {
  const cohorts = changes.flatMap(({ cohort }) => cohort ?? [])
  return cohorts.length > 2 ? plural(cohorts.length, 'cohort') : listOf(cohorts.map(cohortPhrase))
}

function when(changes: readonly Change[]): string {
  const years = changes.flatMap(({ year }) => year ?? []).sort((x, y) => x - y)
  if (years.length === 0) return ''
  const [first, last] = [at(years, 0), at(years, -1)]
  return ` in ${last - first + 1 === years.length ? yearSpan(first, last) : listOf(years.map(String), 3)}`
}

/** Of changes that are alike but for their year or cohort. */
function clause(changes: readonly Change[], currency: string | undefined): string {
  const { keys, cohort, a, b } = at(changes, 0)
  if (keys[0] === 'history') return 'another history'
  if (keys[0] === 'until') return b === null ? 'run to the end' : `run until ${b}`
  if (keys[0] === 'seed') return 'another seed'
  if (keys.length === 0) return `${whom(changes)} ${a === null ? 'added' : 'left out'}`
  const path = keys.join('.')
  const name = Object.hasOwn(NAMES, path) ? NAMES[path] : `the ${keys.map(spaced).join(' ')}`
  const subject = cohort === undefined ? name : `${name} of ${whom(changes)}`
  const [from, to] = [a, b].map((value) => settingText(keys, value, currency))
  if (path === 'shock.stocks' && a === null) return `${subject} of ${to}${when(changes)}`
  if (`${from}${to}`.length > 70) return `${subject} changed${when(changes)}`
  const verb = typeof a === 'number' && typeof b === 'number' ? (b < a ? 'cut' : 'raised') : 'changed'
  return `${subject} ${verb} from ${from} to ${to}${when(changes)}`
}

/** Such as `stocks cut from 15% to 5% in 2028`. Empty if nothing changes. */
export function decisionOf(changes: readonly Change[], currency?: string): string {
  const real = changes.filter(({ a, b }) => JSON.stringify(a) !== JSON.stringify(b))
  const alike = grouped(real, ({ keys, cohort, a, b }) =>
    JSON.stringify(keys.length === 0 ? [a === null] : [keys, cohort === undefined, a, b]),
  )
  const clauses = [...new Set([...alike.values()].map((each) => clause(each, currency)))]
  if (clauses.length <= MOST_CLAUSES) return listOf(clauses)
  return listOf([...clauses.slice(0, MOST_CLAUSES - 1), `${clauses.length - MOST_CLAUSES + 1} more changes`])
}
