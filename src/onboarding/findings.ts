// The sentences that say why there are no fair terms. They are recorded, so they do not share the terminal's formats.

import { mean } from '../common/numbers.js'
import { ESTATE, SHAREHOLDERS } from '../common/parties.js'
import type { SolvedTerm } from '../portfolio/events.js'
import type { YearTerms } from '../portfolio/onboard.js'
import type { Portfolio } from '../portfolio/state.js'
import { COHORT_TERMS, type CohortField, termWords } from '../scenario/open-term.js'
import type { Scenario } from '../scenario/schema.js'
import type { Valuation } from '../valuation/value-book.js'
import { LIKELY_DEFAULT } from './determinacy.js'
import type { Reading } from './goals.js'
import type { Lever } from './levers.js'
import { fillTerms } from './terms.js'

export interface Miss {
  lever: Lever
  value: number
  reading: Reading
  /** A distant value that meets the equation just as well. */
  rival: number | undefined
}

const amount = (value: number): string =>
  (value + 0).toLocaleString(
    'en-US',
    Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  )
const percent = (value: number): string => `${amount(value * 100)}%`
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

export function atBound({ lever, value }: Miss): 'lower' | 'upper' | undefined {
  return value <= lever.min ? 'lower' : value >= lever.max ? 'upper' : undefined
}

function show({ field, value }: SolvedTerm): string {
  return field === 'equity' ? amount(value) : percent(value)
}

function standingAt(lever: Lever, value: number): string {
  const terms = lever.termsAt(value)
  return terms.map((term) => (terms.length > 1 ? `${term.field} ${show(term)}` : show(term))).join(', ')
}

/** Which terms their equations leave open, and whether default is the reason. */
export function describeUndetermined(misses: readonly Miss[], valuation: Valuation): string[] {
  const sentences = misses.flatMap(({ lever, value, reading, rival }) => {
    if (rival === undefined) return []
    const subject = capitalised(`${lever.name} for ${lever.opening.year}`)
    const values = `at ${standingAt(lever, rival)} as at ${standingAt(lever, value)}`
    return `${subject} is not determined: within sampling error, ${reading.figure} meets its target as well ${values}.`
  })
  if (sentences.length === 0) return []
  const probability = mean(valuation.defaultProbability)
  const remedy =
    probability >= LIKELY_DEFAULT
      ? ', so the cohorts get the assets whatever they were promised. Give the fund more equity or less risk.'
      : '. Fix that term at a value and leave another open, or try more paths.'
  return [...sentences, `The default probability under Q is ${percent(probability)}${remedy}`]
}

function describeMiss(miss: Miss): string {
  const { lever, value, reading } = miss
  const standing = standingAt(lever, value)
  const format = reading.isRate ? percent : amount
  const outcome = `${reading.figure} is ${format(reading.actual)} instead of ${format(reading.target)}`
  const [bound, subject] = [atBound(miss), `${lever.name} for ${lever.opening.year}`]
  if (reading.highest !== undefined && reading.highest < reading.target && bound !== 'upper') {
    const best = `the most that any amount tried gave is ${format(reading.highest)}, because equity is invested like the rest of the fund and needs capital itself`
    return `No equity for ${lever.opening.year} reaches the target: ${best}. It stays at ${standing}, where ${outcome}.`
  }
  return bound
    ? `${capitalised(subject)} stopped at its ${bound} bound (${standing}): ${outcome}.`
    : `The solver did not converge on ${subject}: at ${standing}, ${outcome}. More paths or narrower bounds may help.`
}

function describeParties({ cohorts, shareholders, estate }: Valuation): string {
  const parties = [
    ...cohorts.map(({ contract, npv }) => ({ name: `"${contract.name}"`, npv: mean(npv) })),
    ...(estate ? [{ name: `the ${ESTATE}`, npv: mean(estate.npv) }] : []),
    { name: `the ${SHAREHOLDERS}`, npv: mean(shareholders.npv) },
  ].sort((a, b) => Math.abs(b.npv) - Math.abs(a.npv))
  const noticeable = parties.filter(({ npv }) => Math.abs(npv) >= 0.01 * Math.abs(parties[0]?.npv ?? 0))
  const largest = noticeable.slice(0, 4)
  const named = parties.filter((party) => largest.includes(party) || party.name === `the ${ESTATE}`)
  const listed = named.map(({ name, npv }) => `${npv > 0 ? '+' : ''}${amount(npv)} for ${name}`)
  const rest = noticeable.filter((party) => !named.includes(party)).length
  return `That leaves NPVs of ${listed.join(', ')}${rest > 0 ? `, and less for ${rest} more` : ''}.`
}

/** A guarantee that never binds costs nothing, and cannot be lowered into a charge. */
function describeRichFund(misses: readonly Miss[]): string[] {
  const gifted = misses.filter(
    (miss) => miss.lever.opening.field === 'guarantee' && atBound(miss) === 'lower' && miss.reading.value > 0,
  )
  if (gifted.length === 0) return []
  return [
    "Within its range, no guarantee is low enough: a newcomer shares in the fund's buffers from its first day. " +
      'The lever that remains is a charge: give the guarantee a rate, and write `premiumCharge: fair`.',
  ]
}

function describeFreeLevers(
  { lever }: Miss,
  terms: YearTerms,
  open: readonly SolvedTerm[],
  { bonus }: Scenario,
): string {
  const { year, cohort } = lever.opening
  const isFixed = (name: string, owner?: string): boolean =>
    !open.some((term) => term.year === year && term.field === name && term.cohort === owner)
  const joiner: Partial<Record<CohortField | 'name', number | string>> =
    terms.joiners.find(({ name }) => name === cohort) ?? {}
  const own = COHORT_TERMS.flatMap((field) => {
    const now = joiner[field]
    // A book with no charges and no buffers is not told of them.
    const isUsed = field !== 'premiumCharge' || now !== 0 || bonus !== undefined
    return typeof now === 'number' && isUsed && isFixed(field, cohort)
      ? [`its ${termWords(field)} (now ${percent(now)})`]
      : []
  })
  const free = [
    ...own,
    ...(['stocks', 'bonds'] as const)
      .filter((share) => isFixed(share))
      .map((share) => `${share} (now ${percent(terms.mix[share])})`),
    ...(isFixed('equity') && !bonus?.mutual ? [`the equity paid in (now ${amount(terms.equity ?? 0)})`] : []),
  ]
  return free.length > 0
    ? `Still free to change in ${year}: ${free.join(', ')}.`
    : `Every lever of ${year} is open already; only wider bounds can help.`
}

/** Which term stopped where, who is left with how much, and which levers have not been tried. */
export function describeFindings(
  misses: readonly Miss[],
  valuation: Valuation,
  state: Portfolio,
  open: readonly SolvedTerm[],
): string[] {
  const [worst] = misses
  const terms = fillTerms(state, open).find(({ year }) => year === worst?.lever.opening.year)
  if (worst === undefined || terms === undefined) return []
  return [
    ...misses.map(describeMiss),
    ...(state.scenario.bonus ? describeRichFund(misses) : []),
    describeParties(valuation),
    describeFreeLevers(worst, terms, open, state.scenario),
  ]
}
