// Databases for tests. Each is new, and is cleared away when the whole test run ends.
import { randomBytes } from 'node:crypto'
import { closeSync, cpSync, existsSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { withStore } from '../../src/store/open.js'
import { namePrefix, onServer, startServer } from './server.js'

export { onServer } from './server.js'

function scratch() {
  const folder = process.env.CLIQUET_TEST_SCRATCH
  if (!folder) throw new Error('The global setup in vitest.config.ts has not run')
  return folder
}

/** Makes something once for all test files, which run in several processes. */
async function once(name: string, make: () => Promise<string>) {
  const { waitForLock } = createRequire(import.meta.url)('fs-native-extensions')
  const [result, lock] = [join(scratch(), `${name}.made`), openSync(join(scratch(), `${name}.lock`), 'a')]
  try {
    await waitForLock(lock)
    if (!existsSync(result)) writeFileSync(result, await make())
    return readFileSync(result, 'utf8')
  } finally {
    closeSync(lock)
  }
}

async function created(db: string) {
  await withStore({ db }, (store) => store.database(), { create: true })
  return db
}

/** An empty folder. */
export function freshFolder() {
  return mkdtempSync(join(scratch(), 'folder-'))
}

/** The folder of an embedded store with no runs. */
export async function freshEmbedded() {
  const template = await once('template', () => created(freshFolder()))
  const folder = freshFolder()
  cpSync(template, folder, { recursive: true })
  return folder
}

/** The URL of a database with nothing in it, on the server in CLIQUET_TEST_DATABASE_URL or on a throwaway one. */
export async function blankServer() {
  const server = process.env.CLIQUET_TEST_DATABASE_URL || (await once('server', () => startServer(scratch())))
  writeFileSync(join(scratch(), 'server-used'), '')
  const url = new URL(server)
  url.pathname = namePrefix(scratch()) + randomBytes(6).toString('hex')
  await onServer(server, `create database ${url.pathname.slice(1)}`)
  return url.href
}

/** The URL of a server's store with no runs. */
export async function freshServer() {
  return created(await blankServer())
}

/** For `describe.each(BACKENDS)('on $name', ({ fresh }) => …)`. `blank` gives a place with no store yet. */
export const BACKENDS = [
  { name: 'the embedded store', isServer: false, fresh: freshEmbedded, blank: async () => freshFolder() },
  { name: 'a server', isServer: true, fresh: freshServer, blank: blankServer },
]
