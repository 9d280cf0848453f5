// Pooling is at its worst in the smallest book that it applies to, so each is scaled to just that size.
import { expect, test } from 'vitest'
import { mean, range } from '../../src/common/numbers.js'
import { businessWith, fillTerms } from '../../src/onboarding/terms.js'
import { DEFAULT_PATHS } from '../../src/scenario/checks/open-terms.js'
import { estimate } from '../../src/valuation/estimate.js'
import { poolsDeaths } from '../../src/valuation/job/pooling.js'
import { valueBook } from '../../src/valuation/value-book.js'
import { opened } from '../support/books.js'
import { LARGE_BOOKS } from '../support/large-books.js'

const SEEDS = 96

async function fewestPooled(book) {
  let lives = 100
  while (!poolsDeaths((await opened(book(lives))).scenario, 0)) lives = Math.ceil(lives * 1.1)
  return lives
}

async function npvs(document, pooled) {
  const state = await opened(document)
  const business = { ...businessWith(state, fillTerms(state, [])), pooled }
  const { cohorts, estate, shareholders } = await valueBook(business, DEFAULT_PATHS, { threads: 1 })
  return [...cohorts, ...(estate ? [estate] : []), shareholders].map(({ npv }) => estimate(npv))
}

test.each(Object.entries(LARGE_BOOKS))('pooling moves no NPV by a fifth of its standard error: %s', async (_, book) => {
  const lives = await fewestPooled(book)
  const pairs = []
  for (const seed of range(1, SEEDS)) {
    pairs.push([await npvs({ ...book(lives), seed }, true), await npvs({ ...book(lives), seed }, false)])
  }
  for (const party of pairs[0][0].keys()) {
    const se = Math.sqrt(mean(pairs.map(([pooled]) => pooled[party].se ** 2)))
    const bias = estimate(pairs.map(([pooled, drawn]) => pooled[party].value - drawn[party].value))
    // The far end of a 95% interval, so that a noisy measurement cannot pass.
    expect(Math.abs(bias.value) + 2 * bias.se, `party ${party} of ${lives} lives`).toBeLessThan(se / 5)
  }
})
