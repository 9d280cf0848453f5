// What PGlite 0.6.3 lacks is added to its Emscripten runtime here, before PostgreSQL starts.
import { fsyncSync } from 'node:fs'
import type { Extension } from '@electric-sql/pglite'
import { syncFolder } from '../../common/disk.js'

interface HostNode {
  parent: HostNode
  mode: number
}

/** Emscripten's file system for a folder of the machine. */
interface HostFiles {
  realPath(node: HostNode): string
  /** Turns the system's errors into Emscripten's. */
  tryFSOperation(work: () => void): void
  node_ops: { mknod(parent: HostNode, ...rest: unknown[]): HostNode }
  stream_ops: { fsync?: (stream: { node: HostNode; nfd: number }) => number }
}

interface Runtime {
  FS: { isDir(mode: number): boolean }
  NODEFS: HostFiles
}

/** Runs once the runtime's file systems exist, and before PostgreSQL has read or recovered anything. */
export function beforeStart<Module>(name: string, hook: (runtime: Module) => void): Extension {
  return {
    name,
    setup: async (_, options) => ({ emscriptenOpts: { ...options, preRun: [...options.preRun, hook] } }),
  }
}

/** As shipped, PGlite's fsync does nothing. With this, PostgreSQL's write-ahead log is as durable as on a server. */
export function realSync(onSync: () => void): Extension {
  return beforeStart('sync', ({ FS, NODEFS }: Runtime) => {
    const grown = new Set<HostNode>()
    const { mknod } = NODEFS.node_ops
    NODEFS.node_ops.mknod = (parent, ...rest) => {
      grown.add(parent)
      return mknod(parent, ...rest)
    }
    NODEFS.stream_ops.fsync = ({ node, nfd }) => {
      NODEFS.tryFSOperation(() => {
        if (FS.isDir(node.mode)) syncFolder(NODEFS.realPath(node))
        else fsyncSync(nfd)
        // PostgreSQL trusts that syncing a new table's file keeps its name too, which POSIX does not promise.
        for (let child = node; child !== child.parent; child = child.parent) {
          if (grown.has(child.parent)) syncFolder(NODEFS.realPath(child.parent))
          grown.delete(child.parent)
        }
      })
      onSync()
      return 0
    }
  })
}

const PAGE_BYTES = 65_536
const CAPPED_BYTES = 512 * 2 ** 20

/** While `isCapped`, PostgreSQL is told that it is out of memory before it has taken more of the machine's. */
export function memoryCap(isCapped: () => boolean): Extension {
  return {
    name: 'memory',
    async setup(_, { wasmMemory }: { wasmMemory: WebAssembly.Memory }) {
      const grow = wasmMemory.grow.bind(wasmMemory)
      wasmMemory.grow = (pages: number) => {
        if (isCapped() && wasmMemory.buffer.byteLength + pages * PAGE_BYTES > CAPPED_BYTES)
          throw new RangeError('capped')
        return grow(pages)
      }
      return {}
    },
  }
}
