// When a mean over histories is a finding, and how it is written.
import { estimateDecimals, formatPercentEstimate, moneyStyle, percentDecimals } from '../../common/format.js'
import { sumBy } from '../../common/numbers.js'
import { holdsPolicies, type Roster } from '../../common/parties.js'
import type { Mean, PartySpread } from '../../store/ensembles/figures.js'

/** A solved term leaves an NPV of the solver's tolerance, whose standard error is as small. This share of a stake covers it. */
export const NEGLIGIBLE = 1e-5

/** Whether a mean is more than two standard errors from zero. A single history shows nothing about the mean. */
export function isClear({ value, se }: Mean, negligible = 0): boolean {
  return se !== null && Math.abs(value) > Math.max(2 * se, negligible)
}

/** The amount up to which a party's mean is no finding. Whoever holds no policies is the other side to all who do. */
export function negligibleFor(parties: readonly PartySpread[], roster: Roster): (party: PartySpread) => number {
  const stakes = sumBy(parties, ({ outcome }) => Math.abs(outcome.stake))
  return ({ party, outcome }) => NEGLIGIBLE * (holdsPolicies(roster(party)) ? Math.abs(outcome.stake) : stakes)
}

/** `€1.23 m ± €0.04 m`. An error too small to show is left out. */
export function moneyMean({ value, se }: Mean, currency: string | undefined, signed = false): string {
  const { scale, full, decimals: usual } = moneyStyle([value, se], currency)
  const decimals = Math.min(usual + 1, estimateDecimals({ value: value / scale, se: (se ?? 0) / scale }))
  const error = full(se ?? 0, { decimals })
  return full(value, { decimals, signed }) + (error === full(0, { decimals }) ? '' : ` ± ${error}`)
}

/** `1.25% ± 0.03%`. */
export function percentMean({ value, se }: Mean, signed = false): string {
  const shown = { value, se: se !== null && se >= 5e-7 ? se : 0 }
  return formatPercentEstimate(shown, { signed, decimals: shown.se > 0 ? percentDecimals(shown) : 2 })
}
