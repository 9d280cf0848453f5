// The findings of rolling starts: what happened in them, and no more.
import { formatAmount, formatCount, listOf, plural, yearSpan } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { holdsPolicies, partyPhrase, type Roster } from '../../common/parties.js'
import type { PartySpread } from '../../store/ensembles/figures.js'
import type { RollingStarts } from '../../store/ensembles/starts.js'

/** The year of the series in which a history starts. */
export function startOf({ first }: RollingStarts, run: string): number {
  return first + Number(run.slice(run.lastIndexOf('/') + 1)) - 1
}

/** `1929 to 1931 and 1937`. */
function spans(years: readonly number[]): string {
  const begins = years.filter((year, index) => years[index - 1] !== year - 1)
  const ends = years.filter((year, index) => years[index + 1] !== year + 1)
  return listOf(
    begins.map((year, index) => yearSpan(year, at(ends, index))),
    20,
  )
}

export function defaultedStarts({ defaulted }: RollingStarts, recorded: number): string {
  const often = `${defaulted.length === 0 ? 'none' : formatCount(defaulted.length)} of ${plural(recorded, 'start')}`
  return `The insurer defaulted in ${often}${defaulted.length > 0 ? `: ${spans(defaulted)}` : ''}.`
}

/** `-12.5 to +40.1`, from the 5% quantile of its present value to the 95%. */
export function rangeOf({ presentValue: { total } }: PartySpread): string {
  return [total.p05, total.p95].map((end) => formatAmount(end, { signed: true })).join(' to ')
}

/** Of the cohorts with the lowest and the highest median, and of every other party. */
export function transferRanges(parties: readonly PartySpread[], roster: Roster): string[] {
  const cohorts = parties
    .filter(({ party }) => holdsPolicies(roster(party)))
    .sort((a, b) => a.presentValue.total.p50 - b.presentValue.total.p50)
  const others = parties.filter((each) => !cohorts.includes(each))
  return [...new Set([...cohorts.slice(0, 1), ...cohorts.slice(-1), ...others])].map(
    (each) =>
      `The transfer of ${partyPhrase(roster(each.party))}, discounted at cash, ranged from ${rangeOf(each)} over the middle 90% of the ` +
      `starts, with a median of ${formatAmount(each.presentValue.total.p50, { signed: true })}.`,
  )
}
