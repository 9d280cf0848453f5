import { expect, test } from 'vitest'
import { rosterOf } from '../../src/common/parties.js'
import { hasRiskPremium } from '../../src/review/ensembles/risk-premium.js'
import { ensembleSentences } from '../../src/review/ensembles/sentences.js'
import { loadScenario } from '../../src/scenario/load.js'
import { CLOSED } from './books.js'

const spread = (value, se) => ({ mean: { value, se } })

function party(name, [onboarding, mix], market, se, outcome = {}) {
  const causes = { onboarding: spread(onboarding, se), 'asset-mix': spread(mix, se), market: spread(market, se) }
  const presentValue = { decided: spread(onboarding + mix, se), rest: spread(market, se), causes }
  return { party: name, tookPart: 100, presentValue, outcome: { stake: 1000, ended: 0, irr: null, ...outcome } }
}

const scenarioWith = async (stocks, more = {}) => {
  const market = { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2, ...stocks } }
  return (await loadScenario({ ...CLOSED, market, ...more })).scenario
}
const [neutral, rewarded] = [await scenarioWith({}), await scenarioWith({ drift: 0.08 })]

function onTransfers(parties, cohort = null, scenario = neutral) {
  const defaultFrequency = { count: 0, of: 100, value: 0, low: 0, high: 0.037 }
  const findings = { defaultFrequency, unfair: { count: 0, of: 0 }, parties, scenario, recorded: 100, unevenness: null }
  return ensembleSentences(findings, rosterOf([]), cohort).slice(1)
}

test('what was decided leads, with the cause that pulled its way, and the rest is never added to it', () => {
  const parties = [
    party('a', [5, -9], 70, 1),
    party('b', [-3, 0], 0, 1),
    party('noisy', [-50, 0], 0, 30),
    party('c', [8, -1], 0, 1),
  ]
  expect(onTransfers([...parties, party('shareholders', [40, 10], -70, 2)])).toEqual([
    'On average, terms and decisions cost cohort a most, 4 ± 1 in present value, chiefly through changes of asset mix.',
    'On average, terms and decisions gave cohort c 7 ± 1 in present value, chiefly through onboarding.',
    'On average, terms and decisions gave the shareholders 50 ± 2 in present value, chiefly through onboarding.',
    'These histories carry no risk premium, so the decided part is a subsidy.',
    expect.stringMatching(
      /^The rest is the reward or price .* \+70 ± 1 for cohort a and -70 ± 2 for the shareholders\.$/,
    ),
  ])
  expect(onTransfers(parties, 'c', rewarded)[1]).toMatch(/depends on that premium, even in sign/)
})

test("noise and a solver's tolerance are no finding, and one cohort does not speak for all", () => {
  const parties = [party('a', [1, 0], 0, 1), party('b', [1e-6, 0], 0, 1e-9)]
  expect(onTransfers(parties)[0]).toMatch(/moved nothing to or from any party/)
  expect(onTransfers([...parties, party('c', [9, 0], 0, 1)], 'a')[0]).toMatch(/moved nothing to or from cohort a/)
})

test('a return that rests only on the histories that ended early is no headline', () => {
  const returns = { irr: { value: 0.02, se: 0.001 }, fundIrr: { value: 0.03, se: 0.001 } }
  const told = (ended) => onTransfers([party('a', [0, 0], 0, 1, { ...returns, ended })]).at(-1)
  expect(told(100)).toBe("The mean realised return was 2.00% ± 0.10% a year for cohort a (the fund's: 3.00%).")
  expect(told(7)).not.toMatch(/realised/)
})

test('a risk premium is found wherever the scenario has one', async () => {
  const later = { plan: [{ year: 2026, market: { stocks: { riskPrice: 0.2 } } }] }
  const scenarios = [
    neutral,
    await scenarioWith({ drift: 0.03 }),
    rewarded,
    await scenarioWith({}, later),
    (await loadScenario(CLOSED)).scenario,
  ]
  expect(scenarios.map(hasRiskPremium)).toEqual([false, false, true, true, true])
})

test('where the shareholders cover deficits, it tells how often they had to, and not that nobody defaulted', () => {
  const scenario = { shareholders: { deficit: 'inject' }, plan: [] }
  const findings = {
    defaultFrequency: { count: 0, of: 8 },
    unfair: { count: 0, of: 0 },
    parties: [],
    recorded: 8,
    unevenness: null,
  }
  const [first] = ensembleSentences({ ...findings, scenario, injected: 2 }, rosterOf([]))
  expect(first).toBe('The shareholders had to cover a deficit in 2 of 8 histories: 25.00%.')
})
