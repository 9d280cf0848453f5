import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { formatMoney, moneyStyle } from '../../src/common/format.js'
import { generationsOf } from '../../src/common/generations.js'
import { range, sumBy } from '../../src/common/numbers.js'
import { audit, diff, exportRun, outlook, run, sql, value } from '../../src/index.js'
import { summariseAudit } from '../../src/review/audit-summary.js'
import { readLabels } from '../../src/store/labels.js'
import { openStore } from '../../src/store/open.js'
import type { Store } from '../../src/store/store.js'
import { scratchFolder, typed, typedJson } from '../support/cli.js'
import { freshServer } from '../support/databases.js'
import { books, MIXED_BOOK } from './books.js'

const folder = scratchFolder()
const COHORTS = ['old', 'new-2025', 'new-2027', 'bonus', 'annuity']
const GROUPS = ['cohorts.old.group=savers', 'cohorts.1.group=savers', 'cohorts.annuity.group==1+1']
let [db, url]: [Store, string] = []
beforeAll(async () => {
  url = await freshServer()
  db = await openStore(url)
  await run(MIXED_BOOK, { db, name: 'base', threads: 1, set: GROUPS })
})
afterAll(() => db.close())

const near = (amount) => expect.closeTo(amount, 7)
const cli = (...words) => typed(words, { env: { CLIQUET_DB: url } })

