import { expect, test } from 'vitest'
import { rankingOf } from '../../src/review/ensembles/ranking.js'
import { loadScenario } from '../../src/scenario/load.js'
import { CLOSED } from './books.js'

const { scenario } = await loadScenario(CLOSED)
const LUCK = [0.3, -0.2, 0.1, -0.4, 0.2, 0]

/** Every figure has the same luck, which a paired error leaves out. `shifts` are added to it. */
function rule(ensemble, shifts = {}, more = {}) {
  const scores = LUCK.map((luck, index) => {
    const figure = (name) => (shifts[name] === null ? null : luck + (shifts[name]?.[index] ?? shifts[name] ?? 0))
    const names = ['unevenness', 'decidedUnevenness', 'defaultOrInjection', 'shareholdersDecided', 'irr']
    return { history: index + 1, ...Object.fromEntries(names.map((name) => [name, figure(name)])) }
  })
  const info = { ensemble, status: 'complete', histories: 6, recorded: 6, scenario, parties: [], starts: null }
  return { results: { ...info, notes: { unevenness: '' }, ...more }, scores }
}

test.each([
  ['lower unevenness', { unevenness: -0.01 }, ['b']],
  ['more defaults', { defaultOrInjection: 0.01 }, ['a']],
  ['more for the shareholders', { shareholdersDecided: 0.01 }, ['b']],
  ['a lower return', { irr: -0.01 }, ['a']],
  [
    'one figure better and another worse, however slightly',
    { unevenness: -0.1, irr: [0.1, -0.1, 0.1, -0.1, 0, -0.001] },
    ['a', 'b'],
  ],
  ['a gain within two errors', { irr: [0.1, -0.1, 0.1, -0.1, 0.1, 0] }, ['a', 'b']],
  ['a rounding error', { irr: 1e-14 }, ['a', 'b']],
  ['a gain, and a rounding error against it', { unevenness: -0.01, irr: -1e-14 }, ['b']],
  ['a gain, and no return to compare', { unevenness: -0.01, irr: null }, ['b']],
])('with %s, those not dominated are right', (_, shifts, undominated) => {
  expect(rankingOf([rule('a'), rule('b', shifts)]).undominated).toEqual(undominated)
})

test('any rule can dominate any other, and where the figures disagree no winner is named', () => {
  const { rules, sentences } = rankingOf([
    rule('a', { irr: 0.1 }),
    rule('b', { unevenness: -0.01 }),
    rule('c', { unevenness: -0.02 }),
  ])
  expect(rules.map(({ dominatedBy }) => dominatedBy)).toEqual([[], ['c'], []])
  expect(sentences[0]).toBe('The rules a and c are not dominated, so these figures name no one winner.')
})

test('with another seed the luck stays in the error', () => {
  const { rules, undominated } = rankingOf([
    rule('a'),
    rule('b', { irr: 0.01 }, { scenario: { ...scenario, seed: 'other' } }),
  ])
  expect(rules[1].differences.irr.se).toBeCloseTo(Math.SQRT2 * rules[0].figures.irr.se, 12)
  expect(undominated).toEqual(['a', 'b'])
})

test('rolling starts have no errors, and none is dominated', () => {
  const starts = { first: 1950, last: 1955, defaulted: [] }
  const { rules, undominated } = rankingOf([rule('a', {}, { starts }), rule('b', { irr: 1 }, { starts })])
  expect(rules[1]).toMatchObject({ figures: { irr: { se: null } }, differences: { irr: { se: null } }, bestIn: [] })
  expect(undominated).toEqual(['a', 'b'])
})
