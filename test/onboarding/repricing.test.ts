import { expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { value } from '../../src/analysis/value.js'
import { batched } from '../../src/valuation/estimate.js'
import { reprice } from '../../src/valuation/repricing.js'
import { forAllBooks, played, SAVER, VASICEK } from '../support/books.js'

const ZERO = { product: 'terminal-bonus', premium: 1000, guarantee: 0, participation: 0 }
const hullWhite = (speed, volatility) => ({ model: 'hull-white', curve: { 1: '5%', 60: '5%' }, speed, volatility })
const bookOf = (rates, term, paths) => ({
  market: { rates, stocks: { volatility: 0 } },
  fund: { equity: 1e6 },
  cohorts: [{ ...ZERO, term }],
  valuation: { paths },
})
const WILD = bookOf(hullWhite(0.1, '10%'), 30, 4096)

async function distrust(command, book) {
  const warnings = []
  await command(book, { threads: 1, onWarning: ({ message }) => warnings.push(message) })
  return warnings.filter((message) => message.includes('cannot be trusted'))
}

test('paths that cannot reprice the curve are reported on every seed, with the true price', async () => {
  for (let seed = 1; seed <= 8; seed++) {
    expect(await distrust(value, { ...WILD, seed })).toEqual([
      expect.stringMatching(/30 years is worth 231\.4 on the curve/),
    ])
  }
  const drifting = { model: 'vasicek', initial: '2.5%', mean: '3%', speed: 0.0001, volatility: '1%' }
  expect(await distrust(value, bookOf(drifting, 100, 2048))).toHaveLength(1)
})

test('the outlook warns too, and a run records it', async () => {
  expect(await distrust(outlook, WILD)).toHaveLength(1)
  const [{ of }] = await played({ ...WILD, until: 0 })
  expect(of('YearClosed').warnings).toEqual([expect.stringContaining('cannot be trusted')])
})

test('a miss counts if it is beyond the errors and large enough to matter', () => {
  const market = { rates: { model: 'constant', rate: 0 }, x: 0 }
  const around = (mean, spread) => batched((batch) => mean + (batch % 2 ? spread : -spread))
  const discounts = [around(0.99, 0.001), around(0.99, 0.02), around(0.9999, 0)]
  expect(reprice(market, 0, discounts, 1024).map(({ verdict }) => verdict)).toEqual(['missed', 'holds', 'holds'])
})

test.each([
  ['Vasicek', VASICEK, 25],
  ['Hull-White', hullWhite(0.06, '0.8%'), 40],
  ['CIR', { model: 'cir', initial: '2%', mean: '4%', speed: 0.1, volatility: '12%' }, 30],
])('a long book under %s raises no alarm', async (_, rates, term) => {
  for (let seed = 1; seed <= 10; seed++) {
    const book = { ...bookOf(rates, term, 256), fund: { equity: 100 }, cohorts: [{ ...SAVER, term }], seed }
    expect(await distrust(value, book), `seed ${seed}`).toEqual([])
  }
})

test('nor does any random book, however many of its paths default', () =>
  forAllBooks(40, async (book) => {
    expect(await distrust(value, book)).toEqual([])
  }))
