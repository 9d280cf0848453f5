// A fund that holds exactly its liabilities' zeros is immune to rates, however they move.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findEvent } from '../../src/portfolio/events.js'
import { playYear } from '../../src/simulation/year.js'
import { between, forAllBooks, played } from '../support/books.js'

const CERTAIN = { product: 'terminal-bonus', participation: 0 }
const flat = (rate) => ({ 1: rate, 30: rate })
const hullWhite = (curve, volatility) => ({
  rates: { model: 'hull-white', curve, speed: 0.1, volatility },
  stocks: { volatility: 0 },
})

const MATCHED = {
  start: 2025,
  until: 2026,
  market: hullWhite(flat(0.02), 0),
  fund: { bonds: 1, equity: 50 },
  cohorts: [{ ...CERTAIN, name: 't', joins: 2024, term: 21, premium: 1000, account: 673, guarantee: 0 }],
  valuation: { paths: 256 },
}

test('when the curve falls from 2% to 1%, the bonds are repriced with the claim', async () => {
  const [first, second] = await played({ ...MATCHED, plan: [{ year: 2026, market: { rates: { curve: flat(0.01) } } }] })
  expect(first.of('YearClosed').assets + second.of('AssetsRevalued').amount).toBeCloseTo(889.238814, 6)
  const { assets, claims, defaulted } = second.of('YearClosed')
  expect([assets, claims, defaulted]).toEqual([expect.closeTo(898.131202, 6), expect.closeTo(836.017314, 6), false])
  for (const { amount } of second.of('TransfersMeasured').transfers) expect(amount).toBeCloseTo(0, 9)
})

test('a run that goes on under another release books the gap between the two valuations under assumptions', async () => {
  const [{ state }] = await played({ ...MATCHED, until: 2025 })
  const shift = { t: 7, shareholders: -7 }
  const marketValues = state.marketValues.map((row) => ({ ...row, marketValue: row.marketValue + shift[row.party] }))
  const change = { type: 'EngineChanged', year: 2026, data: { from: '0.0.1', to: state.engineVersion } }
  const { events } = await playYear({ state: { ...state, marketValues }, preface: [change] }, { threads: 1 })
  const { transfers } = findEvent(events, 'TransfersMeasured')
  expect(transfers.filter(({ cause }) => cause === 'assumptions')).toHaveLength(2)
  for (const { party, cause, amount } of transfers)
    expect(amount).toBeCloseTo(cause === 'assumptions' ? -shift[party] : 0, 9)
})

test('when a year closes on a curve of 3%, the claim falls with the bonds', async () => {
  const [year] = await played({ ...MATCHED, history: { years: [{ year: 2025, curve: flat(0.03) }] } })
  const { assets, claims, defaulted } = year.of('YearClosed')
  expect(claims).toBeCloseTo(1000 / 1.03 ** 19, 9)
  expect(assets).toBeCloseTo((1000 + 50 * 1.02 ** 20) / 1.03 ** 19, 9)
  expect(defaulted).toBe(false)
})

const curves = fc.record({ 1: between(-0.01, 0.08), 7: between(-0.01, 0.08), 30: between(0, 0.06) })
const years = fc.record({
  stepped: fc.option(curves, { freq: 2 }),
  closing: fc.oneof(fc.record({ curve: curves }), fc.record({ rate: between(-0.01, 0.08) }), fc.constant({})),
})
const liabilities = fc.record({
  term: fc.integer({ min: 8, max: 30 }),
  premium: between(10, 1000),
  guarantee: between(0, 0.04),
})
const books = fc
  .record({
    curve: curves,
    volatility: between(0, 0.02),
    equity: between(1, 300),
    cohorts: fc.array(liabilities, { minLength: 1, maxLength: 4 }),
    course: fc.array(years, { minLength: 2, maxLength: 6, size: 'max' }),
  })
  .map(({ curve, volatility, equity, cohorts, course }) => ({
    market: hullWhite(curve, volatility),
    fund: { bonds: 1, equity },
    cohorts: cohorts.map((terms, index) => ({
      ...CERTAIN,
      ...terms,
      name: `c${index}`,
      joins: -1,
      account: terms.premium,
    })),
    plan: course.flatMap(({ stepped }, year) => (stepped ? [{ year, market: { rates: { curve: stepped } } }] : [])),
    history: { years: course.map(({ closing }, year) => ({ year, ...closing })) },
    valuation: { paths: 256 },
  }))

test("its equity keeps its share of the assets through any sequence of plan steps' and closing curves", async () => {
  const seen = { revalued: 0, closingCurves: 0 }
  const check = async (book) => {
    const history = await played(book)
    expect(history).toHaveLength(book.history.years.length)
    const share = book.fund.equity / history[0].of('PortfolioOpened').assets
    for (const { of } of history) {
      const { assets, claims } = of('YearClosed')
      expect(1 - claims / assets).toBeCloseTo(share, 11)
      if (Math.abs(of('AssetsRevalued')?.revaluation ?? 0) > 0.01) seen.revalued++
      if (of('ReturnsEarned').market) seen.closingCurves++
    }
  }
  await forAllBooks(25, check, books)
  expect(Math.min(seen.revalued, seen.closingCurves)).toBeGreaterThan(10)
})
