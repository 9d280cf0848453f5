import { Duplex } from 'node:stream'
import { Worker } from 'node:worker_threads'
import { OperationError } from '../../common/errors.js'
import { workerModule } from '../../common/workers.js'
import type { EngineData, Reply } from './wire.js'

const TERMINATE = 'X'.charCodeAt(0)

/** A worker's path in src/, and what it is told. */
export interface EngineThread<Setup> {
  module: string
  setup: Setup
}

/**
 * PGlite on a thread, dressed as the socket of one connection, so that pg speaks to it as to a server.
 * Ending the connection shuts the database down cleanly; destroying it is a crash, which the next start recovers from.
 */
export class EmbeddedEngine<Setup> extends Duplex {
  /** Settles once the thread no longer touches the folder. */
  readonly stopped: Promise<void>
  /** Settles once the database has started, or failed to. */
  readonly started: Promise<void>
  readonly #worker: Promise<Worker>
  readonly #unread = new Int32Array(new SharedArrayBuffer(4))
  #pushed = 0

  /** The thread starts once `free` has settled, since two engines must never share a folder. */
  constructor({ module, setup }: EngineThread<Setup>, free?: Promise<void>) {
    super()
    const workerData: EngineData<Setup> = { setup, unread: this.#unread }
    const { url, execArgv } = workerModule(module)
    // Enough stack for PostgreSQL to refuse a deeply nested query itself, before V8 cuts it short.
    const options = { workerData, execArgv, resourceLimits: { stackSizeMb: 64 } }
    const start = (): Worker => this.#listen(new Worker(url, options))
    this.#worker = free === undefined ? Promise.resolve(start()) : free.then(start)
    this.stopped = this.#worker.then((worker) => new Promise((resolve) => worker.once('exit', () => resolve())))
    this.started = new Promise((resolve, reject) => this.once('started', resolve).once('error', reject))
    this.started.catch(() => {})
    this.on('error', () => {})
  }

  #listen(worker: Worker): Worker {
    worker.on('message', (reply: Reply) => {
      if ('bytes' in reply) this.#take(reply.bytes)
      else if ('ready' in reply) this.emit('started')
      else this.destroy(new (reply.isExplained ? OperationError : Error)(reply.failure))
    })
    worker.on('error', (error) => this.destroy(error))
    return worker.on('exit', () => this.destroy(this.writableEnded ? undefined : new Error('the database exited')))
  }

  #take(bytes: Uint8Array): void {
    this.#pushed += bytes.length
    if (this.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))) this._read()
  }

  connect(): void {
    this.started.then(
      () => this.emit('connect'),
      (error) => this.emit('error', error),
    )
  }

  setNoDelay(): void {}

  /** The pool lets go of an idle connection, so that a store left open does not keep the process alive. */
  unref(): void {
    this.#worker.then((worker) => worker.unref())
  }

  ref(): void {
    this.#worker.then((worker) => worker.ref())
  }

  override _read(): void {
    Atomics.sub(this.#unread, 0, this.#pushed)
    Atomics.notify(this.#unread, 0)
    this.#pushed = 0
  }

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    const bytes = Buffer.concat(chunks.map(({ chunk }) => chunk))
    if (bytes[0] !== TERMINATE) this.#worker.then((worker) => worker.postMessage(bytes))
    done()
  }

  override _final(done: () => void): void {
    this.ref()
    this.#worker.then((worker) => worker.postMessage(null))
    done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#worker.then((worker) => worker.terminate())
    done(error)
  }
}
