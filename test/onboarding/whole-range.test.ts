import { expect, test } from 'vitest'
import { value } from '../../src/analysis/value.js'
import { forAllBooks } from '../support/books.js'
import { solvedAndScanned, thinBooks } from './scanned-books.js'

/** More stocks first help these shareholders, through their default put. */
const thin = (stocks, guarantee = '3%') => ({
  market: { rates: { model: 'constant', rate: '2.5%' }, stocks: { volatility: '18%' } },
  fund: { stocks, equity: 20 },
  cohorts: [{ term: 3, premium: 1000, premiumYears: 1, guarantee, participation: '50%' }],
  plan: [{ year: 0, stocks: 'fair' }],
})

test.each(['0%', '10%', '90%'])('from %s in stocks, a root against the usual direction is found', async (stocks) => {
  const { fair, plan } = await value({ ...thin(stocks), start: 0 }, { threads: 1 })
  expect(fair).toBe(true)
  expect(Math.abs(plan[0].stocks - 0.2078)).toBeLessThan(0.003)
})

test('a root that a scan of the whole range shows is found, and none lies nearer to today’s mix', () =>
  forAllBooks(
    20,
    async (book) => {
      const { result, crossings, today } = await solvedAndScanned(book, 25)
      if (crossings.length === 0 || result.findings[0]?.includes('not determined')) return
      expect(result.findings).toEqual([])
      if (today === undefined) return
      const farthest = crossings.map((ends) => Math.max(...ends.map((end) => Math.abs(end - today))))
      expect(Math.abs(result.solved[0].value - today)).toBeLessThanOrEqual(Math.min(...farthest) + 0.01)
    },
    thinBooks,
  ))
