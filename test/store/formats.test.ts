import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { MIGRATIONS } from '../../migrations/index.js'
import { advance, importArchive, replay, verify } from '../../src/index.js'
import { unzipFolder } from '../../src/store/embedded/cluster.js'
import { withStore } from '../../src/store/open.js'
import { blankServer, freshFolder, onServer } from '../support/databases.js'

const FIXTURES = fileURLToPath(new URL('../fixtures/store-formats', import.meta.url))
const formats = readdirSync(FIXTURES).map(Number)

describe.each(formats)('a store of format %i', (format) => {
  const fixture = (name: string) => join(FIXTURES, String(format), name)
  const { headHash, years } = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'))

  /** The years that were recorded must stay to the last bit. Those that are added may follow today's formulas. */
  function expectUsable(location: string) {
    return withStore({ db: location }, async (db) => {
      expect((await verify('kept', { db, head: headHash })).runs).toMatchObject([{ fault: null }])
      expect((await replay('kept', { db })).years).toMatchObject(years)
      expect(await advance('kept', { db, threads: 1 })).toMatchObject({ status: 'finished', yearsAdded: 3 })
      expect((await replay('kept', { db })).years.slice(0, years.length)).toMatchObject(years)
      expect((await verify(undefined, { db })).runs).toMatchObject([{ fault: null }])
    })
  }

  test('opens, verifies, replays and advances in its folder', async () => {
    const folder = freshFolder()
    await unzipFolder(fixture('embedded.zip.br'), folder)
    await expectUsable(folder)
  })

  test('does so on a server', async () => {
    const db = await blankServer()
    await onServer(db, readFileSync(fixture('server.sql'), 'utf8'))
    await expectUsable(db)
  })

  test('does so from its archive', async () => {
    const db = await blankServer()
    await importArchive(fixture('kept.jsonl'), { db })
    await expectUsable(db)
  })

  test('had the migrations that this build has', () => {
    const script = readFileSync(fixture('server.sql'), 'utf8')
    expect(MIGRATIONS.slice(0, format).map((migration) => script.includes(migration))).not.toContain(false)
  })
})
