// The copy that is served. Its files are held open and have no names, so nothing is left however the process ends.
import { closeSync, fstatSync, mkdtempSync, openSync, readdirSync, rmSync, statSync } from 'node:fs'
import { cp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, sep } from 'node:path'
import { isDiskFull } from '../../common/system-errors.js'
import { tidily } from '../../common/whole-files.js'
import { DATA, findFolder, isCreated, notedFormat, noteFormat } from '../embedded/folder.js'
import { closeLock, lockFolder } from '../embedded/lock.js'
import { explainFailure, NoStoreError } from '../failures.js'
import { refuseNewerFormat } from '../format.js'
import { withStore } from '../open.js'

/** A folder has no `fd`. Parents come first. */
export interface CopiedFile {
  path: string
  fd?: number
  size: number
}

export interface Copy {
  takenAt: Date
  files: CopiedFile[]
}

/** The role that clients are. */
export const READER = 'reader'

/**
 * The embedded database has one session user, to whom any other role can go back. So in the copy that user itself loses
 * all that it owns, every right but to read, and last of all being a superuser, which no statement would allow.
 */
const DISOWN = `
  create role keeper;
  update pg_class set relowner = 'keeper'::regrole, relacl = null;
  update pg_proc set proowner = 'keeper'::regrole, proacl = case when proacl is not null then '{keeper=X/keeper}'::aclitem[] end;
  update pg_namespace set nspowner = 'keeper'::regrole, nspacl = '{=U/keeper}';
  update pg_type set typowner = 'keeper'::regrole;
  update pg_language set lanowner = 'keeper'::regrole;
  update pg_tablespace set spcowner = 'keeper'::regrole;
  update pg_database set datdba = 'keeper'::regrole;
  grant pg_read_all_data to postgres;
  update pg_authid set rolname = '${READER}', rolsuper = false, rolcreaterole = false, rolcreatedb = false,
    rolreplication = false, rolbypassrls = false where rolname = 'postgres'`

/** Whoever has the store shuts it down for this, between two transactions. */
async function copyFiles(location: string, target: string): Promise<Date> {
  const folder = await findFolder(location, false)
  const lock = await lockFolder(folder, location)
  try {
    refuseNewerFormat(location, notedFormat(folder))
    if (!isCreated(folder)) throw new NoStoreError(location)
    await cp(join(folder, DATA), join(target, DATA), { recursive: true, dereference: true })
    await noteFormat(target, notedFormat(folder))
    return new Date()
  } finally {
    closeLock(lock)
  }
}

/** Opening it recovers and upgrades it. The vacuum gives it statistics, and leaves a reader nothing to write. */
function prepare(folder: string): Promise<void> {
  return withStore({ db: folder }, async (store) => {
    const client = await (await store.database()).connect()
    try {
      await client.query('vacuum (freeze, analyze)')
      await client.query(DISOWN)
    } finally {
      client.release()
    }
  })
}

function openFiles(folder: string): CopiedFile[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => {
      const path = name.replaceAll(sep, '/')
      if (statSync(join(folder, name)).isDirectory()) return { path, size: 0 }
      const fd = openSync(join(folder, name), 'r')
      return { path, fd, size: fstatSync(fd).size }
    })
}

export async function takeCopy(location: string): Promise<Copy> {
  const scratch = mkdtempSync(join(tmpdir(), 'cliquet-copy-'))
  async function take(): Promise<Copy> {
    const takenAt = await copyFiles(location, scratch).catch((error) => {
      throw explainFailure(error, { location: isDiskFull(error) ? scratch : location, url: undefined }, 'connecting')
    })
    await prepare(scratch)
    return { takenAt, files: openFiles(join(scratch, DATA)) }
  }
  return tidily(scratch, take, () => rmSync(scratch, { recursive: true, force: true }))
}

export function dropCopy({ files }: Copy): void {
  for (const { fd } of files) if (fd !== undefined) closeSync(fd)
}
