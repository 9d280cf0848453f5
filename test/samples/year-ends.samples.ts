import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { advance, run, sql, value, verify } from '../../src/index.js'
import { openStore } from '../../src/store/open.js'
import { scratch } from '../files/scratch.js'
import { expectIdentities } from '../support/identities.js'
import { curve, SAMPLE_FOLDER } from './folder.js'

const { folder } = scratch()
const workbook = (date) => join(SAMPLE_FOLDER, `EIOPA_RFR_${date}_Term_Structures.xlsx`)

test("a run advances through EIOPA's three workbooks as three year ends, and verifies", async () => {
  const db = await openStore(join(folder, 'store'), { create: true })
  const options = { db, threads: 1 }
  const opening = { file: join(SAMPLE_FOLDER, 'curve-eiopa-20230331-no-va.csv'), column: 'Euro' }
  const scenario = {
    start: 2020,
    market: {
      rates: { model: 'hull-white', curve: opening, speed: 0.1, volatility: '0.8%' },
      stocks: { volatility: '18%' },
    },
    fund: { stocks: '5%', bonds: '90%', equity: 100_000 },
    cohorts: [
      {
        name: 'savers',
        joins: 2015,
        term: 12,
        lives: 100,
        premium: 100,
        account: 600,
        guarantee: '1%',
        participation: '50%',
      },
      {
        name: 'certain',
        product: 'terminal-bonus',
        term: 15,
        lives: 100,
        premium: 1000,
        guarantee: 0,
        participation: 0,
      },
    ],
    history: { years: [{ year: 2020, stocks: '3%' }] },
    valuation: { paths: 256 },
  }
  try {
    await run(scenario, { ...options, name: 'book' })
    for (const [index, date] of ['20201130', '20221231', '20260630'].entries()) {
      const [year, history] = [2021 + index, join(folder, `${date}.csv`)]
      writeFileSync(history, `year,stocks,curve,surrenders:savers\n${year},4%,${workbook(date)},3\n`)
      expect(await advance('book', { ...options, history })).toMatchObject({ status: 'open', lastYear: year })

      // A certain payment is worth its discount factor on the workbook's own curve.
      const [{ data: spot }, left] = [await curve({ file: workbook(date), column: 'Euro' }), 2035 - year - 1]
      const query = `select short_rate, claim from balance_sheets join cohort_years using (run, year)
        where year = ${year} and cohort = 'certain'`
      expect(await sql(query, { db })).toEqual([
        { short_rate: expect.closeTo(spot[1], 12), claim: expect.closeTo(100_000 / (1 + spot[left]) ** left, 6) },
      ])
      expect((await value('book', options)).year).toBe(year + 1)
    }
    expect((await verify('book', { db })).runs).toMatchObject([{ fault: null }])
    expectIdentities(await db.readEvents('book'))
  } finally {
    await db.close()
  }
})
