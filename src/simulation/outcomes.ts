// Where a recorded year's outcomes come from: a draw under P, an average, or observation.
import seedrandom from 'seedrandom'
import { InputError } from '../common/errors.js'
import { continuousShortRate, matchRate } from '../market/term-structure.js'
import { logFrailty } from '../mortality/gamma.js'
import type { Crediting } from '../portfolio/credit.js'
import { expectedMortality, exposures, type MortalityOutcome } from '../portfolio/experience.js'
import { closingMarket, type MarketOutcome } from '../portfolio/invest.js'
import type { Portfolio } from '../portfolio/state.js'
import { belowGuarantee } from '../scenario/checks/cohort-series.js'
import { asPercent } from '../scenario/fields.js'
import { type ObservedYear, seriesOf } from '../scenario/history-schema.js'
import { isOpen } from '../scenario/open-term.js'
import { drawnHistory, timelineOf } from '../scenario/timeline.js'
import { averageYear } from '../valuation/average-year.js'
import { drawDeaths, drawMarketYear, normalScore } from '../valuation/one-path.js'
import { streamSeed } from '../valuation/streams.js'
import type { Effort } from '../valuation/threads.js'

export interface Outcomes {
  market: MarketOutcome
  /** What was observed, or averaged, in place of the model's own crediting. */
  crediting: Crediting
  mortality: MortalityOutcome
  /** Policies, where they were observed. */
  surrenders: ReadonlyMap<string, number>
}

/** Whether the scenario says what happens in this year. */
export function hasOutcomes({ scenario, year }: Pick<Portfolio, 'scenario' | 'year'>): boolean {
  return drawnHistory(scenario) !== undefined || timelineOf(scenario).observed.has(year)
}

/** The outcomes of the year under way, for a state after its step 2. */
export async function outcomesOf(state: Portfolio, paths: number, effort: Effort): Promise<Outcomes> {
  const row = timelineOf(state.scenario).observed.get(state.year)
  if (row) return observe(state, row)
  if (drawnHistory(state.scenario) === 'simulated') return simulate(state)
  const { market, credited } = await averageYear(state, paths, effort)
  const mortality = expectedMortality(state, state.beliefs.actual)
  return { market, crediting: { credited }, mortality, surrenders: new Map() }
}

function uniforms(seed: string): () => number {
  const generator = seedrandom.alea(seed)
  // Away from 0 and 1, where a quantile is infinite.
  return () => 2 ** -40 + generator.double() * (1 - 2 ** -39)
}

function simulate(state: Portfolio): Outcomes {
  const { seed } = state.scenario
  const drawFrailty = (): number =>
    Math.exp(logFrailty(state.beliefs.actual, normalScore(uniforms(streamSeed(seed, 'frailty'))())))
  const frailty = state.frailty ?? Math.max(1e-300, drawFrailty())
  const deaths = exposures(state).map(({ cohort, lives, hazard }) => {
    const uniform = uniforms(streamSeed(seed, 'deaths', state.year, cohort))()
    return [cohort, drawDeaths(lives, frailty * hazard, uniform)] as const
  })
  return {
    market: drawMarketYear(state, uniforms(streamSeed(seed, 'market', state.year))),
    crediting: {},
    surrenders: new Map(),
    mortality: { deaths: new Map(deaths), frailty, drawn: true },
  }
}

function observe(state: Portfolio, row: ObservedYear): Outcomes {
  const { market, year } = state
  const refuse = (key: string, message: string): never => {
    throw new InputError({ field: `history, year ${year}, ${key}`, message })
  }
  const x = row.curve ? 0 : row.rate === undefined ? market.x : matchRate(market, year + 1, row.rate, row.term)
  if (market.rates.model === 'cir' && x < 0) {
    refuse(
      'rate',
      `${asPercent(row.rate ?? x)} needs a short rate below 0, which CIR does not have; use vasicek or hull-white`,
    )
  }
  if (row.stocks === undefined && row.fund === undefined && state.mix.stocks > 0) {
    refuse('stocks', 'the fund holds stocks, so this year needs `stocks` or `fund`')
  }
  const given = seriesOf(row, 'deaths')
  for (const { cohort, lives } of exposures(state)) {
    const deaths = given.get(cohort) ?? 0
    if (deaths > lives * (1 + 1e-12)) refuse(`deaths:${cohort}`, `${deaths} deaths, but only ${lives} lives are left`)
  }
  const expected = expectedMortality(state, state.beliefs.actual)
  const [deaths, surrenders] = [new Map([...expected.deaths, ...given]), seriesOf(row, 'surrenders')]
  for (const { contract, lives } of state.cohorts) {
    const [leaving = 0, survivors] = [surrenders.get(contract.name), lives - (deaths.get(contract.name) ?? 0)]
    if (leaving > survivors + 1e-12 * lives) {
      refuse(`surrenders:${contract.name}`, `${leaving} surrenders, but only ${survivors} policies survive the year`)
    }
  }
  const credited = seriesOf(row, 'credited')
  // A guarantee that the scenario gives was checked with it. One that was solved is known only now.
  const solved = new Set(
    timelineOf(state.scenario).offers.flatMap((offer) =>
      'guarantee' in offer && isOpen(offer.guarantee) ? [offer.name] : [],
    ),
  )
  for (const { contract } of state.cohorts) {
    const rate = solved.has(contract.name) ? credited.get(contract.name) : undefined
    const fault = rate !== undefined && 'guarantee' in contract && belowGuarantee(rate, contract, contract.name, year)
    if (fault) refuse(`credited:${contract.name}`, `${fault}; that guarantee was solved as fair`)
  }
  const { curve, stocks = null, bonds, fund } = row
  const closing = closingMarket(state, { x, curve })
  const meanRate = (continuousShortRate(market, year) + continuousShortRate(closing, year + 1)) / 2
  return {
    market: { x, curve, cash: row.cash ?? Math.expm1(meanRate), stocks, bonds, fund },
    crediting: { credited, declared: row.declared, bookReturn: row.bookReturn },
    mortality: { ...expected, deaths },
    surrenders,
  }
}
