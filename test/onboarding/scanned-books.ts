// Random books with one open term, and the roots that a plain scan of its whole range shows.
import fc from 'fast-check'
import { value } from '../../src/analysis/value.js'
import { range } from '../../src/common/numbers.js'
import { between, VASICEK } from '../support/books.js'

const terms = { term: fc.integer({ min: 2, max: 6 }), guarantee: between(0, 0.04), participation: between(0.3, 1) }

/** Equity is thin, so that the shareholders' default put matters. */
export const thinBooks = fc.record({
  seed: fc.nat(),
  open: fc.constantFrom('stocks', 'stocks', 'neutral', 'bonds', 'guarantee', 'participation'),
  rates: fc.constantFrom({ model: 'constant', rate: 0.025 }, VASICEK),
  stocks: between(0, 0.7),
  equity: fc.constantFrom(5, 20, 40, 80, 200),
  old: fc.record(terms),
  joiner: fc.record(terms),
  premiumYears: fc.constantFrom(1, 2),
})

function documentOf({ seed, open, rates, stocks, equity, old, joiner, premiumYears }, term) {
  const field = open === 'neutral' ? 'stocks' : open
  const ofCohort = field in joiner
  return {
    seed,
    market: { rates: open === 'bonds' ? VASICEK : rates, stocks: { volatility: 0.18 } },
    fund: { stocks: open === 'bonds' ? stocks / 10 : stocks, bonds: open === 'bonds' ? 0.3 : 0, equity },
    cohorts: [
      { ...old, name: 'old', joins: -1, premium: 0, account: 500 },
      { ...joiner, name: 'new', premium: 500, premiumYears, ...(ofCohort && { [field]: term }) },
    ],
    plan: ofCohort ? [] : [{ year: 0, [field]: term }],
    valuation: { paths: 512 },
  }
}

/** What the solver gave, and each stretch of the range over which the NPV passes clearly from one side to the other. */
export async function solvedAndScanned(book, steps) {
  const { open } = book
  const options = { threads: 1 }
  const document = documentOf(book, open === 'neutral' ? 'neutral' : 'fair')
  const result = await value(document, options)
  const before = { ...document, cohorts: document.cohorts.slice(0, 1), plan: [] }
  const target = open === 'neutral' ? (await value(before, options)).shareholders.npv.value : 0
  const [min, max] = open === 'guarantee' ? [-0.1, 0.1] : [0, open === 'bonds' ? 1 - document.fund.stocks : 1]
  const crossings = []
  let last = { at: min, side: 0 }
  for (const at of range(0, steps).map((step) => Math.min(max, min + ((max - min) * step) / steps))) {
    const { cohorts, shareholders } = await value(documentOf(book, at), options)
    const { npv } = open in book.joiner ? cohorts[1] : shareholders
    if (Math.abs(npv.value - target) <= npv.se) continue
    const side = Math.sign(npv.value - target)
    if (last.side === -side) crossings.push([last.at, at])
    last = { at, side }
  }
  const today = open in book.joiner ? undefined : document.fund[open === 'bonds' ? 'bonds' : 'stocks']
  return { result, crossings, today }
}
