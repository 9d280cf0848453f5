import { existsSync } from 'node:fs'
import {
  type FileHandle,
  mkdir,
  open,
  readdir,
  readFile,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError, OperationError } from '../../common/errors.js'
import { NoStoreError } from '../failures.js'

const LOCK = 'cliquet.lock'
/** Repeats the format version outside the database, which even opening would change. */
const FORMAT = 'format'
/** Present while `data` is being created. Whatever lies in `data` then is unfinished, and holds no run. */
const CREATING = 'creating'
export const DATA = 'data'

/** What file managers and version control leave in a folder that its owner calls empty. */
const CLUTTER = ['.DS_Store', 'Thumbs.db', 'desktop.ini', '.gitkeep', '.gitignore', 'lost+found']
const WAIT_MILLISECONDS = 5_000

/** The folder's real path. It is created if need be and allowed, but one that holds other things is left alone. */
export async function findFolder(location: string, create: boolean): Promise<string> {
  const found = await stat(location).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOTDIR') throw new InputError(`${location} cannot be a store: a part of that path is a file`)
    if (error.code !== 'ENOENT') throw error
  })
  if (found && !found.isDirectory()) throw new InputError(`${location} is a file, but a store is a folder`)
  const names = found ? await readdir(location) : []
  if (!(names.includes(LOCK) || (names.includes(FORMAT) && names.includes(DATA)))) {
    if (names.some((name) => !CLUTTER.includes(name))) {
      throw new InputError(
        `${location} holds other files and is not a store; give --db a store, or a new or empty folder`,
      )
    }
    if (!create) throw new NoStoreError(location)
    await mkdir(location, { recursive: true })
  }
  return realpath(location)
}

/** Two processes on one folder would silently lose rows. The system frees the lock when its holder closes it or dies. */
export async function lockFolder(folder: string, location: string): Promise<FileHandle> {
  const { tryLock } = createRequire(import.meta.url)('fs-native-extensions') as { tryLock(fd: number): boolean }
  const lock = await open(join(folder, LOCK), 'a')
  try {
    for (const deadline = Date.now() + WAIT_MILLISECONDS; Date.now() < deadline; await setTimeout(50)) {
      if (tryLock(lock.fd)) return lock
    }
    throw new OperationError(
      `the store ${location} is in use by another process; wait for it to end, or share a server with --db postgres://…`,
    )
  } catch (error) {
    await lock.close()
    throw error
  }
}

export function isCreated(folder: string): boolean {
  return existsSync(join(folder, DATA)) && !existsSync(join(folder, CREATING))
}

export async function beginCreation(folder: string): Promise<void> {
  await writeFile(join(folder, CREATING), '')
  await rm(join(folder, DATA), { recursive: true, force: true })
}

export async function endCreation(folder: string): Promise<void> {
  await rm(join(folder, CREATING))
  await sync(folder)
}

/** 0 if none is noted. */
export async function notedFormat(folder: string): Promise<number> {
  return Number.parseInt(await readFile(join(folder, FORMAT), 'utf8').catch(() => ''), 10) || 0
}

export async function noteFormat(folder: string, format: number): Promise<void> {
  await writeFile(join(folder, `${FORMAT}.new`), `${format}\n`)
  await rename(join(folder, `${FORMAT}.new`), join(folder, FORMAT))
}

async function sync(path: string, isFolder = true): Promise<void> {
  // Windows cannot sync a folder, and syncs a file only if it is open for writing.
  if (isFolder && process.platform === 'win32') return
  const handle = await open(path, isFolder ? 'r' : 'r+')
  await handle.sync().finally(() => handle.close())
}

/** PGlite never calls fsync, so this is what puts a closed store safely on the disk. */
export async function syncFolder(folder: string): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true })
  const files = entries.filter((entry) => entry.isFile() && entry.name !== LOCK && !CLUTTER.includes(entry.name))
  const work = async (): Promise<void> => {
    for (let file = files.pop(); file; file = files.pop()) await sync(join(folder, file.name), false)
  }
  await Promise.all(Array.from({ length: 8 }, work))
  for (const entry of entries) {
    if (entry.isDirectory() && !CLUTTER.includes(entry.name)) await syncFolder(join(folder, entry.name))
  }
  await sync(folder)
}
