import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { InputError, OperationError } from '../../src/common/errors.js'
import { sha256 } from '../../src/common/hash.js'
import { startCluster } from '../../src/store/embedded/cluster.js'
import { FORMAT_VERSION } from '../../src/store/format.js'
import { openStore, withStore } from '../../src/store/open.js'
import { runs, sql, verify } from '../../src/store/operations.js'
import { blankServer, freshEmbedded, freshFolder, freshServer, onServer } from '../support/databases.js'
import { freePort } from '../support/server.js'
import { makeYears } from '../support/years.js'

const years = await makeYears()
afterEach(() => vi.unstubAllEnvs())

function contents(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name))
  return files.sort().map((file) => [file, statSync(file).isFile() && sha256(readFileSync(file))])
}

describe('an embedded store', () => {
  test('reading creates nothing', async () => {
    const empty = freshFolder()
    for (const db of [empty, join(empty, 'none')]) {
      await expect(sql('select 1', { db })).rejects.toThrow(`there is no store at ${db};`)
      expect(await runs({ db })).toEqual([])
    }
    expect(readdirSync(empty)).toEqual([])
  })

  test('a file, or a folder with other things in it, is left alone', async () => {
    const folder = freshFolder()
    mkdirSync(join(folder, 'data'))
    writeFileSync(join(folder, 'notes.txt'), 'mine')
    const before = contents(folder)
    await expect(openStore(folder, { create: true })).rejects.toThrow(/holds other files and is not a store/)
    await expect(runs({ db: folder })).rejects.toBeInstanceOf(InputError)
    await expect(openStore(join(folder, 'notes.txt'), { create: true })).rejects.toThrow(/is a file/)
    await expect(openStore(join(folder, 'notes.txt', 'below'), { create: true })).rejects.toThrow(/path is a file/)
    expect(contents(folder)).toEqual(before)
  })

  test('opens in one process share it, by any path, until the last has closed', async () => {
    const [folder, link] = [await freshEmbedded(), join(freshFolder(), 'link')]
    symlinkSync(folder, link, 'junction')
    vi.stubEnv('CLIQUET_DB', link)
    vi.stubEnv('PGSSLMODE', 'require')
    const [one, other] = await Promise.all([openStore(folder), openStore()])
    await one.append('a', 0, years[0])
    await Promise.all([one.close(), one.close()])
    await expect(one.listRuns()).rejects.toThrow(/has been closed/)
    await withStore({ db: other }, (store) => store.append('a', years[0].length, years[1]))
    expect((await other.getRun('a')).lastYear).toBe(2026)
    const [, reopened] = await Promise.all([other.close(), runs({ db: folder })])
    expect(reopened).toMatchObject([{ run: 'a', lastYear: 2026 }])
  })

  test('a copy without its empty folders opens', async () => {
    const folder = await freshEmbedded()
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name))
    for (const path of paths.sort().reverse()) {
      if (statSync(path).isDirectory() && readdirSync(path).length === 0) rmSync(path, { recursive: true })
    }
    expect(existsSync(join(folder, 'data', 'pg_notify'))).toBe(false)
    await withStore({ db: folder }, (store) => store.append('a', 0, years[0]))
    expect((await verify('a', { db: folder })).ok).toBe(true)
  })

  test.each(['', '\0\0\0\0'])("it opens although a power cut left PostgreSQL's lock file as %j", async (content) => {
    const folder = await freshEmbedded()
    writeFileSync(join(folder, 'data', 'postmaster.pid'), content)
    expect((await verify(undefined, { db: folder })).ok).toBe(true)
  })

  test('it does not start if its syncs would do nothing', async () => {
    const extensions = { sync: { name: 'none', setup: async () => ({}) } }
    await expect(startCluster(join(await freshEmbedded(), 'data'), { extensions })).rejects.toThrow(/does not sync/)
  })

  test('a newer format is refused with not a byte changed', async () => {
    const folder = await freshEmbedded()
    writeFileSync(join(folder, 'format'), `${FORMAT_VERSION + 1}\n`)
    const before = contents(folder)
    await expect(openStore(folder, { create: true })).rejects.toThrow(/from a newer release.*Nothing was changed/)
    expect(contents(folder)).toEqual(before)
  })

  test.each(['PG_VERSION', 'global/pg_control'])(
    'without its %s it says so, and is not started afresh',
    async (file) => {
      const folder = await freshEmbedded()
      rmSync(join(folder, 'data', file))
      await expect(openStore(folder, { create: true })).rejects.toThrow(/^cannot open the store [^\n]+$/)
      expect(existsSync(join(folder, 'data', file))).toBe(false)
    },
  )
})

