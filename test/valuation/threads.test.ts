import { expect, test, vi } from 'vitest'
import { projectBatch } from '../../src/valuation/batch.js'
import { writeJob } from '../../src/valuation/job/job.js'
import { kernel } from '../../src/valuation/kernel-host.js'
import { projectBatches } from '../../src/valuation/threads.js'
import { GOMPERTZ, MARKET, opened, SAVER } from '../support/books.js'

const cohorts = [{ ...SAVER, joins: '-9..-1', term: 20, account: 500, age: 50, lives: 100 }]
const state = await opened({
  market: MARKET,
  mortality: { table: GOMPERTZ },
  fund: { stocks: 0.2, bonds: 0.7, equity: 5e4 },
  cohorts,
})
const jobOf = (book, paths) => writeJob({ state: book, later: [] }, { measure: 'Q', paths })

test('whichever thread takes a batch, its sums are the same', async () => {
  const here = vi.spyOn(kernel(), 'load')
  // This thread takes every batch until a worker has started.
  for (let attempt = 1; ; attempt++) {
    const job = jobOf({ ...state, assets: 5e5 + attempt }, 32_768)
    here.mockClear()
    const results = await projectBatches(job, { threads: 2 })
    if (here.mock.calls.length < results.length) {
      expect(results).toEqual(results.map(({ batch }) => projectBatch(job, batch)))
      return
    }
    expect(attempt, 'no worker took a batch').toBeLessThan(300)
  }
})

test('draws kept from a longer projection give the same sums as fresh ones', () => {
  const shorter = { ...state, cohorts: state.cohorts.slice(0, 3) }
  const fresh = projectBatch(jobOf(shorter, 3000), 2).sums
  projectBatch(jobOf(state, 3000), 2)
  expect(projectBatch(jobOf(shorter, 3000), 2).sums).toEqual(fresh)
})
