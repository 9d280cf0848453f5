// value and outlook of a recorded run.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { advance, outlook, run, value, varyValue } from '../../src/index.js'
import { findEvent } from '../../src/portfolio/events.js'
import { GOMPERTZ } from '../support/books.js'
import { typed, typedJson } from '../support/cli.js'
import { freshFolder } from '../support/databases.js'
import { CLOSED, closing, OPEN, refusal } from './closing.js'

const { db, eventOf, folder, here, options } = await closing()

describe.each(['closed', 'planned'])('a run with %s new business', (newBusiness) => {
  const book = { ...OPEN, valuation: { paths: 256, newBusiness } }

  test('is valued as it was recorded, whatever was amended later, and by default as it will be', async () => {
    const name = newBusiness
    await run(book, { ...options, name })
    const set = ['cohorts.2027.premium=150', 'plan.2027.mortality.pricing.mean=0.8', 'plan.2027.shock.stocks=-10%']
    const ahead = await value(name, { ...options, set })
    await advance(name, { ...options, set, until: 2027 })
    const results = [...(await Promise.all([2025, 2026].map((year) => value(name, { ...options, year })))), ahead]
    expect(results.map(({ run, year }) => [run, year])).toEqual([2025, 2026, 2027].map((year) => [name, year]))
    for (const { year, cohorts, shareholders } of [...results, await value(name, { ...options, year: 2027 })]) {
      const recorded = await eventOf(name, year, 'PortfolioValued')
      expect(cohorts.map(({ npv }) => npv)).toEqual(recorded.cohorts.map(({ npv }) => npv))
      expect(shareholders.npv).toEqual(recorded.shareholders.npv)
    }
    const first = await outlook(name, { ...options, year: 2025 })
    expect(first.cohorts).toEqual((await outlook(book, options)).cohorts)
    expect((await outlook(name, options)).defaultsByYear[0].year).toBe(2028)
  })

  test('books a new table the same, whether or not the plan is amended with it', async () => {
    const name = `${newBusiness} table`
    await run({ ...book, until: 2025 }, { ...options, name })
    const assumptions = async (more) => {
      const set = { 'plan.2026.mortality.table': { ...GOMPERTZ, level: 0.00002 }, ...more }
      const { preview } = await advance(name, { ...options, set, until: 2026, dryRun: true })
      return findEvent(preview.years[0].events, 'TransfersMeasured').transfers.filter(
        ({ cause }) => cause === 'assumptions',
      )
    }
    const alone = await assumptions({})
    expect(alone.find(({ party }) => party === 'pension').amount).toBeGreaterThan(5)
    expect(await assumptions({ 'cohorts.2027.premium': 150 })).toEqual(alone)
  })
})

describe('value and outlook of a run', () => {
  const recorded = () => run(OPEN, { ...options, name: 'open' })

  test('take other paths, another seed and a grid, and record nothing', async () => {
    const { headHash } = await recorded()
    const plain = await value('open', options)
    expect((await value('open', { ...options, paths: 512 })).paths).toBe(512)
    const reseeded = await value('open', { ...options, set: { seed: 2 } })
    expect(reseeded.assets).toBe(plain.assets)
    expect(reseeded.shareholders.npv).not.toEqual(plain.shareholders.npv)
    const rows = await varyValue('open', ['plan.2027.shock.stocks=0%,-50%'], options)
    expect(rows.map(({ assets }) => assets / plain.assets)).toEqual([1, expect.closeTo(1 - 0.2 * 0.5, 12)])
    expect(await refusal(varyValue('open', ['fund.stocks=5%,10%'], options))).toMatch(/--vary.*plan.2027.stocks/)
    expect((await db.getRun('open')).headHash).toBe(headHash)
  })

  test('need a year that the run has', async () => {
    await recorded()
    expect(await refusal(value('open', { db, year: 2028 }))).toMatch(/valued at a year from 2025 to 2027, not 2028/)
    expect(await refusal(value(OPEN, { year: 2026 }))).toMatch(/a scenario is valued at its start, 2025/)
    await run({ ...CLOSED, history: 'average' }, { ...options, name: 'over' })
    expect(await refusal(outlook('over', options))).toMatch(/finished in 2029.*--year, from 2025 to 2029/)
  })

  test('give way to a file of that name, but not to a folder', async () => {
    await recorded()
    const printed = await typed(['value', 'open', '--year', '2026', '--threads', '1'], here)
    expect(printed.stdout).toContain('Market values of run open at the start of 2026')
    const [withFile, withFolder] = [freshFolder(), freshFolder()]
    writeFileSync(join(withFile, 'open'), JSON.stringify(CLOSED))
    mkdirSync(join(withFolder, 'open'))
    const yearIn = async (cwd, ...more) => (await typedJson(['value', 'open', '--threads', '1', ...more], { cwd })).year
    expect(await yearIn(withFile, '--db', join(withFile, 'no store'))).toBe(2025)
    expect(await yearIn(withFolder, '--db', folder)).toBe(2027)
    const { status, stderr } = await typed(['value', 'opne'], here)
    expect([status, stderr]).toEqual([2, expect.stringMatching(/opne: no such file\n.*no run "opne"; nearest: "open"/)])
  })
})
