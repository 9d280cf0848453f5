// The sentences that say why there are no fair terms. They are recorded, so they do not share the terminal's formats.

import { mean } from '../common/numbers.js'
import { SHAREHOLDERS } from '../common/parties.js'
import type { SolvedTerm } from '../portfolio/events.js'
import type { YearTerms } from '../portfolio/onboard.js'
import type { Valuation } from '../valuation/value-book.js'
import { LIKELY_DEFAULT } from './determinacy.js'
import type { Reading } from './goals.js'
import type { Lever } from './levers.js'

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
      : '. Fix that term at a value, and leave one open that bears on the equation.'
  return [...sentences, `The default probability under Q is ${percent(probability)}${remedy}`]
}

function describeMiss(miss: Miss): string {
  const { lever, value, reading } = miss
  const standing = standingAt(lever, value)
  const format = reading.isRate ? percent : amount
  const outcome = `${reading.figure} is ${format(reading.actual)} instead of ${format(reading.target)}`
  const [bound, subject] = [atBound(miss), `${lever.name} for ${lever.opening.year}`]
  return bound
    ? `${capitalised(subject)} stopped at its ${bound} bound (${standing}): ${outcome}.`
    : `The solver did not converge on ${subject}: at ${standing}, ${outcome}. More paths or narrower bounds may help.`
}

function describeParties({ cohorts, shareholders }: Valuation): string {
  const parties = [
    ...cohorts.map(({ contract, npv }) => ({ name: `"${contract.name}"`, npv: mean(npv) })),
    { name: `the ${SHAREHOLDERS}`, npv: mean(shareholders.npv) },
  ].sort((a, b) => Math.abs(b.npv) - Math.abs(a.npv))
  const noticeable = parties.filter(({ npv }) => Math.abs(npv) >= 0.01 * Math.abs(parties[0]?.npv ?? 0))
  const listed = noticeable.slice(0, 4).map(({ name, npv }) => `${npv > 0 ? '+' : ''}${amount(npv)} for ${name}`)
  const others = noticeable.length > listed.length ? `, and less for ${noticeable.length - listed.length} more` : ''
  return `That leaves NPVs of ${listed.join(', ')}${others}.`
}

function describeFreeLevers({ lever }: Miss, terms: YearTerms, open: readonly SolvedTerm[]): string[] {
  const { year, cohort, field } = lever.opening
  const isFixed = (name: string, owner?: string): boolean =>
    !open.some((term) => term.year === year && term.field === name && term.cohort === owner)
  const joiner = terms.joiners.find(({ name }) => name === cohort)
  const other = field === 'guarantee' ? 'participation' : 'guarantee'
  const own = joiner && 'guarantee' in joiner ? [`its ${other} (now ${percent(joiner[other])})`] : []
  const free = [
    ...own,
    ...(['stocks', 'bonds'] as const)
      .filter((share) => isFixed(share))
      .map((share) => `${share} (now ${percent(terms.mix[share])})`),
    ...(isFixed('equity') ? [`the equity paid in (now ${amount(terms.equity ?? 0)})`] : []),
  ]
  return [
    free.length > 0
      ? `Still free to change in ${year}: ${free.join(', ')}.`
      : `Every lever of ${year} is open already; only wider bounds can help.`,
  ]
}

/** Which term stopped where, who is left with how much, and which levers have not been tried. */
export function describeFindings(
  misses: readonly Miss[],
  valuation: Valuation,
  plan: readonly YearTerms[],
  open: readonly SolvedTerm[],
): string[] {
  const [worst] = misses
  const terms = plan.find(({ year }) => year === worst?.lever.opening.year)
  if (worst === undefined || terms === undefined) return []
  return [...misses.map(describeMiss), describeParties(valuation), ...describeFreeLevers(worst, terms, open)]
}
