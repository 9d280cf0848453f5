import { InputError } from '../common/errors.js'
import { range } from '../common/numbers.js'
import { execute } from '../portfolio/decide.js'
import type { SolvedTerm } from '../portfolio/events.js'
import type { YearTerms } from '../portfolio/onboard.js'
import type { Portfolio } from '../portfolio/state.js'
import { asPercent } from '../scenario/fields.js'
import { isOpen, type OpenField, type OpenTerm, openTermsOf } from '../scenario/open-term.js'
import { type Contract, type Offer, timelineOf } from '../scenario/timeline.js'
import type { Business } from '../valuation/job/business.js'

/** A term that the scenario leaves open, and where it stands. */
export interface Opening extends Omit<SolvedTerm, 'value'> {
  term: OpenTerm
}

export function isPlanned({ scenario }: Portfolio): boolean {
  return scenario.valuation.newBusiness === 'planned'
}

export function joinersIn({ scenario }: Portfolio, year: number): Offer[] {
  return timelineOf(scenario).offers.filter(({ joins }) => joins === year)
}

/** Whether the year has a step 2 to record: a plan step or a joiner. */
export function hasOnboarding(state: Portfolio, year: number): boolean {
  return timelineOf(state.scenario).steps.has(year) || joinersIn(state, year).length > 0
}

/** This year, and with `planned` every later one that has a step 2. */
export function yearsInView(state: Portfolio): number[] {
  const later = isPlanned(state) ? range(state.year + 1, timelineOf(state.scenario).end - 1) : []
  return [state.year, ...later.filter((year) => hasOnboarding(state, year))]
}

export function openingsIn(state: Portfolio, year: number): Opening[] {
  return [
    ...joinersIn(state, year).flatMap((offer) =>
      openTermsOf(offer).map((open) => ({ year, ...open, cohort: offer.name })),
    ),
    ...openTermsOf(timelineOf(state.scenario).steps.get(year)).map((open) => ({ year, ...open })),
  ]
}

/** Step 2 of every year in view, with the open terms filled in. */
export function fillTerms(state: Portfolio, solved: readonly SolvedTerm[]): YearTerms[] {
  let { mix } = state
  return yearsInView(state).map((year) => {
    const step = timelineOf(state.scenario).steps.get(year)
    const fill = (field: OpenField, given: number | OpenTerm | undefined, cohort?: string): number | undefined => {
      if (!isOpen(given)) return given
      const found = solved.find((term) => term.year === year && term.field === field && term.cohort === cohort)
      if (found === undefined) throw new RangeError(`the ${field} of ${year} has not been solved`)
      return found.value
    }
    mix = { stocks: fill('stocks', step?.stocks) ?? mix.stocks, bonds: fill('bonds', step?.bonds) ?? mix.bonds }
    const joiners = joinersIn(state, year).map((offer) => {
      const filled = openTermsOf(offer).map(({ field, term }) => [field, fill(field, term, offer.name)])
      return { ...offer, ...Object.fromEntries(filled) } as Contract
    })
    return { year, mix, equity: fill('equity', step?.equity), joiners }
  })
}

/** A fixed share can meet one that was solved earlier, which no check of the scenario could foresee. */
export function checkMix({ year, mix: { stocks, bonds } }: YearTerms): void {
  if (stocks + bonds <= 1 + 1e-12) return
  const message = `in ${year} stocks (${asPercent(stocks)}) and bonds (${asPercent(bonds)}) add up to more than 100%`
  throw new InputError({
    field: 'plan',
    message: `${message}; one of them was solved earlier, so set both for that year`,
  })
}

/** The business as it would stand after today's step 2, with the later ones in view. */
export function businessWith(state: Portfolio, [today, ...later]: readonly YearTerms[]): Business {
  return { state: today ? execute(state, { type: 'Onboard', terms: today }).state : state, later }
}
