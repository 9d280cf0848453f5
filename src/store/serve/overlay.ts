// A session's files are in its memory. Those of the copy read through to it, and keep in memory only what is written.
// No folder of the machine is mounted, so there is no path by which a session could name one of its files.
import { readSync } from 'node:fs'
import { type Extension, PGlite } from '@electric-sql/pglite'
import { beforeStart } from '../embedded/hooks.js'
import type { CopiedFile } from './copy.js'

const BLOCK = 8192

type Transfer = (stream: unknown, heap: Int8Array, offset: number, length: number, position: number) => number

/** A file of Emscripten's memory file system. */
interface MemoryFile {
  usedBytes: number
  node_ops: { setattr(node: MemoryFile, changes: { size?: number }): void }
  stream_ops: { read: Transfer; write: Transfer }
}

interface Runtime {
  FS: { mkdirTree(path: string, mode: number): void; create(path: string, mode: number): MemoryFile }
}

function overlay(node: MemoryFile, fd: number, size: number): void {
  const written = new Map<number, Int8Array>()
  let original = size
  function blockAt(index: number): Int8Array {
    const kept = written.get(index)
    if (kept) return kept
    const block = new Int8Array(BLOCK)
    if (index * BLOCK < original) readSync(fd, block, 0, Math.min(BLOCK, original - index * BLOCK), index * BLOCK)
    return block
  }
  function inBlocks(
    position: number,
    length: number,
    each: (index: number, from: number, count: number, done: number) => void,
  ): number {
    for (let done = 0; done < length; ) {
      const from = (position + done) % BLOCK
      const count = Math.min(BLOCK - from, length - done)
      each(Math.floor((position + done) / BLOCK), from, count, done)
      done += count
    }
    return length
  }
  const read: Transfer = (_, heap, offset, length, position) =>
    inBlocks(position, Math.max(0, Math.min(length, node.usedBytes - position)), (index, from, count, done) =>
      heap.set(blockAt(index).subarray(from, from + count), offset + done),
    )
  const write: Transfer = (_, heap, offset, length, position) => {
    node.usedBytes = Math.max(node.usedBytes, position + length)
    return inBlocks(position, length, (index, from, count, done) => {
      const block = blockAt(index)
      block.set(heap.subarray(offset + done, offset + done + count), from)
      written.set(index, block)
    })
  }
  function setattr(_: MemoryFile, { size: cut }: { size?: number }): void {
    if (cut === undefined) return
    ;[node.usedBytes, original] = [cut, Math.min(original, cut)]
    for (const [index, block] of written) block.fill(0, Math.max(0, cut - index * BLOCK))
  }
  node.usedBytes = size
  node.stream_ops = { ...node.stream_ops, read, write }
  node.node_ops = { ...node.node_ops, setattr }
}

export function filesOf(copy: readonly CopiedFile[]): Extension {
  return beforeStart('copy', ({ FS }: Runtime) => {
    FS.mkdirTree(PGlite.paths.PGDATA, 0o700)
    for (const { path, fd, size } of copy) {
      if (fd === undefined) FS.mkdirTree(`${PGlite.paths.PGDATA}/${path}`, 0o700)
      else overlay(FS.create(`${PGlite.paths.PGDATA}/${path}`, 0o600), fd, size)
    }
  })
}
