// What it takes for a write to outlast a power cut.
import { closeSync, fsync, fsyncSync, openSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'

/** What some network and virtual file systems answer, which have no way to sync a folder. */
const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'EBADF']

/** Makes lasting which names a folder holds. Windows has no such call, and journals its folders itself. */
export function syncFolder(folder: string): void {
  if (process.platform === 'win32') return
  const fd = openSync(folder, 'r')
  try {
    fsyncSync(fd)
  } catch (error) {
    if (!UNSUPPORTED.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
  } finally {
    closeSync(fd)
  }
}

export async function syncFile(file: string): Promise<void> {
  // Windows syncs a file only if it is open for writing.
  const fd = openSync(file, 'r+')
  await promisify(fsync)(fd).finally(() => closeSync(fd))
}

const FILES_AT_ONCE = 8

/** A folder and all that is in it. */
export async function syncTree(folder: string): Promise<void> {
  const entries = readdirSync(folder, { withFileTypes: true })
  const files = entries.filter((entry) => entry.isFile())
  const work = async (): Promise<void> => {
    for (let file = files.pop(); file; file = files.pop()) await syncFile(join(folder, file.name))
  }
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work))
  for (const entry of entries) if (entry.isDirectory()) await syncTree(join(folder, entry.name))
  syncFolder(folder)
}