describe('a server', () => {
  const tablesOf = (url: string) => onServer(url, "select tablename from pg_tables where schemaname !~ '^(pg_|inf)'")

  test('reading creates nothing', async () => {
    const db = await blankServer()
    await expect(verify(undefined, { db })).rejects.toThrow(/there is no store at postgres:/)
    expect(await runs({ db })).toEqual([])
    expect(await tablesOf(db)).toEqual([])
  })

  test('several first starts migrate once', async () => {
    const db = await blankServer()
    const stores = await Promise.all([1, 2, 3, 4].map(() => openStore(db, { create: true })))
    await Promise.all(stores.map((store) => store.close()))
    expect(await onServer(db, 'select version from cliquet_internal.formats')).toHaveLength(FORMAT_VERSION)
  })

  test("another program's tables are left alone", async () => {
    const db = await blankServer()
    await onServer(db, 'create table valuations (mine text)')
    await expect(openStore(db, { create: true })).rejects.toThrow(/"valuations" already exists.*a database of its own/)
    expect(await tablesOf(db)).toEqual([{ tablename: 'valuations' }])
  })

  test('a newer format is refused', async () => {
    const db = await freshServer()
    await onServer(db, `insert into cliquet_internal.formats values (${FORMAT_VERSION + 1}, '99.0.0')`)
    await expect(openStore(db, { create: true })).rejects.toThrow(/from a newer release/)
  })

  test('one that cannot be reached gives one line with no password', async () => {
    const place = `127.0.0.1:${await freePort()}/book`
    for (const url of [`postgres://ann:s3cret@${place}`, `postgresql://ann@${place}?password=s3cret`]) {
      await expect(openStore(url)).rejects.toEqual(
        expect.objectContaining({
          name: 'OperationError',
          message: `cannot connect to postgres://ann@${place}: nothing is listening there`,
        }),
      )
    }
  })

  test('a quoted or padded URL names the server', async () => {
    const db = await freshServer()
    for (const typed of [`"${db}"`, ` ${db}\r\n`, `' ${db}' `]) {
      expect(await withStore({ db: typed }, async (store) => store.isServer)).toBe(true)
    }
  })

  test('an unknown database is named', async () => {
    const attempt = openStore(Object.assign(new URL(await blankServer()), { pathname: 'cliquet_none' }).href)
    await expect(attempt).rejects.toThrow(/database "cliquet_none" does not exist/)
    await expect(attempt).rejects.toBeInstanceOf(OperationError)
  })

  test.each([
    'postgres://127.0.0.1:1/s3cret@127.0.0.1/book',
    'postgres://127.0.0.1:s3cret#x@127.0.0.1/book',
    'postgres://ann:s3cret@127.0.0.1:port/book',
    'postgres:/ann:s3cret@127.0.0.1/book',
    'postgre://ann:s3cret@127.0.0.1/book',
    'jdbc:postgresql://127.0.0.1/book?password=s3cret',
    'ann:s3cret@127.0.0.1/book',
    'host=127.0.0.1 password=s3cret',
    '"host=127.0.0.1 password=s3cret"',
    '"postgres://ann:s3cret@127.0.0.1/book',
    ' "postgre://ann:s3cret@127.0.0.1/book"',
    'CLIQUET_DB=postgres://ann:s3cret@127.0.0.1/book',
    'postgres://ann@127.0.0.1/book&password=s3cret',
    'postgres://ann:s3cret@127.0.0.1/book?sslmode=perhaps',
  ])('%s is bad input, and neither echoed nor made a folder', async (db) => {
    const error = await openStore(db, { create: true }).catch((failure) => failure)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).not.toMatch(/s3cret/)
  })

  test('the read-only role of the manual can read and verify, and cannot write', async () => {
    const db = await freshServer()
    await withStore({ db }, (store) => store.append('a', 0, years[0]))
    const role = `${new URL(db).pathname.slice(1)}_reader`
    const manual = readFileSync('docs/store.md', 'utf8')
    await onServer(db, /```sql\n(create role[^`]+)```/.exec(manual)[1].replaceAll('auditor', role))
    try {
      const reader = Object.assign(new URL(db), { username: role, password: 'change-me' }).href
      expect((await verify(undefined, { db: reader })).ok).toBe(true)
      expect(await sql('select count(*) from transfer_flows where amount <= 0', { db: reader })).toEqual([{ count: 0 }])
      await expect(
        onServer(reader, 'set default_transaction_read_only = off; commit; delete from cohorts'),
      ).rejects.toThrow(/permission denied/)
    } finally {
      await onServer(db, `drop owned by ${role}; drop role ${role}`)
    }
  })
})
