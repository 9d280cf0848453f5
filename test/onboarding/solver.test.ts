import { expect, test } from 'vitest'
import { Solver } from '../../src/onboarding/solver.js'

const solve = (system) => new Solver(system).solve()

function unknown(equation, options = {}) {
  const residual = async (point) => {
    const value = equation(...point)
    return { value, unit: 1, met: Math.abs(value) < 1e-9, tolerable: Math.abs(value) < 1e-6 }
  }
  return { min: -10, max: 10, start: 0, probe: 0.01, stride: 1, direction: 1, residual, ...options }
}

test('coupled equations are solved together', async () => {
  const [x, y] = await solve([
    unknown((x, y) => Math.exp(x) + y - 5),
    unknown((x, y) => x - y ** 3 - y + 1, { direction: -1 }),
  ])
  expect(Math.exp(x) + y).toBeCloseTo(5, 6)
  expect(y ** 3 + y - x).toBeCloseTo(1, 6)
})

test('a root out of range stops its unknown at the nearer bound, and the other equation is still met', async () => {
  const [x, y] = await solve([unknown((x) => x - 3, { max: 2 }), unknown((x, y) => y - x ** 2)])
  expect(x).toBe(2)
  expect(y).toBeCloseTo(4, 6)
})

test('a flat start does not send the search the wrong way', async () => {
  expect((await solve([unknown((x) => Math.max(x, 4) - 4.5)]))[0]).toBeCloseTo(4.5, 6)
})

test('a root behind a hump is found on the grid', async () => {
  const hump = unknown((x) => 1 + x - 0.25 * x ** 2, { min: 0, grid: [0, 1, 3, 10] })
  expect((await solve([hump]))[0]).toBeCloseTo(2 + Math.sqrt(8), 6)
})

test('an equation that jumps over its root ends beside the jump', async () => {
  expect((await solve([unknown((x) => (x < Math.PI ? -1 : 1))]))[0]).toBeCloseTo(Math.PI, 5)
})

const marks = [-10, -6, -2, 2, 6, 10]

test('of several roots the preferred one is taken, though the usual direction leads to another', async () => {
  const two = (preferred) => unknown((x) => (x + 1) * (x - 4), { search: { marks, preferred } })
  expect((await solve([two(0)]))[0]).toBeCloseTo(-1, 6)
  expect((await solve([two(10)]))[0]).toBeCloseTo(4, 6)
})

test('two roots between the same two marks are found', async () => {
  const narrow = unknown((x) => (x - 4.5) ** 2 - 0.04, { start: -9, search: { marks, preferred: -9 } })
  expect((await solve([narrow]))[0]).toBeCloseTo(4.3, 6)
})

test('a farther root is taken if only there the other equation can be met', async () => {
  const lever = unknown((x) => (x + 1) * (x - 4), { start: 5, coupled: true, search: { marks, preferred: 5 } })
  const [y, x] = await solve([
    unknown((y, x) => y - x, { max: 0 }),
    { ...lever, residual: ([, x]) => lever.residual([x]) },
  ])
  expect([x, y]).toEqual([expect.closeTo(-1, 6), expect.closeTo(-1, 6)])
})
