// PGlite blocks its thread and ignores time limits, so it has a thread of its own, which can be stopped.
// Between two transactions it shuts down for another process that waits, and starts again when it is next needed.
import { join } from 'node:path'
import { parentPort, workerData } from 'node:worker_threads'
import { type PGlite, protocol } from '@electric-sql/pglite'
import { OperationError } from '../../common/errors.js'
import { refuseNewerFormat } from '../format.js'
import { SESSION } from '../session.js'
import { startCluster } from './cluster.js'
import { DATA, isCreated, notedFormat } from './folder.js'
import { memoryCap } from './hooks.js'
import { type FolderLock, giveWay, isAwaited, takeTurn } from './lock.js'
import { answer, type EngineData, fail, noteComplaint, reply } from './wire.js'

export interface StoreSetup {
  folder: string
  lock: FolderLock
  /** 1 once the store has been created or upgraded. Until then it does not give way. */
  isOpen: Int32Array
  /** 1 during a user's query. */
  isCapped: Int32Array
}

/** With no checkpointer process, the write-ahead log would grow until the store is closed. */
const CHECKPOINT_BYTES = 32 * 2 ** 20
const WATCH_MILLISECONDS = 100
/** Long enough for most commands to finish, and for two writers to get on. */
const TURN_MILLISECONDS = 2_000
/** Work that has given way waits longer than a command that has done nothing yet. */
const RETURN_WAIT_SECONDS = 900

const { folder, lock, isOpen, isCapped } = (workerData as EngineData<StoreSetup>).setup

let pglite: PGlite | undefined
let [isIdle, written, turnEnds] = [false, 0, 0]

async function start(): Promise<PGlite> {
  await takeTurn(lock, RETURN_WAIT_SECONDS)
  if (Atomics.load(isOpen, 0) === 1) {
    if (!isCreated(folder)) throw new OperationError(`the store ${lock.location} was deleted while it was open`)
    refuseNewerFormat(lock.location, notedFormat(folder))
  }
  const extensions = { memory: memoryCap(() => Atomics.load(isCapped, 0) === 1) }
  const started = await startCluster(join(folder, DATA), { onStderr: noteComplaint, extensions })
  await started.exec(SESSION)
  turnEnds = performance.now() + TURN_MILLISECONDS
  return started
}

async function giveWayIfAwaited(): Promise<void> {
  const may = isIdle && Atomics.load(isOpen, 0) === 1 && performance.now() > turnEnds
  if (!(pglite && may && isAwaited(lock))) return
  await pglite.close()
  pglite = undefined
  giveWay(lock)
}

/** Null asks for a clean shutdown. */
async function handle(request: Uint8Array | null): Promise<void> {
  if (request === null) {
    await pglite?.close()
    process.exit()
  }
  pglite ??= await start()
  isIdle = answer(pglite, request)
  written += request.length
  if (written > CHECKPOINT_BYTES && isIdle) {
    written = 0
    pglite.execProtocolRawSync(protocol.serialize.query('checkpoint'))
  }
  // Under a steady stream of transactions, the watch below might never fall between two.
  await giveWayIfAwaited()
}

// After a failure nothing more is done, and the main thread ends this one.
let work: Promise<void> = Promise.resolve()
function inTurn(task: () => Promise<void>): void {
  work = work.then(task).catch((error) => new Promise(() => fail(error)))
}

function watch(): void {
  inTurn(() => giveWayIfAwaited().then(() => void setTimeout(watch, WATCH_MILLISECONDS)))
}

inTurn(async () => {
  pglite = await start()
  reply({ ready: true })
})
parentPort?.on('message', (request: Uint8Array | null) => inTurn(() => handle(request)))
watch()
