import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, sep } from 'node:path'
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib'
import { PGlite, type PGliteOptions } from '@electric-sql/pglite'
import { realSync } from './hooks.js'

const { dependencies } = createRequire(import.meta.url)('cliquet/package.json') as {
  dependencies: Record<string, string>
}

/** An empty database, made when the package is built. Without it, initdb runs, which takes seconds. */
export const BLANK_CLUSTER: URL = new URL(`./blank-${dependencies['@electric-sql/pglite']}.zip.br`, import.meta.url)

/** Nothing here creates a database, and the templates are two thirds of the files. */
const DROP_TEMPLATES = [
  'update pg_database set datistemplate = false',
  'drop database template0',
  'drop database template1',
]

/** The buffers are zeroed at every start, which at the usual 128 MB is a third of the time to open a store. */
const SETTINGS = ['shared_buffers=32MB', 'min_wal_size=2MB', 'max_wal_size=4MB']

/** PostgreSQL needs these, empty though they are. Git and most zip programs leave them out of a copy. */
const EMPTY_FOLDERS = `pg_commit_ts pg_dynshmem pg_logical/mappings pg_logical/snapshots pg_notify pg_replslot pg_serial
  pg_snapshots pg_stat pg_stat_tmp pg_subtrans pg_tblspc pg_twophase pg_wal/archive_status pg_wal/summaries`.split(
  /\s+/,
)

/** `-F` turns fsync off. Emscripten's fdatasync, which is the default method, does nothing. */
const DURABLE = [
  ...PGlite.defaultStartParams.filter((word) => word !== '-F'),
  ...asOptions(['fsync=on', 'wal_sync_method=fsync']),
]

export function asOptions(settings: readonly string[]): string[] {
  return settings.flatMap((setting) => ['-c', setting])
}

/** Starts PGlite on a folder, which is created if it is not there. It refuses to start if its syncs are not real. */
export async function startCluster(
  folder: string,
  options: Pick<PGliteOptions, 'onStderr' | 'extensions'> = {},
): Promise<PGlite> {
  const isNew = !existsSync(folder)
  const needsInitdb = isNew && !existsSync(BLANK_CLUSTER)
  if (isNew && !needsInitdb) await unzipFolder(BLANK_CLUSTER, folder)
  if (!needsInitdb) {
    // PGlite would run initdb over whatever is left.
    if (!existsSync(join(folder, 'PG_VERSION'))) throw new Error('its files are incomplete')
    for (const name of EMPTY_FOLDERS) mkdirSync(join(folder, name), { recursive: true })
    // The store's own lock keeps others out. A power cut can leave PostgreSQL's empty or torn, and it would not start.
    rmSync(join(folder, 'postmaster.pid'), { force: true })
  }
  let syncs = 0
  const pglite = await PGlite.create({
    dataDir: `file://${folder}`,
    initDbStartParams: ['--wal-segsize=1'],
    startParams: [...DURABLE, ...asOptions(SETTINGS)],
    ...options,
    extensions: { sync: realSync(() => syncs++), ...options.extensions },
  })
  // Every start syncs the control file.
  if (syncs === 0) {
    await pglite.close()
    throw new Error('this build of PGlite does not sync its writes, so nothing is recorded; install cliquet again')
  }
  for (const statement of needsInitdb ? DROP_TEMPLATES : []) await pglite.exec(statement)
  return pglite
}

/** For the build. */
export async function writeBlankCluster(file: string | URL = BLANK_CLUSTER): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'cliquet-blank-'))
  try {
    await (await startCluster(join(scratch, 'data'))).close()
    await zipFolder(join(scratch, 'data'), file)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

/** Compressed as a whole, since the files repeat each other. Empty folders are kept, because PostgreSQL needs them. */
export async function zipFolder(folder: string, file: string | URL): Promise<void> {
  const { zipSync } = await import('fflate')
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((path) => {
      const [name, full] = [path.replaceAll(sep, '/'), join(folder, path)]
      return statSync(full).isDirectory() ? [`${name}/`, new Uint8Array()] : [name, readFileSync(full)]
    })
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 }
  writeFileSync(file, brotliCompressSync(zipSync(Object.fromEntries(entries), { level: 0 }), { params }))
}

export async function unzipFolder(file: string | URL, folder: string): Promise<void> {
  const { unzipSync } = await import('fflate')
  mkdirSync(folder, { recursive: true, mode: 0o700 })
  for (const [name, bytes] of Object.entries(unzipSync(brotliDecompressSync(readFileSync(file))))) {
    if (name.endsWith('/')) mkdirSync(join(folder, name))
    else writeFileSync(join(folder, name), bytes)
  }
}
