import { expect, test } from 'vitest'
import { auditEnsemble, runEnsemble } from '../../src/index.js'
import { freshServer } from '../support/databases.js'

test('a fair contract is not said to gain, though its mean in money of the start is well above 0', async () => {
  const db = await freshServer()
  const book = {
    start: 2025,
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
    fund: { stocks: 0.6, equity: 1000 },
    cohorts: [{ term: 10, premium: 1000, premiumYears: 1, guarantee: 0, participation: 'fair' }],
  }
  await runEnsemble(book, { db, name: 'fair', histories: 80, paths: 256, threads: 1 })
  const { parties, sentences } = await auditEnsemble('fair', { db })
  const [{ total, presentValue }] = parties
  expect(total.mean.value).toBeGreaterThan(2 * total.mean.se)
  expect(Math.abs(presentValue.decided.mean.value)).toBeLessThan(0.01)
  expect(Math.abs(presentValue.rest.mean.value)).toBeLessThan(4 * presentValue.rest.mean.se)
  expect(sentences).toContain(
    'On average, terms and decisions moved nothing to or from any party, beyond two standard errors.',
  )
  expect(sentences.join(' ')).not.toMatch(/gained|gave/)
})
