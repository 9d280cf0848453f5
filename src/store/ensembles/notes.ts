import { formatCount, plural, yearSpan } from '../../common/format.js'
import type { HistorySource } from '../../scenario/sets/sources.js'
import type { EnsembleInfo } from './registry.js'

/** How to read each figure, and above all how a defaulted history counts in it. */
export interface EnsembleNotes {
  /** Which histories the figures rest on. */
  coverage: string
  defaults: string
  /** Guarantees, participation, premiums, the mix and equity paid in. */
  terms: string
  equity: string
  unfair: string
  /** On each party's `total` and `causes`. */
  transfers: string
  ranking: string
  presentValues: string
  returns: string
  unevenness: string
}

function origin(source: HistorySource, histories: number): string {
  if (source.kind === 'set') {
    return 'They are the first scenarios of a set, and errors and intervals take them as independent and equally likely.'
  }
  return (
    `They start in each year of the observed series from ${yearSpan(source.first, source.first + histories - 1)}. ` +
    'Their windows overlap, so there are counts and ranges, and no estimate of how likely anything is.'
  )
}

function coverage({ histories, recorded, failed }: EnsembleInfo, checked: boolean, source?: HistorySource): string {
  const waiting = histories - recorded - failed
  const sentences = [
    recorded === histories
      ? `The figures rest on ${source ? plural(recorded, 'history', 'histories') : `${plural(recorded, 'history', 'independent histories')} under the real-world measure`}.`
      : `The figures rest on the ${formatCount(recorded)} of ${plural(histories, 'history', 'histories')} recorded.`,
    source && origin(source, histories),
    waiting > 0 && `${plural(waiting, 'is', 'are')} still to come.`,
    failed > 0 && `${formatCount(failed)} failed and count nowhere, which may bias every figure.`,
    recorded === 1 && source?.kind !== 'starts' && 'One history gives no standard error.',
    !checked &&
      'At this size their tables were not checked against the events or the head hash; "cliquet verify" does that.',
  ]
  return sentences.filter(Boolean).join(' ')
}

export function notesOn(info: EnsembleInfo, checked: boolean, source?: HistorySource): EnsembleNotes {
  return {
    coverage: coverage(info, checked, source),
    defaults:
      'A history ends with its default. Each default frequency is a share of all histories, not of those still ' +
      (source?.kind === 'starts' ? 'solvent.' : "solvent, and has Wilson's 95% confidence interval."),
    terms:
      'Terms, the mix and equity paid in are those of the histories that reached the year: one that defaulted ' +
      'earlier has no onboarding, and is left out. Each history values on its own random paths, so solved terms ' +
      'vary a little even in the first year.',
    equity: "Equity at the year's end counts every history: a defaulted one as 0, from the year of its default on.",
    unfair:
      'The share with no fair terms counts onboardings that had an open term. A defaulted history counts up to the ' +
      'year of its default.',
    transfers:
      "Transfers are sums over each history, divided by the fund's growth since the start. Every history counts: a " +
      'defaulted one with its losses, and with 0 for the cohorts that never joined. So the means add up to zero. ' +
      'They measure no subsidy, because the histories in which the fund did worst weigh most; present values do not.',
    ranking:
      "Histories are ranked from the insurer's side. Defaults are worst, the largest shortfall first; the rest " +
      "follow by the shareholders' total transfer, the lowest first. Both are in the money of the start.",
    presentValues:
      'Present values are transfers discounted at cash to the start. Every history counts, with 0 for a cohort that ' +
      'never joined, so the means add up to zero. The decided part is what terms and decisions moved, at the market ' +
      'prices of their dates. The rest is the reward or price of bearing risk, and any gap between the actual and ' +
      'pricing beliefs or change of assumptions. The two mean different things, and should not be added.',
    returns:
      "A realised return is the annual rate at which a cohort's payments bought its benefits, and the fund's is the " +
      'same with no transfer. Both are means over the histories in which it ended, at maturity or in a default. ' +
      'A steadier return has the higher mean even on fair terms, so a gap between the two is no subsidy.',
    unevenness:
      "Unevenness is the standard deviation, within one history, of the generations' transfers as shares of their " +
      'stakes. It is 0 when all gained or lost the same share. Decided unevenness counts only terms and decisions.',
  }
}
