// The stores that releases wrote, with their upgrade killed at moments spread over it.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { unzipFolder } from '../../src/store/embedded/cluster.js'
import { FORMAT_VERSION } from '../../src/store/format.js'
import { withStore } from '../../src/store/open.js'
import { sql } from '../../src/store/operations.js'
import { blankServer, freshFolder, onServer } from '../support/databases.js'
import { NODE_FLAGS } from '../support/engine.js'
import { RELEASES, releasedStore } from './released.js'

const beside = (...path: string[]) => join(fileURLToPath(new URL('.', import.meta.url)), ...path)

/** The signal that ended it, which is null if the upgrade was over before it sent that many statements. */
async function killAfter(statements: number, db: string) {
  const child = spawn(process.execPath, [...NODE_FLAGS, beside('killed-upgrade.mjs'), db, `${statements}`], {
    stdio: 'inherit',
  })
  return (await once(child, 'close'))[1]
}

describe.each(RELEASES)('the store of %s', (version) => {
  const fixture = (name: string) => beside('..', 'fixtures', 'releases', version, name)
  const inFolder = async (db = freshFolder()) => unzipFolder(fixture('embedded.zip.br'), db).then(() => db)
  const onItsServer = async () => {
    const db = await blankServer()
    return onServer(db, readFileSync(fixture('server.sql'), 'utf8')).then(() => db)
  }

  test.each([
    ['in its folder', inFolder],
    ['on a server', onItsServer],
  ])('opens whole %s after its upgrade was killed again and again', async (_, make) => {
    const location = await make()
    let kills = 0
    // Each attempt gets four times as far, until one is through.
    while ((await killAfter(3 * 4 ** kills, location)) === 'SIGKILL') kills++
    expect(kills).toBeGreaterThanOrEqual(2)
    await withStore({ db: location }, async (db) => {
      expect(await sql('select count(*) from cliquet_internal.formats', { db })).toEqual([{ count: FORMAT_VERSION }])
      await releasedStore(version).expectOldYearsKept(db)
    })
  })
})
