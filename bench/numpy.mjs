// The yardstick: book.yaml valued by value.py, and by the product.
import { value } from '../dist/src/index.js'
import { cliquet, here, timed } from './measure.mjs'

export const PATHS = 2 ** 20
export const BOOK = here('book.yaml')
export const COHORT_YEARS = 210
const PYTHON = process.env.PYTHON ?? (process.platform === 'win32' ? 'python' : 'python3')

export function numpy() {
  // These two pin an old linear algebra kernel on some machines, which would flatter the product.
  const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...env } = process.env
  return JSON.parse(timed(PYTHON, [here('value.py'), String(PATHS)], env).stdout)
}

export const valued = (file, paths, threads, ...more) =>
  cliquet('value', file, '--paths', paths, '--threads', threads, '--json', ...more)

export const youngest = async (options) => (await value(BOOK, options)).cohorts.at(-1)

/** One seed's standard error rests on 16 batches, so its square can be off by half. Many seeds settle it. */
export async function pooledVariance() {
  const seeds = Array.from({ length: 30 }, (_, index) => index + 1)
  let total = 0
  for (const seed of seeds) total += (await youngest({ paths: PATHS, set: { seed } })).npv.se ** 2
  return total / seeds.length
}

/** The product's valuation of the book. It stops the benchmark if NumPy's answer is another. */
export function valuedBeside(baseline, threads, seed) {
  const result = valued(BOOK, PATHS, threads, '--set', `seed=${seed}`)
  const { npv } = result.cohorts.at(-1)
  if (Math.abs(npv.value - baseline.npv) > 4 * Math.hypot(npv.se, baseline.se)) {
    throw new Error(`The answers differ: ${npv.value} ± ${npv.se} here, ${baseline.npv} ± ${baseline.se} in NumPy`)
  }
  return { ...result, npv }
}
