// Standard errors of the cohorts' NPVs against those of plain scrambled Sobol points, which errors.json holds.
//   node bench/errors.mjs [SEEDS]
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { value } from '../dist/src/index.js'
import { here } from './measure.mjs'

async function pooledRatios({ scenario, errors }, paths, seeds) {
  const variances = new Map()
  for (let seed = 1; seed <= seeds; seed++) {
    for (const { name, npv } of (await value(scenario, { paths, set: { seed } })).cohorts) {
      variances.set(name, (variances.get(name) ?? 0) + npv.se ** 2 / seeds)
    }
  }
  return Object.entries(errors[paths]).map(([name, se]) => Math.sqrt(variances.get(name)) / se)
}

/** For each book and path count, the geometric mean of its cohorts' ratios, and the largest. */
export async function errorRatios(seeds = 8) {
  const rows = []
  for (const book of JSON.parse(readFileSync(here('errors.json'), 'utf8'))) {
    for (const paths of Object.keys(book.errors).map(Number)) {
      const ratios = await pooledRatios(book, paths, seeds)
      const mean = Math.exp(ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length)
      rows.push({ book: book.name, paths, mean, worst: Math.max(...ratios) })
    }
  }
  return rows
}

export const describeErrors = ({ book, paths, mean, worst }) => [
  `  ${book}, ${paths.toLocaleString('en-US')} paths`,
  `${mean.toFixed(2)}; ${worst.toFixed(2)}`,
]

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [figure, result] of (await errorRatios(Number(process.argv[2] ?? 8))).map(describeErrors)) {
    console.log(figure.padEnd(36) + result)
  }
}
