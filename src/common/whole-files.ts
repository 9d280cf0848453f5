// Output is written beside its place and then moved there, so that a failure leaves what was there before.

import { randomBytes } from 'node:crypto'
import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { syncFolder } from './disk.js'
import { InputError, OperationError } from './errors.js'
import { holdsPassword } from './passwords.js'
import { isDiskFull, reasonOf } from './system-errors.js'

export type Content = string | Buffer | AsyncIterable<string>

const REASONS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EEXIST: 'it is a file, not a folder',
  EBUSY: 'it is open in another program',
  ENAMETOOLONG: 'the name is too long',
}

/** One clear line for a path that cannot be written. */
export function writeFailure(file: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error
  if (isDiskFull(error)) return new OperationError(`cannot write ${file}: the disk is full`)
  return new InputError(
    `cannot write ${file}: ${REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error)}`,
  )
}

export function refuseUrlAsOutput(path: string): void {
  if (holdsPassword(path))
    throw new InputError({ field: '--output', message: "looks like a server's URL, which belongs after --db" })
}

export function draftIn(folder: string): string {
  return join(folder, `.cliquet-${randomBytes(4).toString('hex')}.part`)
}

/** Does work that must leave nothing behind, even if the process exits in the middle of it. */
export async function tidily<Result>(path: string, work: () => Promise<Result>, tidy: () => void): Promise<Result> {
  const quietly = (): void => {
    try {
      tidy()
    } catch {
      // The failure that matters is the work's.
    }
  }
  process.once('exit', quietly)
  try {
    return await work()
  } catch (error) {
    throw writeFailure(path, error)
  } finally {
    process.off('exit', quietly)
    quietly()
  }
}

/** It writes without waiting, so that no write is under way while Ctrl-C is heard and the draft removed. */
export async function writeSynced(file: string, content: Content, mode?: number): Promise<void> {
  const fd = openSync(file, 'w')
  try {
    for await (const part of typeof content === 'string' || Buffer.isBuffer(content) ? [content] : content) {
      writeFileSync(fd, part)
      await setImmediate()
    }
    if (!statSync(file).isFile()) return
    if (mode !== undefined) fchmodSync(fd, mode)
    fsyncSync(fd)
  } finally {
    closeSync(fd)
  }
}

export interface FileKind {
  /** As in "it is not …". */
  name: string
  /** Whether a file that is there already may be replaced. */
  matches(start: string, file: string): boolean
}

function startOf(file: string): string {
  const [fd, bytes] = [openSync(file, 'r'), Buffer.alloc(1024)]
  try {
    return bytes.toString('utf8', 0, readSync(fd, bytes)).replace(/^\uFEFF/, '')
  } finally {
    closeSync(fd)
  }
}

/** It replaces only an empty file or one of the same kind. */
export async function writeWhole(file: string, content: Content, kind: FileKind): Promise<void> {
  refuseUrlAsOutput(file)
  const existing = existsSync(file) ? statSync(file) : undefined
  // A device or a pipe must not be replaced by a file, and nor must a link.
  if (existing && !existing.isFile())
    return tidily(
      file,
      () => writeSynced(file, content),
      () => {},
    )
  const target = existing ? realpathSync(file) : file
  const draft = draftIn(dirname(target))
  async function write(): Promise<void> {
    if (existing?.size && !kind.matches(startOf(file), file)) {
      throw new InputError(`cannot write ${file}: it exists and is not ${kind.name}; choose another name with --output`)
    }
    await writeSynced(draft, content, existing?.mode)
    renameSync(draft, target)
    syncFolder(dirname(target))
  }
  await tidily(file, write, () => rmSync(draft, { force: true }))
}
