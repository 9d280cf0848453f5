// The frozen stores meet a build with a higher version, and one more defaulted key in the scenario and in a cohort.
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { PRODUCT_SCHEMAS } from '../../src/scenario/products.js'
import { scenarioSchema } from '../../src/scenario/schema.js'

vi.mock('../../src/common/package.js', async (original) => ({ ...(await original()), ENGINE_VERSION: '99.0.0' }))

// zod reads a shape when it first parses, so the keys count as if they had been declared.
Object.assign(scenarioSchema.shape, { laterKey: z.number().default(7) })
for (const { shape } of Object.values(PRODUCT_SCHEMAS)) Object.assign(shape, { laterTerm: z.string().default('none') })

// Loading the library parses a cohort, so it comes after.
const { sql } = await import('../../src/index.js')
const { fold } = await import('../../src/portfolio/evolve.js')
const { RELEASES, releasedStore } = await import('./released.js')

test.each(RELEASES)('a later build forks, resumes, advances and extends what %s stored', (version) => {
  const store = releasedStore(version)
  return store.onAServer(async (db) => {
    expect(scenarioSchema.parse(fold(undefined, await db.readEvents('mixed')).scenario)).toHaveProperty('laterKey', 7)
    for (const { run } of store.open) {
      const { scenario, cohorts } = fold(undefined, await db.readEvents(run))
      expect(scenario).toHaveProperty('laterKey', 7)
      expect(new Set(cohorts.map(({ contract }) => contract.laterTerm))).toEqual(new Set(['none']))
    }
    await store.forkAll(db, 0)
    await store.resumeAll(db)
    await store.advanceAll(db)
    await store.extendEnsemble(db)
    await store.expectOldYearsKept(db)
    const runsWith = async (condition) =>
      (await sql(`select run from events where ${condition}`, { db })).map(({ run }) => run)
    expect(await runsWith(`type = 'EngineChanged'`)).toEqual(expect.arrayContaining(store.open.map(({ run }) => run)))
    expect(await runsWith(`data::text ~ 'laterKey|laterTerm'`)).toEqual([])
  })
})
