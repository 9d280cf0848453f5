// Two processes on one folder would silently lose rows, so they take turns. The system frees a lock when its holder dies.
import { closeSync, openSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { OperationError } from '../../common/errors.js'

export const LOCK = 'cliquet.lock'
/** Held by whoever is next. That tells the store's holder to give way, and keeps it from taking the store straight back. */
export const QUEUE = 'cliquet.queue'

const POLL_MILLISECONDS = 20
export const OPENING_WAIT_SECONDS = 30

/** Plain data, so that the database's thread can give way while the main thread is busy with a valuation. */
export interface FolderLock {
  location: string
  store: number
  queue: number
  /** 1 while the store is ours. */
  held: Int32Array
}

interface FileLocks {
  tryLock(fd: number): boolean
  unlock(fd: number): void
}

const locks = (): FileLocks => createRequire(import.meta.url)('fs-native-extensions')

export async function takeTurn({ location, store, queue, held }: FolderLock, seconds: number): Promise<void> {
  if (Atomics.load(held, 0) === 1) return
  const { tryLock, unlock } = locks()
  const deadline = performance.now() + seconds * 1000
  async function waitFor(fd: number): Promise<void> {
    while (!tryLock(fd)) {
      if (performance.now() > deadline) {
        throw new OperationError(
          `the store ${location} is in use by another process, which has not made way in ${seconds} s; wait for it ` +
            'to end, or share a server with --db postgres://…',
        )
      }
      await setTimeout(POLL_MILLISECONDS)
    }
  }
  await waitFor(queue)
  await waitFor(store).finally(() => unlock(queue))
  Atomics.store(held, 0, 1)
}

export function isAwaited({ queue }: FolderLock): boolean {
  const { tryLock, unlock } = locks()
  if (!tryLock(queue)) return true
  unlock(queue)
  return false
}

export function giveWay({ store, held }: FolderLock): void {
  Atomics.store(held, 0, 0)
  locks().unlock(store)
}

export function closeLock({ store, queue }: FolderLock): void {
  closeSync(store)
  closeSync(queue)
}

export async function lockFolder(
  folder: string,
  location: string,
  seconds = OPENING_WAIT_SECONDS,
): Promise<FolderLock> {
  const [store, queue] = [openSync(join(folder, LOCK), 'a'), openSync(join(folder, QUEUE), 'a')]
  const lock = { location, store, queue, held: new Int32Array(new SharedArrayBuffer(4)) }
  try {
    await takeTurn(lock, seconds)
    return lock
  } catch (error) {
    closeLock(lock)
    throw error
  }
}
