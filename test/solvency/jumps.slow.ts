import { describe, expect, test } from 'vitest'
import { solvency } from '../../src/analysis/solvency.js'
import { MARKET, SAVER } from '../support/books.js'
import { casesIn } from '../support/cases.js'

describe('a ratio at a jump comes with a warning', () => {
  /** Halves the equity's range until `side` is about to change, and gives the warnings there and at the range's start. */
  async function warningsAtJump(book, [low, high], side) {
    const at = async (equity) => {
      const warnings = []
      const onWarning = ({ message }) => warnings.push(message)
      const result = await solvency({ ...book, plan: [{ year: book.start ?? 0, equity }] }, { threads: 1, onWarning })
      return { warnings, side: side(result) }
    }
    const first = await at(low)
    for (let halving = 0; halving < 7; halving++) {
      const middle = (low + high) / 2
      if ((await at(middle)).side === first.side) low = middle
      else high = middle
    }
    return [first.warnings, (await at(low)).warnings]
  }

  test('where the two interest shocks tie', async () => {
    const book = {
      market: MARKET,
      fund: { stocks: 0.15, bonds: 0.6 },
      cohorts: [{ ...SAVER, joins: -4, account: 450, lives: 10 }],
      valuation: { paths: 256 },
    }
    expect(await warningsAtJump(book, [1500, 2000], ({ shocks }) => shocks[0].counts)).toEqual([
      [],
      [expect.stringMatching(/at a jump.*If interest-up counted, it would be [\d.]+% and not [\d.]+%$/)],
    ])
  })

  test("where a cohort's surrender value ties with its best estimate", async () => {
    const { scenario } = casesIn('solvency.jsonl').find(({ name }) => name === 'solvency-french-2016')
    const book = { ...scenario, valuation: { paths: 256 } }
    expect(await warningsAtJump(book, [-950, -750], ({ cohorts }) => cohorts[0].bestEstimate.value < 9702)).toEqual([
      [],
      [expect.stringMatching(/at a jump.*surrender value of .*old.*it would be 15\d\.\d% and not 14\d\.\d%$/)],
    ])
  })
})
