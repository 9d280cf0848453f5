import { describe, expect, test } from 'vitest'
import { advance, fork, runs, sql } from '../../src/index.js'
import { RELEASES, releasedStore } from './released.js'

describe.each(RELEASES)('the store that %s wrote', (version) => {
  const store = releasedStore(version)
  const { frozen, open, lastYearOf, onAServer, expectOldYearsKept, expectYearAdded } = store
  const { rebuildAll, resumeAll, advanceAll, forkAll, extendEnsemble } = store

  test('holds the cases that it was frozen for', () => {
    const rows = (table) => {
      const { columns, rows } = frozen.tables[table]
      return rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])))
    }
    const find = (table, wanted) =>
      rows(table).find((row) => Object.entries(wanted).every(([key, value]) => row[key] === value))
    expect(new Set(rows('cohorts').map(({ product }) => product))).toEqual(
      new Set(['cliquet', 'terminal-bonus', 'endowment']),
    )
    expect(new Set(frozen.runs.map(({ status }) => status))).toEqual(new Set(['open', 'finished', 'defaulted']))
    const savers = find('cohort_years', { run: 'mixed', cohort: 'savers', year: 2025 })
    expect(savers.deaths).toBeGreaterThan(0)
    expect(savers.lives).toBeCloseTo((200 - savers.deaths) * 0.95, 9)
    expect(find('cohort_years', { run: 'observed', cohort: 'savers', year: 2026 }).credited_rate).toBeLessThan(
      find('cohorts', { run: 'observed', cohort: 'savers' }).guarantee,
    )
    expect(-find('balance_sheets', { run: 'refund', year: 2026 }).premiums).toBeGreaterThan(
      find('balance_sheets', { run: 'refund', year: 2025 }).assets,
    )
    for (const type of ['AssumptionsChanged', 'ScenarioAmended', 'InsurerDefaulted', 'PortfolioWoundUp']) {
      expect(find('events', { type }), type).toBeDefined()
    }
  })

  test('verifies on a server, and shows the same figures before and after a rebuild', () => onAServer(rebuildAll))

  test('resumes its runs under their names, and advances them after', () =>
    onAServer(async (db) => {
      await resumeAll(db)
      await advanceAll(db)
      const changes = `select run, year from events where type = 'AssumptionsChanged' and year > 2027 order by run`
      expect(await sql(changes, { db })).toEqual([
        { run: 'cautious', year: 2029 },
        { run: 'mixed', year: 2029 },
        { run: 'observed', year: 2028 },
      ])
      await expectOldYearsKept(db)
    }))

  test('forks its open runs, and advances each to the same hash as its fork', () =>
    onAServer(async (db) => {
      for (const yearsBack of [0, 1]) await forkAll(db, yearsBack)
      await advanceAll(db)
      const heads = new Map((await runs({ db })).map(({ run, headHash }) => [run, headHash]))
      for (const { run } of open) expect(heads.get(`${run} less 0`), run).toBe(heads.get(run))
      await expectOldYearsKept(db)
    }))

  test('records an amendment that is asked for', () =>
    onAServer(async (db) => {
      const year = lastYearOf('mixed') + 1
      const options = { db, threads: 1, until: year, set: [`plan.${year}.equity=100`] }
      await expectYearAdded(db, await fork('mixed', { ...options, name: 'richer', year }), 'richer', year, 1)
      await expectYearAdded(db, await advance('mixed', options), 'mixed', year, 1)
    }))

  test('extends its ensemble', () =>
    onAServer(async (db) => {
      await extendEnsemble(db)
      await expectOldYearsKept(db)
    }))
})
