// How a book is cut into cohorts, what they are called and how they are listed is no part of the business.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { value } from '../../src/analysis/value.js'
import { sumBy } from '../../src/common/numbers.js'
import { between, forAllBooks, MARKET, played, randomBooks, SAVER } from '../support/books.js'

const options = { threads: 1 }

/** One cohort is split, the others are renamed, and all are listed backwards. A name's first part stays. */
function relabelled(book, pick, part) {
  const cohorts = book.cohorts.flatMap((cohort, index) =>
    index === pick % book.cohorts.length
      ? [part, 1 - part].map((share, half) => ({
          ...cohort,
          name: `${cohort.name}/${half}`,
          lives: (cohort.lives ?? 1) * share,
        }))
      : [{ ...cohort, name: `${cohort.name}/renamed` }],
  )
  return { ...book, cohorts: cohorts.reverse() }
}

const partsOf = (rows, name, key = 'name') => rows.filter((row) => row[key].split('/')[0] === name)
const cuts = (books) => fc.record({ book: books, pick: fc.nat(), part: between(0.1, 0.9) })
const immortal = randomBooks.map((book) => ({ ...book, cohorts: book.cohorts.map(({ age: _, ...cohort }) => cohort) }))

function expectClose(actual, expected, tolerance, what) {
  expect(Math.abs(actual - expected), `${what}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance)
}

async function expectSameValues(book, other, errors) {
  const [one, two] = [await value(book, options), await value(other, options)]
  const rounding = 1e-9 * (one.assets + sumBy(one.cohorts, ({ stake }) => Math.abs(stake.value)) + 1)
  const compare = (whole, parts, what) => {
    const se = whole.se + sumBy(parts, (part) => part.se)
    expectClose(
      sumBy(parts, (part) => part.value),
      whole.value,
      errors * se + rounding,
      what,
    )
  }
  for (const cohort of one.cohorts) {
    for (const figure of errors === 0 ? ['marketValue', 'npv', 'stake', 'defaultPut'] : ['marketValue']) {
      compare(
        cohort[figure],
        partsOf(two.cohorts, cohort.name).map((part) => part[figure]),
        `${figure} of ${cohort.name}`,
      )
    }
  }
  compare(one.shareholders.npv, [two.shareholders.npv], 'shareholders')
}

test('with no deaths to draw, values, the outlook and recorded years stay the same', () =>
  forAllBooks(
    25,
    async ({ book, pick, part }) => {
      const other = relabelled(book, pick, part)
      // A terminal bonus's control is capped cohort by cohort, which moves the noise but not the mean.
      await expectSameValues(book, other, book.cohorts.some(({ product }) => product === 'terminal-bonus') ? 4 : 0)
      const [one, two] = [await outlook(book, options), await outlook(other, options)]
      expect(two.defaultProbability).toEqual(one.defaultProbability)
      const [years, others] = [await played({ ...book, until: 2 }), await played({ ...other, until: 2 })]
      expect(others).toHaveLength(years.length)
      for (const [index, { state }] of years.entries())
        expectClose(others[index].state.assets, state.assets, 1e-9 * (1 + state.assets), `assets of ${index}`)
    },
    cuts(immortal),
  ))

// Few lives pool their deaths less well, which is a real difference, so these cohorts are large.
const populous = randomBooks.map((book) => ({
  ...book,
  fund: { ...book.fund, equity: 1000 * book.fund.equity },
  cohorts: book.cohorts.map((cohort) => ({ ...cohort, lives: 1e5 * Math.sqrt(cohort.lives) })),
}))

test('with deaths, values change only within their errors', () =>
  forAllBooks(25, ({ book, pick, part }) => expectSameValues(book, relabelled(book, pick, part), 4), cuts(populous)))

test('a fair guarantee in a new fund does not depend on how the other joiner is cut', async () => {
  const book = {
    start: 2025,
    market: {
      rates: { model: 'vasicek', initial: '2.5%', mean: '3.5%', speed: 0.2, volatility: '1.2%' },
      stocks: { volatility: '18%' },
    },
    fund: { stocks: '5%', bonds: '95%', equity: 6000 },
    cohorts: [
      { name: 'short', term: 5, lives: 100, premium: 100, guarantee: 'fair', participation: '90%' },
      { name: 'long', term: 30, lives: 100, premium: 10, guarantee: '1%', participation: '90%' },
    ],
  }
  const fixed = { ...book, cohorts: [{ ...book.cohorts[0], guarantee: '1%' }, book.cohorts[1]] }
  for (const each of [fixed, relabelled(fixed, 1, 0.5)]) {
    const [{ npv }] = partsOf((await value(each, options)).cohorts, 'short')
    expectClose(npv.value, -32, 4 * npv.se, 'the NPV')
  }
  const [whole, cut] = [await value(book, options), await value(relabelled(book, 1, 0.5), options)]
  expectClose(cut.solved[0].value, whole.solved[0].value, 1e-6, 'the guarantee')
})

test('cohorts that are equally old count as one for an equal put ratio', async () => {
  const old = { ...SAVER, joins: -2, premiumYears: 1, premium: 0, account: 300 }
  const book = {
    market: MARKET,
    fund: { stocks: 0.3, equity: 40 },
    cohorts: [
      { ...old, name: 'brief', term: 4 },
      { ...old, name: 'long', term: 12 },
      { ...SAVER, name: 'new', term: 6, premiumYears: 1 },
    ],
    plan: [{ year: 0, equity: { defaultPutRatio: 'equal', max: 20 } }],
    valuation: { paths: 2048 },
  }
  const [one, two] = [await value(book, options), await value(relabelled(book, 0, 0.3), options)]
  // They cannot be made equal, so the finding gives the ratio that was aimed at.
  expect(one.findings[0]).toMatch(/instead of/)
  expect(two.findings[0]).toBe(one.findings[0].replace('"new"', '"new/renamed"'))
  expectClose(two.plan[0].equity, one.plan[0].equity, 1e-6, 'the equity')
})

test('where the first of several joiners sets a put ratio, a warning names it', async () => {
  const warnings = []
  const cohorts = ['a', 'b'].map((name) => ({ ...SAVER, name }))
  const book = {
    market: MARKET,
    fund: { stocks: 0.3 },
    cohorts,
    plan: [{ year: 0, equity: { defaultPutRatio: 0.01 } }],
  }
  await value(book, { ...options, paths: 1024, onWarning: ({ message }) => warnings.push(message) })
  expect(warnings).toEqual([expect.stringMatching(/2 cohorts join.*"a"/)])
})
