// The first page of an ensemble's report, of two ensembles', and of a ranking.
import { plainText, plural, yearSpan } from '../../common/format.js'
import { at, sumBy } from '../../common/numbers.js'
import { clearParties } from '../../review/ensembles/fortunes.js'
import { negligibleFor, percentMean } from '../../review/ensembles/means.js'
import type { EnsembleDiff } from '../../review/ensembles/operations.js'
import type { EnsembleRanking } from '../../review/ensembles/ranking.js'
import { DOMINATED } from '../../review/ensembles/ranking-words.js'
import { premiumCaveat } from '../../review/ensembles/risk-premium.js'
import { rosterOfEnsemble } from '../../review/ensembles/roster.js'
import { listCohorts } from '../../scenario/entries.js'
import { scenarioWithDefaults } from '../../scenario/stored.js'
import type { Criterion, EnsembleResults } from '../../store/ensembles/results.js'
import type { Answer, Front, Gain, KeyFigure } from '../page/data.js'
import { assumedIn } from './assumed.js'
import { gainsClause, withoutRounding } from './gains.js'
import { changeFigures, decisionSentence, gainChanges } from './run-front.js'

export interface Summed {
  results: EnsembleResults
  answer: Answer
  title: string | undefined
}

const YARDSTICK =
  'A gain is what terms and decisions moved, as a present value. The reward or price of bearing risk is not in it.'

function meanGains(results: EnsembleResults): Gain[] {
  const roster = rosterOfEnsemble(results)
  const negligible = negligibleFor(results.parties, roster)
  const joining = new Map(listCohorts(results.scenario).map(({ name, joins }) => [name, joins]))
  const first = (party: string): string =>
    results.generations?.list.find(({ name }) => name === party)?.cohorts[0] ?? party
  return results.parties.flatMap((each) => {
    const { value, se } = each.presentValue.decided.mean
    const gain = { ...roster(each.party), value, se: se ?? 0, joins: joining.get(first(each.party)) ?? null }
    return withoutRounding([gain], negligible(each))
  })
}

const yardstick = (...all: EnsembleResults[]): string =>
  `${YARDSTICK} ${premiumCaveat(...all.map(({ scenario }) => scenario))}`

function assumed(results: EnsembleResults): Front['assumed'] {
  const { recorded, starts, startYear, lastYear, scenario, currency } = results
  const history = starts
    ? `${plural(recorded, 'start')} in one observed series, from ${yearSpan(starts.first, starts.last)}. They overlap, so they are no sample.`
    : `${plural(recorded, 'history', 'histories')} of ${yearSpan(startYear, lastYear)}.`
  return assumedIn(scenarioWithDefaults(scenario), history, currency)
}

export function ensembleFront({ results, answer, title }: Summed): Front {
  const { recorded, generations, currency, starts } = results
  // Rolling starts are told by counts and ranges. A chart of their means would pass for an estimate.
  const gains = starts ? [] : meanGains(results)
  const about = `The mean over ${plural(recorded, 'history', 'histories')} of what terms and decisions moved`
  const moved = gainsClause(gains, { by: generations?.by ?? 'cohort', currency }, ['gained', 'lost'])
  const isClear = clearParties(results.parties, rosterOfEnsemble(results), 'decided').length > 0
  const finding = isClear ? `On average ${moved}.` : 'On average no party clearly gained or lost.'
  return {
    title: title ?? results.ensemble,
    ...{ tone: answer.tone, figures: answer.figures, basis: answer.basis },
    headline: recorded > 1 && !starts ? `${answer.headline} ${finding}` : answer.headline,
    ...(gains.length > 0 && { yardstick: yardstick(results) }),
    chart: gains.length > 0 ? { title: 'Who gained, and who lost', about, year: results.startYear, gains } : null,
    assumed: recorded > 0 ? assumed(results) : [],
  }
}

function mostEven({ rules }: EnsembleRanking, criterion: Criterion, label: string): KeyFigure {
  const best = rules.find(({ bestIn }) => bestIn.includes(criterion))
  const mean = best?.figures[criterion]
  return best && mean
    ? { label, value: plainText(best.ensemble), detail: `an unevenness of ${percentMean(mean)}` }
    : { label, value: 'None clearly', detail: 'no rule leads by two standard errors' }
}

export function rankingFront(first: Summed, ranking: EnsembleRanking): Front {
  const { rules, sentences } = ranking
  const figures = [
    mostEven(ranking, 'decidedUnevenness', 'Most even in terms and decisions'),
    mostEven(ranking, 'unevenness', 'Most even over all causes'),
  ]
  const name = `“${plainText(first.results.ensemble)}”`
  return {
    title: first.title ?? `${first.results.ensemble} against ${plural(rules.length - 1, 'other rule')}`,
    ...{ tone: 'open', headline: at(sentences, 0), figures: first.results.starts ? [] : figures, chart: null },
    yardstick: DOMINATED,
    assumed: first.results.recorded > 0 ? assumed(first.results) : [],
    basis: `The assumptions are those of ${name}. ${first.answer.basis}`,
  }
}

export function ensemblesFront(first: Summed, second: Summed, { parties, currency }: EnsembleDiff): Front {
  const [a, b] = [first.results, second.results]
  const paired = new Map(parties.map(({ party, presentValue }) => [party, presentValue.decided.difference?.se]))
  const rounding = 1e-9 * sumBy(a.parties, ({ outcome }) => Math.abs(outcome.stake))
  const changes = withoutRounding(
    gainChanges(meanGains(a), meanGains(b)).map((change) => ({ ...change, se: paired.get(change.name) ?? change.se })),
    rounding,
  )
  const wording = { by: a.generations?.by ?? 'cohort', currency }
  const moved = gainsClause(changes, wording, ['came out ahead by', 'fell behind by'])
  const [from, to] = [a, b].map(({ ensemble }) => `“${plainText(ensemble)}”`)
  const isEmpty = a.recorded === 0 || b.recorded === 0
  const failures = [first, second].flatMap(({ results, answer }) =>
    answer.figures
      .slice(0, 1)
      .map((figure) => ({ ...figure, label: `${figure.label}: ${plainText(results.ensemble)}` })),
  )
  const about = `The mean gain in ${to} less that in ${from}`
  return {
    title: first.title ?? `${a.ensemble} against ${b.ensemble}`,
    tone: 'open',
    decision: decisionSentence(
      [a.ensemble, b.ensemble],
      [scenarioWithDefaults(a.scenario), scenarioWithDefaults(b.scenario)],
      currency,
    ),
    headline: isEmpty ? 'One of the two has no history yet.' : `On average, ${moved || "no party's gain changed"}.`,
    yardstick: yardstick(a, b),
    figures: isEmpty ? [] : [...changeFigures(changes, currency), ...failures],
    chart: isEmpty ? null : { title: 'Who is better off, and who worse', about, year: a.startYear, gains: changes },
    assumed: isEmpty ? [] : assumed(a),
    basis: `The assumptions are those of ${from}. ${first.answer.basis}`,
  }
}
