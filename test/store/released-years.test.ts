// What today's columns and causes say of the years that a release recorded.
import { describe, expect, test } from 'vitest'
import { advance, rebuild, sql, value } from '../../src/index.js'
import { RELEASES, releasedStore } from './released.js'

describe.each(RELEASES)('in the store that %s wrote', (version) => {
  const { frozen, onAServer, lastYearOf } = releasedStore(version)
  const frozenRows = (table) => {
    const { columns, rows } = frozen.tables[table]
    return rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])))
  }

  /** From the frozen rows and each contract's rate, by the rule: that share of the year's survivors leaves. */
  async function expectedSurrenders(db) {
    const contracts = await sql(
      `select run, c->'contract' as contract from events, jsonb_array_elements(data::jsonb->'cohorts') c
       where type in ('PortfolioOpened', 'CohortOnboarded')`,
      { db },
    )
    const [years, defaults] = [frozenRows('cohort_years'), frozenRows('defaults')]
    return years.map(({ run, year, cohort, deaths }) => {
      const { contract } = contracts.find((row) => row.run === run && row.contract.name === cohort)
      const before = years.find((row) => row.run === run && row.cohort === cohort && row.year === year - 1) ?? contract
      const inDefault = defaults.some((row) => row.run === run && row.year === year)
      const surrenders = inDefault ? 0 : (before.lives - deaths) * (contract.surrenderRate ?? 0)
      return { run, year, cohort, surrenders }
    })
  }

  test('the surrenders of old years are true, after the upgrade and after a rebuild', () =>
    onAServer(async (db) => {
      const expected = await expectedSurrenders(db)
      expect(expected.filter(({ surrenders }) => surrenders > 0).length).toBeGreaterThan(10)
      for (const rebuilt of [false, true]) {
        if (rebuilt) await rebuild(undefined, { db })
        const rows = await sql('select run, year, cohort, surrenders from cohort_years', { db })
        expect(rows).toHaveLength(expected.length)
        for (const { surrenders, ...key } of expected) {
          expect(rows).toContainEqual({ ...key, surrenders: expect.closeTo(surrenders, 9) })
        }
        expect(await sql('select year from balance_sheets where revaluation <> 0 or injection <> 0', { db })).toEqual(
          [],
        )
      }
    }))

  test('an old year is valued with a warning, and a column that was not read then only warns', () =>
    onAServer(async (db) => {
      const warnings = []
      const options = { db, threads: 1, onWarning: ({ message }) => warnings.push(message) }
      await value('mixed', { ...options, year: 2026 })
      expect(warnings).toContainEqual(expect.stringContaining(`2026 was recorded by cliquet ${version}`))
      const next = lastYearOf('mixed') + 1
      const years = [
        {
          year: 2025,
          'surrenders:savers': 1,
          fund: frozenRows('balance_sheets').find((row) => row.run === 'mixed').fund_return,
        },
      ]
      const set = { history: { years, otherwise: 'simulated' } }
      expect((await advance('mixed', { ...options, set, until: next })).lastYear).toBe(next)
      expect(warnings).toContainEqual(expect.stringMatching(/2025 is recorded with .* and cannot become 1;/))
    }))
})