test('on any book and grouping, totals add up and each pair is as transfer_flows has it', async () => {
  const groupings = fc.array(fc.constantFrom('a', 'b', null), { minLength: 5, maxLength: 5 })
  let pairs = 0
  const property = fc.asyncProperty(books, groupings, async (book, groups) => {
    const set = Object.fromEntries(COHORTS.map((name, index) => [`cohorts.${name}.group`, groups[index]]))
    const { run: name } = await run(book, { db, name: 'random', threads: 1, set })
    const [events, labels] = [await db.readEvents(name), await readLabels(db, name)]
    const flows = await sql(`select * from transfer_flows where run = '${name}'`, { db })
    const singles = summariseAudit(events).parties
    for (const by of ['cohort', 'group', 'year']) {
      const whole = summariseAudit(events, { by }, labels)
      const membersOf = (party) => whole.generations?.list.find((each) => each.name === party)?.cohorts ?? [party]
      expect(whole.parties.flatMap(({ party }) => membersOf(party)).sort()).toEqual(
        singles.map(({ party }) => party).sort(),
      )
      for (const { party, total, paidIn, causes } of whole.parties) {
        const own = singles.filter((each) => membersOf(party).includes(each.party))
        expect([total.value, paidIn]).toEqual([
          near(sumBy(own, (each) => each.total.value)),
          near(sumBy(own, (each) => each.paidIn)),
        ])
        for (const cause of whole.causes)
          expect(causes[cause]?.value ?? 0).toEqual(near(sumBy(own, (each) => each.causes[cause]?.value ?? 0)))
      }
      const net = (from, to, keep = () => true) => {
        const passes = (row, a, b) => +(membersOf(a).includes(row.payer) && membersOf(b).includes(row.receiver))
        return sumBy(flows.filter(keep), (row) => row.amount_at_start * (passes(row, from, to) - passes(row, to, from)))
      }
      for (const { payer, receiver, amount } of whole.flows) {
        expect(payer).not.toBe(receiver)
        expect(amount).toEqual(near(net(payer, receiver)))
      }
      for (const [index, { party: a }] of whole.parties.entries()) {
        for (const { party: b } of whole.parties.slice(index + 1)) {
          const { between, sentences } = summariseAudit(events, { by, between: [a, b] }, labels)
          const { payer, receiver, amount, causes, years } = between
          expect(amount.value).toBeGreaterThanOrEqual(0)
          expect(amount.value).toEqual(near(net(payer, receiver)))
          for (const [cause, part] of Object.entries(causes))
            expect(part.value).toEqual(near(net(payer, receiver, (row) => row.cause === cause)))
          for (const { year, amount: part } of years)
            expect(part.value).toEqual(near(net(payer, receiver, (row) => row.year === year)))
          expect(sentences.join(' ')).not.toMatch(/NaN|undefined|null|\(-| -[ ,.\d]|through ,/)
          pairs++
        }
      }
    }
  })
  await fc.assert(property, { seed: 3, numRuns: 6 })
  expect(pairs).toBeGreaterThan(100)
})

describe('--between', () => {
  test("the figure that needs no convention is the earlier one's onboarding in the later one's year", async () => {
    const { between } = await audit('base', { db, between: ['new-2027', 'bonus'] })
    const [row] = await sql(
      `select amount_at_start from transfers where run = 'base' and party = 'bonus' and cause = 'onboarding' and year = 2027`,
      { db },
    )
    expect(between.onboarding).toMatchObject({ earlier: 'bonus', later: 'new-2027', years: [2027] })
    expect(between.onboarding.effect.value).toBe(row.amount_at_start)
    expect((await audit('base', { db, between: ['annuity', 'bonus'] })).between.onboarding).toBeNull()
  })

  test('a group and a cohort can be set against each other, in either order', async () => {
    const [mixed, reversed] = [
      ['savers', 'bonus'],
      ['bonus', 'savers'],
    ].map((between) => audit('base', { db, between }))
    const grouped = await audit('base', { db, by: 'group', between: ['savers', '2025'] })
    expect((await mixed).between).toEqual((await reversed).between)
    expect((await mixed).between.amount).toEqual(grouped.between.amount)
  })

  test.each([
    [['savrs', 'bonus'], 'no party "savrs"; the nearest are savers'],
    [['savers', 'old'], '"old" is in both'],
    [['old', 'old'], 'both are "old"'],
    [['old'], 'needs two parties'],
    [['old', 'bonus', 'annuity'], 'needs two parties'],
    [['old', 'bonus', '--cohort', 'old'], 'cannot be used with --cohort'],
    [['old', 'savers', '--by', 'group'], 'no group "old"'],
  ])('%j is bad input', async (words, message) => {
    expect(await cli('audit', 'base', '--between', ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    })
  })
})

describe('--by', () => {
  const options = { threads: 1, set: [...GROUPS, 'valuation.newBusiness=planned'] }
  const savers = ({ cohorts }) => cohorts.filter(({ name }) => /^(old|new)/.test(name))

  test("value adds the figures up, and a group's standard error is that of the sum", async () => {
    const [singles, grouped] = [await value(MIXED_BOOK, options), await value(MIXED_BOOK, { ...options, by: 'group' })]
    expect(grouped.cohorts.map(({ name }) => name)).toEqual(['savers', '2025', '=1+1'])
    for (const key of ['npv', 'stake', 'marketValue', 'defaultPut'])
      expect(grouped.cohorts[0][key].value).toEqual(near(sumBy(savers(singles), (cohort) => cohort[key].value)))
    expect(grouped.cohorts[0]).toMatchObject({ guarantee: null, participation: 0.9 })

    // Two halves of one cohort have its very error, where errors taken as independent would give less.
    const [old] = MIXED_BOOK.cohorts
    const halves = ['a', 'b'].map((name) => ({ ...old, name, group: 'old', lives: 5 }))
    const [whole, split] = [
      { ...MIXED_BOOK, cohorts: [old] },
      { ...MIXED_BOOK, cohorts: halves },
    ]
    for (const [command, keys] of [
      [value, ['npv', 'relativeNpv']],
      [outlook, ['meanWealth', 'sdWealth', 'equivalentReturn']],
    ]) {
      const [one, two] = [await command(whole, { threads: 1 }), await command(split, { threads: 1, by: 'group' })]
      for (const key of keys) {
        const { value: mean, se } = one.cohorts[0][key]
        expect(two.cohorts[0][key]).toEqual({ value: near(mean), se: near(se) })
      }
      expect(two.cohorts[0].quantiles?.map((each) => each.value)).toEqual(
        one.cohorts[0].quantiles?.map((each) => near(each.value)),
      )
    }
  })

  test('diff and export agree with the audit', async () => {
    const { parties, flows } = await audit('base', { db, by: 'group' })
    const compared = await diff('base', 'base', { db, by: 'group' })
    expect(compared.parties.map(({ party, b }) => [party, b.transfer])).toEqual(
      parties.map(({ party, total }) => [party, total]),
    )

    await exportRun('base', { db, by: 'group', output: join(folder, 'tables') })
    const rowsOf = (table) =>
      readFileSync(join(folder, 'tables', `${table}.csv`), 'utf8')
        .trim()
        .split(/\r?\n/)
        .slice(1)
        .map((line) => line.split(','))
    expect(sumBy(rowsOf('transfers'), (row) => (row[1] === 'savers' ? Number(row[5]) : 0))).toEqual(
      near(parties[0].total.value),
    )
    const passed = (from, to) =>
      sumBy(rowsOf('transfer_flows'), (row) => (row[2] === from && row[3] === to ? Number(row[5]) : 0))
    const { payer, receiver, amount } = flows.find((flow) => ![flow.payer, flow.receiver].includes('=1+1'))
    expect([passed(payer, receiver) - passed(receiver, payer), passed('savers', 'savers')]).toEqual([near(amount), 0])
    expect(rowsOf('transfers').map((row) => row[1])).toContain("'=1+1")
    await expect(exportRun('base', { db, by: 'year', output: join(folder, 'a.jsonl') })).rejects.toThrow(
      'an archive holds',
    )
  })

  test('above 40 cohorts text is grouped and says so, and JSON only on request', async () => {
    const cohorts = range(0, 40).map((index) => ({
      ...MIXED_BOOK.cohorts[0],
      name: `c${index}`,
      joins: 2020 + (index % 2),
    }))
    await run({ ...MIXED_BOOK, cohorts, plan: [], until: 2025 }, { db, name: 'wide', threads: 1 })
    expect((await cli('audit', 'wide')).stdout).toContain('The 41 cohorts are taken together by year of joining')
    const names = async (...more) =>
      (await typedJson(['audit', 'wide', '--db', url, ...more])).parties.map(({ party }) => party)
    expect(await names()).toHaveLength(42)
    expect(await names('--by', 'year')).toEqual(['2020', '2021', 'shareholders'])
    expect(generationsOf(cohorts.slice(1), {}, 'auto').by).toBe('cohort')
    expect(generationsOf(cohorts, { groups: { c0: 'x' } }, 'auto').list.map(({ name }) => name)).toEqual([
      'x',
      '2020',
      '2021',
    ])
  })
})

test('amounts are scaled, and carry their currency', () => {
  const written = [
    [1.2e9, 'EUR'],
    [-45.64e6, 'CHF'],
    [9.41, '€'],
    [12345.6, undefined],
    [5e6, 'kroner'],
    [1, '\u001b[2J'],
  ]
  expect(written.map(([amount, currency]) => formatMoney(amount, currency))).toEqual([
    '€1.20 bn',
    '-CHF 45.6 m',
    '€9.41',
    '12,346',
    '5 m kroner',
    '1 \\u001b[2J',
  ])
  const { unit, bare } = moneyStyle([4.5281e9, -1.263e8], 'EUR', 5)
  expect([unit, bare(4.5281e9), bare(-1.263e8)]).toEqual(['€ m', '4,528.1', '-126.3'])
})
