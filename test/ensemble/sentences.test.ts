import { expect, test } from 'vitest'
import { rosterOf } from '../../src/common/parties.js'
import { ensembleSentences } from '../../src/review/ensembles/sentences.js'

const spread = (value, se) => ({ mean: { value, se } })

function party(name, market, defaults, se) {
  const causes = { market: spread(market, se), default: spread(defaults, se) }
  return { party: name, total: spread(market + defaults, se), causes }
}

function onTransfers(parties, cohort = null) {
  const defaultFrequency = { count: 0, of: 100, value: 0, low: 0, high: 0.037 }
  const findings = {
    defaultFrequency,
    unfair: { count: 0, of: 0 },
    causes: ['market', 'default'],
    parties,
    scenario: { plan: [] },
  }
  return ensembleSentences(findings, rosterOf([]), cohort).slice(1)
}

test('the largest clear loss and gain are named, with the cause that pulled their way', () => {
  const parties = [party('a', 5, -9, 1), party('b', -3, 0, 1), party('noisy', -50, 0, 30), party('c', 8, -1, 1)]
  expect(onTransfers([...parties, party('shareholders', 40, 10, 2)])).toEqual([
    'On average cohort a lost most, 4 ± 1, chiefly through the default.',
    'On average cohort c gained 7 ± 1, chiefly through market moves.',
    'On average the shareholders gained 50 ± 2, chiefly through market moves.',
  ])
})

test('noise and rounding error are no finding, and one cohort does not speak for all', () => {
  expect(onTransfers([party('a', 1, 0, 1), party('b', 1e-13, 0, 0)])).toEqual([
    'The mean transfer of every party is within two standard errors of zero.',
  ])
  expect(onTransfers([party('a', 1, 0, 1)], 'a')).toEqual([
    'The mean transfer of cohort a is within two standard errors of zero.',
  ])
})

test('where the shareholders cover deficits, it tells how often they had to, and not that nobody defaulted', () => {
  const scenario = { shareholders: { deficit: 'inject' }, plan: [] }
  const findings = { defaultFrequency: { count: 0, of: 8 }, unfair: { count: 0, of: 0 }, causes: [], parties: [] }
  const [first] = ensembleSentences({ ...findings, scenario, injected: 2 }, rosterOf([]))
  expect(first).toBe('The shareholders had to cover a deficit in 2 of 8 histories: 25.00%.')
})
