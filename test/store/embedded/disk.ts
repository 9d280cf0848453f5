// A disk that promises no more than POSIX: a file's bytes last once it is synced, and its name once its folder is.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { deserialize } from 'node:v8'

const SECTOR = 512

export function readSteps(file: string) {
  const [bytes, steps] = [readFileSync(file), []]
  for (let at = 0; at < bytes.length; at += 4 + bytes.readUInt32BE(at)) {
    steps.push(deserialize(bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at))))
  }
  return steps
}

const newFile = () => ({ synced: Buffer.alloc(0), pending: [] })
const newFolder = () => ({ synced: new Map(), now: new Map(), pending: [] })

/** `fate` says of each write since the last sync whether it was kept, dropped or torn. */
function bytesOf({ synced, pending }, fate, random) {
  if (pending.length === 0) return synced
  const room = Math.max(synced.length, ...pending.map(({ at, bytes }) => at + (bytes?.length ?? 0)))
  const content = Buffer.concat([synced], room)
  let size = synced.length
  for (const { at, bytes } of pending) {
    const outcome = fate()
    if (outcome === 'dropped') continue
    size = bytes ? Math.max(size, at + bytes.length) : at
    if (!bytes) content.fill(0, at)
    for (let start = 0; start < bytes?.length; start += SECTOR) {
      if (outcome === 'kept' || random() < 0.5) bytes.copy(content, at + start, start, start + SECTOR)
    }
  }
  return content.subarray(0, size)
}

function change(names, { from, to, node }) {
  if (from !== undefined && names.get(from) === node) names.delete(from)
  if (to !== undefined) names.set(to, node)
  return names
}

export function newDisk() {
  const root = newFolder()
  const find = (path) => (['', '.'].includes(path) ? root : find(dirname(path))?.now.get(basename(path)))
  function inFolderOf(path, entry) {
    const folder = find(dirname(path))
    folder.pending.push(entry)
    change(folder.now, entry)
  }
  const add = (make) => (path) => find(path) ?? inFolderOf(path, { to: basename(path), node: make() })
  const steps = {
    create: add(newFile),
    mkdir: add(newFolder),
    write: (path, at, bytes) => find(path).pending.push({ at, bytes }),
    truncate: (path, at) => find(path).pending.push({ at }),
    remove: (path) => find(path) && inFolderOf(path, { from: basename(path), node: find(path) }),
    rename(from, to) {
      const node = find(from)
      if (dirname(from) === dirname(to)) return inFolderOf(to, { from: basename(from), to: basename(to), node })
      steps.remove(from)
      inFolderOf(to, { to: basename(to), node })
    },
    sync(path) {
      const node = find(path)
      node.synced = node.now ? new Map(node.now) : bytesOf(node, () => 'kept', undefined)
      node.pending = []
    },
  }
  /** Writes out what a power cut at this moment might leave. */
  function cut(path: string, fate, random, node = root) {
    if (!node.now) return writeFileSync(path, bytesOf(node, fate, random))
    mkdirSync(path, { recursive: true })
    const names = node.pending.filter(() => fate() !== 'dropped').reduce(change, new Map(node.synced))
    for (const [name, child] of names) cut(join(path, name), fate, random, child)
  }
  return { apply: ([kind, ...details]) => steps[kind](...details), cut }
}
