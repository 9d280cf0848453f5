import { expect, test } from 'vitest'
import { changesBetween, decisionOf } from '../../src/report/front/decision.js'
import { gainsClause } from '../../src/report/front/gains.js'
import { placesFor } from '../../src/report/page/money.js'
import { columnBlocks } from '../../src/report/page/paper.js'
import { loadScenario } from '../../src/scenario/load.js'

const BOOK = {
  start: 2025,
  market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
  fund: { stocks: 0.15, equity: 500 },
  bonus: {},
  cohorts: [{ joins: '2025..2029', term: 10, premium: 100, guarantee: 0.02 }],
}
const planned = (...plan) => ({ plan })
const extra = { name: 'a.b', term: 5, premium: 10, guarantee: 0 }

test.each([
  [{}, planned({ year: 2028, stocks: 0.05 }), 'stocks cut from 15% to 5% in 2028'],
  [planned({ year: 2028, stocks: 0.05 }), {}, 'stocks raised from 5% to 15% in 2028'],
  [
    planned({ year: 2026, stocks: 0.1 }),
    planned({ year: 2026, stocks: 0.1 }, { year: 2028, stocks: 0.2 }),
    'stocks raised from 10% to 20% in 2028',
  ],
  [{}, planned({ year: '2026..2028', equity: 2e6 }), 'equity paid in raised from €0 to €2 m in 2026 to 2028'],
  [
    {},
    planned({ year: 2027, equity: { defaultProbability: 0.005 } }),
    'equity paid in changed from €0 to default probability 0.5% in 2027',
  ],
  [{}, planned({ year: 2027, bonus: { share: 0.95 } }), "the policyholders' share raised from 90% to 95% in 2027"],
  [
    {},
    planned({ year: 2027, market: { stocks: { volatility: 0.3 } } }),
    'the volatility of stocks raised from 20% to 30% in 2027',
  ],
  [{}, planned({ year: 2027, shock: { stocks: -0.3 } }), 'a shock to stocks of -30% in 2027'],
  [
    {},
    planned({ year: 2027, shareholders: { payout: 0.5 } }),
    'the payout of spare equity raised from 0% to 50% in 2027',
  ],
  [{}, { shareholders: { deficit: 'inject' } }, 'the answer to a deficit changed from default to inject'],
  [{}, { cohorts: [{ ...BOOK.cohorts[0], guarantee: 'fair' }] }, 'the guarantee of 5 cohorts changed from 2% to fair'],
  [{}, { cohorts: [...BOOK.cohorts, extra], seed: 2 }, 'another seed and cohort "a.b" added'],
  [{}, planned({ year: 2028, stocks: 0.15 }), ''],
])('a decision is put into words: %j to %j', async (a, b, words) => {
  const [first, second] = await Promise.all([a, b].map((changes) => loadScenario({ ...BOOK, ...changes })))
  expect(decisionOf(changesBetween(first.scenario, second.scenario), 'EUR')).toBe(words)
})

test.each([
  [[5, -2], 'cohort 2000 gained 5, cohort 2001 lost 2 and the shareholders lost 3'],
  [
    [1, -1, 4, 4, 4, -2],
    '4 cohorts gained 13 in all (mostly those who joined in 2002 to 2004), 2 lost 3 and the shareholders lost 10',
  ],
  [[2, -2, 2, -2, 2, -2, 2], '4 cohorts gained 8 in all, 3 lost 6 and the shareholders lost 2'],
  [
    [-1, 2, 2, 2, 2],
    '4 cohorts gained 8 in all (those who joined in 2001 to 2004), cohort 2000 lost 1 and the shareholders lost 7',
  ],
  [[0, 0], ''],
])('the gains %j make one clause', (values, clause) => {
  const cohorts = values.map((value, index) => ({
    name: `${2000 + index}`,
    kind: 'cohort',
    joins: 2000 + index,
    value,
    se: 0,
  }))
  const theirs = {
    name: 'shareholders',
    kind: 'shareholders',
    joins: null,
    value: -values.reduce((a, b) => a + b),
    se: 0,
  }
  expect(gainsClause([...cohorts, theirs], { by: 'cohort', currency: undefined }, ['gained', 'lost'])).toBe(clause)
})

test('no amount of a column looks like thousands', () => {
  expect([placesFor([9.41], 4), placesFor([94.1, 9.41]), placesFor([0.941], 3)]).toEqual([2, 2, 3])
})

test('a wide table is cut into blocks that repeat its keys, and lose no column', () => {
  expect(columnBlocks([10, 10, 30, 30, 30, 200, 5], 2, 80)).toEqual([
    [0, 1, 2, 3],
    [0, 1, 4],
    [0, 1, 5],
    [0, 1, 6],
  ])
})
