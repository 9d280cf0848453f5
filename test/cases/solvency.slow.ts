import { test } from 'vitest'
import { solvency } from '../../src/analysis/solvency.js'
import { casesIn, expectFigures } from '../support/cases.js'

test.each(casesIn('solvency.jsonl'))('$name', async ({ scenario, checks }) => {
  expectFigures(await solvency(scenario, { threads: 1 }), checks)
})
