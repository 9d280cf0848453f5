import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, unlinkSync, writeFileSync } from 'node:fs'
import { readdir, realpath, stat } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { syncFile, syncFolder, syncTree } from '../../common/disk.js'
import { InputError } from '../../common/errors.js'
import { NoStoreError } from '../failures.js'
import { LOCK, QUEUE } from './lock.js'

/** Repeats the format version outside the database, which even opening would change. */
const FORMAT = 'format'
/** Present while `data` is being created. Whatever lies in `data` then is unfinished, and holds no run. */
const CREATING = 'creating'
export const DATA = 'data'

/** What file managers and version control leave in a folder that its owner calls empty. */
const CLUTTER = ['.DS_Store', 'Thumbs.db', 'desktop.ini', '.gitkeep', '.gitignore', 'lost+found']

/** The folder's real path. It is created if need be and allowed, but one that holds other things is left alone. */
export async function findFolder(location: string, create: boolean): Promise<string> {
  const found = await stat(location).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOTDIR') throw new InputError(`${location} cannot be a store: a part of that path is a file`)
    if (error.code !== 'ENOENT') throw error
  })
  if (found && !found.isDirectory()) throw new InputError(`${location} is a file, but a store is a folder`)
  const names = found ? await readdir(location) : []
  if (!(names.includes(LOCK) || names.includes(QUEUE) || (names.includes(FORMAT) && names.includes(DATA)))) {
    if (names.some((name) => !CLUTTER.includes(name))) {
      throw new InputError(
        `${location} holds other files and is not a store; give --db a store, or a new or empty folder`,
      )
    }
    if (!create) throw new NoStoreError(location)
    makeFolder(resolve(location))
  }
  return realpath(location)
}

function makeFolder(folder: string): void {
  if (existsSync(folder)) return
  makeFolder(dirname(folder))
  mkdirSync(folder, { recursive: true })
  syncFolder(dirname(folder))
}

export function isCreated(folder: string): boolean {
  return existsSync(join(folder, DATA)) && !existsSync(join(folder, CREATING))
}

export function beginCreation(folder: string): void {
  // The locks are what mark the folder as a store's.
  syncFolder(folder)
  writeFileSync(join(folder, CREATING), '')
  syncFolder(folder)
  rmSync(join(folder, DATA), { recursive: true, force: true })
}

export async function endCreation(folder: string): Promise<void> {
  await syncTree(join(folder, DATA))
  syncFolder(folder)
  unlinkSync(join(folder, CREATING))
  syncFolder(folder)
}

/** 0 if none is noted. */
export function notedFormat(folder: string): number {
  const file = join(folder, FORMAT)
  return (existsSync(file) && Number.parseInt(readFileSync(file, 'utf8'), 10)) || 0
}

export async function noteFormat(folder: string, format: number): Promise<void> {
  const draft = join(folder, `${FORMAT}.new`)
  writeFileSync(draft, `${format}\n`)
  await syncFile(draft)
  renameSync(draft, join(folder, FORMAT))
  syncFolder(folder)
}
