import { formatCount, formatPercent, plainText, plural, yearSpan } from '../common/format.js'
import { partyTitle } from '../common/parties.js'
import { clearParties } from '../review/ensembles/fortunes.js'
import { moneyMean } from '../review/ensembles/means.js'
import { rosterOfEnsemble } from '../review/ensembles/roster.js'
import { coveredDeficits, ensembleSentences, intervalOf } from '../review/ensembles/sentences.js'
import { defaultedStarts, rangeOf } from '../review/ensembles/starts.js'
import { listCohorts } from '../scenario/entries.js'
import type { EnsembleResults } from '../store/ensembles/results.js'
import { startingPaths } from '../valuation/precision.js'
import type { Answer, Ensemble, KeyFigure, Provenance } from './page/data.js'
import { createdOn, outline, provenanceFrom } from './provenance.js'

function partyFigure(results: EnsembleResults, side: 1 | -1): KeyFigure {
  const { parties, currency } = results
  const roster = rosterOfEnsemble(results)
  const [extreme] = parties.toSorted((a, b) => side * (b.presentValue.total.p50 - a.presentValue.total.p50))
  if (results.starts && extreme) {
    const detail = `${rangeOf(extreme)} over the middle 90% of the starts`
    return {
      label: `${side > 0 ? 'Highest' : 'Lowest'} median transfer`,
      value: partyTitle(roster(extreme.party)),
      detail,
    }
  }
  const label = side > 0 ? 'Gained most by decisions' : 'Lost most by decisions'
  const most = clearParties(parties, roster, 'decided').at(side > 0 ? -1 : 0)
  if (most === undefined || side * most.presentValue.decided.mean.value < 0)
    return { label, value: 'None clearly', detail: 'no such mean is two standard errors from zero' }
  const { value, se } = most.presentValue.decided.mean
  const detail = `${moneyMean({ value: Math.abs(value), se }, currency)} in mean present value`
  return { label, value: partyTitle(roster(most.party)), detail }
}

function unfairFigure({ unfair: { count, of, share } }: EnsembleResults): KeyFigure {
  const label = 'No fair terms'
  if (share === null) return { label, value: 'Not sought', detail: 'no term was left open' }
  return {
    label,
    value: formatPercent(share),
    detail: `${formatCount(count)} of ${plural(of, 'onboarding')} with an open term`,
  }
}

function answerOf(results: EnsembleResults): Answer {
  const { defaultFrequency: frequency, notes, startYear, lastYear, starts, injected = 0 } = results
  if (frequency === null) {
    return { tone: 'open', headline: 'No history is recorded yet.', figures: [], sentences: [], basis: notes.coverage }
  }
  const inHistories = (count: number): string =>
    `${count === 0 ? 'none' : formatCount(count)} of ${plural(frequency.of, 'history', 'histories')}`
  const span = `${results.status === 'incomplete' ? ' so far' : ''}, ${lastYear > startYear ? 'from' : 'in'} ${yearSpan(startYear, lastYear)}`
  const isCovered = coveredDeficits(results)
  const interval = starts
    ? `of the starts from ${yearSpan(starts.first, starts.last)}`
    : `95% confidence interval: ${intervalOf(frequency)}`
  return {
    // Whether a frequency is good or bad is for the reader to say.
    tone: 'open',
    headline: isCovered
      ? `The shareholders had to cover a deficit in ${inHistories(injected)}${span}.`
      : starts
        ? defaultedStarts(starts, frequency.of)
        : `The insurer defaulted in ${inHistories(frequency.count)}${span}.`,
    figures: [
      isCovered
        ? {
            label: 'Histories with an injection',
            value: formatPercent(injected / frequency.of),
            detail: 'the shareholders cover every deficit, so there is no default',
          }
        : { label: 'Default frequency', value: formatPercent(frequency.value), detail: interval },
      unfairFigure(results),
      partyFigure(results, 1),
      partyFigure(results, -1),
    ],
    sentences: [...ensembleSentences(results, rosterOfEnsemble(results)), notes.coverage],
    basis:
      "Gains and losses are measured against what each party's own money would have earned in the fund, and " +
      `discounted at cash to the start of ${startYear}.${starts ? '' : ' A figure after ± is one standard error.'}`,
  }
}

function provenanceOf(results: EnsembleResults): Provenance {
  const { scenario, histories, recorded, failed } = results
  const { precision } = scenario.valuation
  const facts = {
    Ensemble: results.ensemble,
    Histories: `${formatCount(recorded)} of ${formatCount(histories)} recorded${failed > 0 ? `, ${formatCount(failed)} failed` : ''}`,
    Scenario: outline(scenario),
    Seed: results.seed,
    Paths:
      precision === undefined
        ? `${formatCount(startingPaths(scenario))} for each valuation`
        : `As many as a precision of ${formatPercent(precision)} needs`,
    'Engine version': results.engineVersion,
    Created: createdOn(results),
  }
  const hashes = { 'Scenario hash': results.scenarioHash, 'Hash of all heads': results.headHash }
  return provenanceFrom({ facts, hashes, inputs: results.inputs, scenario })
}

/** All that a page shows of an ensemble. It does not grow with the number of histories. */
export function ensembleData(results: EnsembleResults): Ensemble {
  const { ensemble, scenario, defaultsByYear, fans, unfair, causes, parties, ranked, failed, failures, notes } = results
  return {
    name: ensemble,
    answer: answerOf(results),
    provenance: provenanceOf(results),
    roster: parties.map(({ party }) => party).map(rosterOfEnsemble(results)),
    cohorts: listCohorts(scenario)
      .toSorted((a, b) => a.joins - b.joins)
      .map(({ name, entry }) => ({ cohort: name, product: entry.product })),
    failures: failures.map((failure) => ({ ...failure, error: plainText(failure.error) })),
    starts: results.starts,
    isCovered: coveredDeficits(results),
    solvency: results.solvency ?? [],
    ...{ defaultsByYear, fans, unfair, causes, parties, ranked, failed, notes },
  }
}
