import { afterAll, expect, test } from 'vitest'
import { sum, sumBy } from '../../src/common/numbers.js'
import { internalRate } from '../../src/portfolio/ledger/irr.js'
import { audit } from '../../src/review/operations.js'
import { advance } from '../../src/simulation/advance.js'
import { run } from '../../src/simulation/run.js'
import { openStore } from '../../src/store/open.js'
import { sql, verify } from '../../src/store/operations.js'
import { project } from '../../src/store/projections/project.js'
import { forAllBooks, MARKET, played, randomBooks, SAVER } from '../support/books.js'
import { freshEmbedded } from '../support/databases.js'
import { eventful, sharingBooks } from '../support/eventful-books.js'

const db = await openStore(await freshEmbedded())
afterAll(() => db.close())

test.each([
  [[-100, 110], 0.1],
  [[0, 0, -100, 0, 25], -0.5],
  [[-100, 100], 0],
  [[-1, 1e4], 9999],
  // 10% and 20% both solve it.
  [[-100, 230, -132], 0.1],
])('the flows %j earn %f', (flows, rate) => {
  expect(internalRate(flows)).toBeCloseTo(rate, 9)
})

test.each([
  ['mixed books', randomBooks],
  ['books that share profits', sharingBooks],
])(
  "a cohort's irr reprices its cash flows, and beats the fund's just when it gained, on random %s",
  async (_, books) => {
    let checked = 0
    const check = async (book) => {
      const years = await played({ ...book, valuation: { ...book.valuation, paths: 16 } })
      const { outcomes, cohort_years } = project(years.flatMap(({ events }) => events))
      const opening = new Map(
        years[0].of('PortfolioOpened').cohorts.map(({ contract, claim }) => [contract.name, claim]),
      )
      for (const { party, irr, fund_irr, transfer, paid_in, received } of outcomes) {
        const own = cohort_years.filter(({ cohort }) => cohort === party)
        // A refund, or a premium set off against a smaller benefit, can give several rates or none.
        if (
          received <= 0 ||
          paid_in <= 0 ||
          own.length === 0 ||
          own.some((row) => row.premiums < 0 || row.benefits < 0)
        )
          continue
        const values = [
          -(opening.get(party) ?? 0),
          ...own.flatMap((row) => [-row.premiums / (1 + irr) ** row.year, row.benefits / (1 + irr) ** (row.year + 1)]),
        ]
        expect(Math.abs(sum(values))).toBeLessThan(1e-9 * sumBy(values, Math.abs))
        if (own.some(({ expenses }) => expenses > 0) || Math.abs(transfer) < 1e-9 * received) continue
        expect(transfer).toBeCloseTo(received - paid_in, 5)
        expect(irr > fund_irr).toBe(transfer > 0)
        checked++
      }
    }
    await forAllBooks(25, check, eventful(books))
    expect(checked).toBeGreaterThan(15)
  },
)

test('unevenness equals a plain computation from the transfers, in SQL and in the audit', async () => {
  let count = 0
  const check = async (book) => {
    const { run: name } = await run(book, { name: `uneven ${count++}`, db, threads: 1, paths: 16 })
    const of = (table, columns) => sql(`select ${columns} from ${table} where run = '${name}'`, { db })
    const cohorts = new Set((await of('cohorts', 'cohort')).map(({ cohort }) => cohort))
    const stakes = (await of('outcomes', 'party, stake')).filter(({ party, stake }) => cohorts.has(party) && stake > 0)
    const transfers = await of('transfers', 'party, cause, amount_at_start')
    const plainly = (counts) => {
      const rows = stakes.map(({ party, stake }) => ({
        weight: stake / sumBy(stakes, (row) => row.stake),
        share: sumBy(transfers, (row) => (row.party === party && counts(row.cause) ? row.amount_at_start : 0)) / stake,
      }))
      const mean = sumBy(rows, ({ weight, share }) => weight * share)
      return Math.sqrt(sumBy(rows, ({ weight, share }) => weight * (share - mean) ** 2))
    }
    const expected = [
      plainly(() => true),
      plainly((cause) => ['opening', 'asset-mix', 'onboarding', 'rules', 'bonus'].includes(cause)),
    ]
    const [[row], { unevenness }] = [await of('unevenness', 'all_causes, decided'), await audit(name, { db })]
    for (const found of [
      [row.all_causes, row.decided],
      [unevenness.all.value, unevenness.decided.value],
    ]) {
      expect(found).toEqual(expected.map((value) => expect.closeTo(value, 9)))
    }
  }
  await forAllBooks(8, check, eventful(sharingBooks))
})

test('a cohort in force is measured against its whole stake, and the rows follow the run', async () => {
  const market = { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0 } }
  const book = { market, until: 1, fund: { equity: 900 }, cohorts: [{ ...SAVER, name: 'a', term: 3 }] }
  await run(book, { name: 'young', db, paths: 16 })
  const outcome = async () => await sql("select * from outcomes where run = 'young' and party = 'a'", { db })
  const gain = 100 * (1.0125 + 1.0125 ** 2 + 1.0125 ** 3) - 300
  expect(await outcome()).toMatchObject([
    { ended: false, paid_in: 200, stake: expect.closeTo(300, 9), share: expect.closeTo(gain / 300, 9), irr: null },
  ])
  await advance('young', { db, until: 2 })
  expect(await outcome()).toMatchObject([
    { ended: true, irr: expect.closeTo(0.0125, 12), fund_irr: expect.closeTo(0, 12) },
  ])
  expect(await sql("select all_causes, decided from unevenness where run = 'young'", { db })).toEqual([
    { all_causes: 0, decided: 0 },
  ])
  expect(await verify('young', { db })).toMatchObject({ ok: true })
})

test('a cohort that got nothing back has an irr of −100%, and present values are discounted at cash', async () => {
  const table = { model: 'rates', ultimate: { firstAge: 60, rates: [0.5, 0.5] } }
  const cohorts = [{ name: 'a', product: 'endowment', term: 2, age: 60, table, benefit: 100, interest: 0 }]
  const years = [
    { year: 0, cash: 0.1, stocks: 0.3, 'deaths:a': 1 },
    { year: 1, cash: 0.2, stocks: 0 },
  ]
  const history = await played({
    market: MARKET,
    fund: { stocks: 1, equity: 500 },
    cohorts,
    history: { years },
    valuation: { paths: 16 },
  })
  const { outcomes, transfers } = project(history.flatMap(({ events }) => events))
  expect(outcomes[0]).toMatchObject({ party: 'a', received: 0, irr: -1, fund_irr: null })
  const growth = ({ year, cause }) => (cause === 'opening' || cause === 'onboarding' ? 1 : [1.1, 1.32][year])
  for (const row of transfers) expect(row.present_value).toBeCloseTo(row.amount / growth(row), 9)
})
