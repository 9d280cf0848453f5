// Servers as they are really set up: roles with few rights, and old encodings.
import { afterAll, expect, test } from 'vitest'
import { MIGRATIONS } from '../../../migrations/index.js'
import { runEnsemble } from '../../../src/ensemble/run-ensemble.js'
import { worker } from '../../../src/ensemble/worker.js'
import { migrate } from '../../../src/store/migrate.js'
import { openStore, withStore } from '../../../src/store/open.js'
import { rebuild, remove, runs, verify } from '../../../src/store/operations.js'
import { CLOSED } from '../../ensemble/books.js'
import { blankServer, freshServer, onServer } from '../../support/databases.js'
import { makeYears } from '../../support/years.js'

const [year] = await makeYears()
const roles = []
afterAll(async () => {
  for (const { db, role } of roles) await onServer(db, `drop owned by ${role} cascade; drop role ${role}`)
})

/** A new role with no rights but those that `grants` gives to ROLE. */
async function withRole(db: string, grants: string) {
  const role = `${new URL(db).pathname.slice(1)}_role`
  const statements = `create role ROLE login password 'p'; revoke create on schema public from public; ${grants}`
  await onServer(db, statements.replaceAll('ROLE', role).replaceAll('DATABASE', new URL(db).pathname.slice(1)))
  roles.push({ db, role })
  return { role, url: Object.assign(new URL(db), { username: role, password: 'p' }).href }
}

test.each(['grant create on schema public to ROLE', 'grant create on database DATABASE to ROLE'])(
  'a role with no more than "%s" is told what a new store needs',
  async (grant) => {
    const { url } = await withRole(await blankServer(), grant)
    await expect(openStore(url, { create: true })).rejects.toThrow(
      /^[^\n]+needs CREATE on the database and on the schema public[^\n]+$/,
    )
  },
)

test('a role that owns nothing records a run, once it has been granted both', async () => {
  const grants = 'grant create on schema public to ROLE; grant create on database DATABASE to ROLE'
  const { url: db } = await withRole(await blankServer(), grants)
  await withStore({ db }, (store) => store.append('a', 0, year), { create: true })
  expect((await verify('a', { db })).ok).toBe(true)
})

test('a role that only reads is told so by every write, and by an upgrade', async () => {
  const owner = await freshServer()
  await withStore({ db: owner }, (store) => store.append('a', 0, year))
  const grants =
    'grant select on all tables in schema public to ROLE; alter role ROLE set default_transaction_read_only = on'
  await withStore({ db: (await withRole(owner, grants)).url }, async (db) => {
    for (const write of [
      () => db.append('b', 0, year),
      () => rebuild('a', { db }),
      () => remove('a', { db }),
      () => runEnsemble(CLOSED, { db, histories: 1 }),
    ]) {
      await expect(write()).rejects.toThrow(/^this role may only read .* connect as the role that created the store$/)
    }
    const upgrade = migrate(await db.database(), false, [...MIGRATIONS, 'alter table cohorts add note text'])
    await expect(upgrade).rejects.toThrow(/this role may not upgrade it. Have the role that created it/)
  })
})

test("a second role is told whose the queue is, and works once it has that role's rights", async () => {
  const db = await freshServer()
  await runEnsemble(CLOSED, { db, histories: 1, detach: true })
  const everything = ['public', 'graphile_worker'].map(
    (schema) => `grant all on schema ${schema} to ROLE; grant all on all tables in schema ${schema} to ROLE`,
  )
  const { role, url } = await withRole(db, everything.join(';'))
  const { message } = await worker({ db: url, threads: 1 }).catch((error) => error)
  expect(message).toMatch(new RegExp(`belongs to the role ${new URL(db).username}, and ${role} cannot take part`))
  await expect(runEnsemble(CLOSED, { db: url, name: 'other', histories: 1 })).rejects.toThrow(message)
  expect(await runs({ db })).toHaveLength(1)
  await onServer(db, message.split('run: ')[1])
  expect(await runEnsemble(CLOSED, { db: url, histories: 1, threads: 1 })).toMatchObject({ status: 'complete' })
})

async function databaseIn(encoding: string) {
  const url = new URL(await blankServer())
  await onServer(
    url.href,
    `create database ${url.pathname.slice(1)}_old encoding '${encoding}' locale 'C' template template0`,
  )
  return Object.assign(url, { pathname: `${url.pathname}_old` }).href
}

test('a LATIN1 database is refused with the remedy, and one in SQL_ASCII keeps any name', async () => {
  await expect(openStore(await databaseIn('LATIN1'), { create: true })).rejects.toThrow(
    /has the encoding LATIN1. cliquet needs UTF-8: create database/,
  )
  const db = await databaseIn('SQL_ASCII')
  await runEnsemble(CLOSED, { db, name: 'Söhne 年', histories: 1, threads: 1 })
  expect(await verify('Söhne 年', { db })).toMatchObject({ ok: true, runs: [{ run: 'Söhne 年/1' }] })
})
