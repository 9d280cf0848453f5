// The market's part of a valuation's paths, for whoever wants to check them.
import { at, range } from '../common/numbers.js'
import type { Portfolio } from '../portfolio/state.js'
import { BATCHES } from './estimate.js'
import { writeJob } from './job/job.js'
import { Kernel, kernel } from './kernel-host.js'
import { streamSeed } from './streams.js'

/** One year of some paths, with a number for each. The arrays are used again for the next block. */
export interface MarketYear {
  /** The growth factors of the year. */
  cash: Float64Array
  stocks: Float64Array
  /** At its end. */
  x: Float64Array
  /** From today to its end. */
  discount: Float64Array
  stockIndex: Float64Array
}

/** The very paths on which `state` is valued under Q, a block at a time and in the order of their batches. */
export function* marketPaths(
  state: Portfolio,
  paths: number,
  years: number,
): Generator<{ batch: number; years: MarketYear[] }> {
  const job = writeJob({ state: { ...state, cohorts: [] }, later: [] }, { measure: 'Q', paths, years })
  // A kernel of its own, since other valuations may come between two blocks.
  const host = new Kernel(kernel().module)
  const { call, blockSize } = host
  host.load(job)
  const products = range(0, years).map(() => [0, 1].map(() => new Float64Array(blockSize).fill(1)))
  for (let batch = 0; batch < BATCHES; batch++) {
    const seed = streamSeed(job.seed, 'batch', batch)
    call.beginBatch(Number.parseInt(seed.slice(0, 8), 16), Number.parseInt(seed.slice(8, 16), 16))
    call.scramble()
    for (let block = 0; block * blockSize < job.pathsPerBatch; block++) {
      call.drawMarket(block)
      const size = Math.min(blockSize, job.pathsPerBatch - block * blockSize)
      const yearOf = (year: number): MarketYear => {
        const row = (figure: 'cash' | 'stocks' | 'x', date: number): Float64Array =>
          host.marketRow(figure, date).subarray(0, size)
        const product = (which: number, date: number): Float64Array => at(at(products, date), which).subarray(0, size)
        const [cash, stocks, discount, stockIndex] = [
          row('cash', year),
          row('stocks', year),
          product(0, year + 1),
          product(1, year + 1),
        ]
        const [earlierDiscount, earlierIndex] = [product(0, year), product(1, year)]
        for (let path = 0; path < size; path++) {
          discount[path] = (earlierDiscount[path] as number) / (cash[path] as number)
          stockIndex[path] = (earlierIndex[path] as number) * (stocks[path] as number)
        }
        return { cash, stocks, x: row('x', year + 1), discount, stockIndex }
      }
      yield { batch, years: range(0, years - 1).map(yearOf) }
    }
  }
}
