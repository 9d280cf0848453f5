// The first page of an ensemble's report, and of two ensembles'.
import { plainText, plural, yearSpan } from '../../common/format.js'
import { sumBy } from '../../common/numbers.js'
import { rosterOfEnsemble } from '../../review/ensembles/roster.js'
import { listCohorts } from '../../scenario/entries.js'
import { scenarioWithDefaults } from '../../scenario/stored.js'
import type { EnsembleResults } from '../../store/ensembles/results.js'
import type { Answer, Front, Gain } from '../page/data.js'
import { assumedIn } from './assumed.js'
import { gainsClause, withoutRounding } from './gains.js'
import { changeFigures, decisionSentence, gainChanges } from './run-front.js'

export interface Summed {
  results: EnsembleResults
  answer: Answer
  title: string | undefined
}

function roundingOf({ scenario, parties }: EnsembleResults): number {
  return 1e-9 * (1 + Math.abs(scenario.fund.equity) + sumBy(parties, ({ total }) => Math.abs(total.mean.value)))
}

function meanGains(results: EnsembleResults): Gain[] {
  const roster = rosterOfEnsemble(results)
  const joining = new Map(listCohorts(results.scenario).map(({ name, joins }) => [name, joins]))
  const first = (party: string): string =>
    results.generations?.list.find(({ name }) => name === party)?.cohorts[0] ?? party
  const gains = results.parties.map(({ party, total: { mean } }) => ({
    ...roster(party),
    ...{ value: mean.value, se: mean.se ?? 0, joins: joining.get(first(party)) ?? null },
  }))
  return withoutRounding(gains, roundingOf(results))
}

function assumed(results: EnsembleResults): Front['assumed'] {
  const { recorded, starts, startYear, lastYear, scenario, currency } = results
  const history = starts
    ? `${plural(recorded, 'start')} in one observed series, from ${yearSpan(starts.first, starts.last)}. They overlap, so they are no sample.`
    : `${plural(recorded, 'history', 'histories')} of ${yearSpan(startYear, lastYear)}.`
  return assumedIn(scenarioWithDefaults(scenario), history, currency)
}

export function ensembleFront({ results, answer, title }: Summed): Front {
  const gains = meanGains(results)
  const about = `The mean over ${plural(results.recorded, 'history', 'histories')}`
  return {
    title: title ?? results.ensemble,
    ...{ tone: answer.tone, headline: answer.headline, figures: answer.figures, basis: answer.basis },
    chart: gains.length > 0 ? { title: 'Who gained, and who lost', about, year: results.startYear, gains } : null,
    assumed: results.recorded > 0 ? assumed(results) : [],
  }
}

export function ensemblesFront(first: Summed, second: Summed, currency: string | undefined): Front {
  const [a, b] = [first.results, second.results]
  const rounding = roundingOf(a) + roundingOf(b)
  const changes = withoutRounding(gainChanges(meanGains(a), meanGains(b)), rounding)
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
    figures: isEmpty ? [] : [...changeFigures(changes, currency), ...failures],
    chart: isEmpty ? null : { title: 'Who is better off, and who worse', about, year: a.startYear, gains: changes },
    assumed: isEmpty ? [] : assumed(a),
    basis: `The assumptions are those of ${from}. ${first.answer.basis}`,
  }
}
