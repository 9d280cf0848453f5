import { range } from '../common/numbers.js'
import { BATCHES } from './estimate.js'
import type { Job } from './job/job.js'
import { KeptDraws } from './kept-draws.js'
import { type Kernel, kernel } from './kernel-host.js'
import { streamSeed } from './streams.js'

/** The first year's outcomes, or a cohort's by its place. */
export type SeriesName = 'cash' | 'stocks' | 'x' | 'fundReturn' | 'solvent' | `${'wealth' | 'issued'} ${number}`

export interface BatchResult {
  batch: number
  /** Summed over the batch's paths, in the layout that sums.ts reads. */
  sums: Float64Array
  /** The job's detail: one series for each cohort or outcome, with one number for each path kept. */
  series: Map<SeriesName, Float64Array>
}

const MOST_DETAIL = 8_000_000

const [keptMarkets, keptDeaths] = [new KeptDraws(), new KeptDraws()]

/** The rows that a job's detail is read from, by name. */
function detailRows(host: Kernel, { detail, cohorts }: Job): [name: SeriesName, row: Float64Array][] {
  const { call } = host
  if (detail === undefined) return []
  if (detail === 'wealth') {
    return range(0, cohorts - 1).flatMap((cohort): [SeriesName, Float64Array][] => [
      [`wealth ${cohort}`, host.rows(call.wealthRow(cohort), 1)],
      [`issued ${cohort}`, host.rows(call.issuedRow(cohort), 1)],
    ])
  }
  return [
    ['cash', host.marketRow('cash', 0)],
    ['stocks', host.marketRow('stocks', 0)],
    ['x', host.marketRow('x', 1)],
    ['fundReturn', host.rows(call.returnRow(), 1)],
    ['solvent', host.rows(call.solventRow(), 1)],
  ]
}

export function seriesOf({ series }: BatchResult, name: SeriesName): Float64Array {
  const values = series.get(name)
  if (values === undefined) throw new RangeError(`the job kept no series "${name}"`)
  return values
}

export function projectBatch(job: Job, batch: number): BatchResult {
  const host = kernel()
  const { call, blockSize } = host
  host.load(job)
  const seed = streamSeed(job.seed, 'batch', batch)
  call.beginBatch(Number.parseInt(seed.slice(0, 8), 16), Number.parseInt(seed.slice(8, 16), 16))
  call.scramble()

  const place = { batch, blocks: Math.ceil(job.pathsPerBatch / blockSize) }
  const drawMarket = keptMarkets.drawer(
    job.keys.market,
    place,
    host.rows(call.marketRows(), call.marketRowCount()),
    call.drawMarket,
  )
  const drawDeaths = keptDeaths.drawer(
    job.keys.deaths,
    place,
    host.rows(call.deathRows(), call.deathRowCount()),
    call.drawDeaths,
  )
  const rows = detailRows(host, job)
  const pathsKept = Math.min(job.pathsPerBatch, 2 ** Math.floor(Math.log2(MOST_DETAIL / BATCHES / rows.length)))
  const series = new Map(rows.map(([name]) => [name, new Float64Array(pathsKept)]))
  for (let block = 0, first = 0; block < place.blocks; block++, first += blockSize) {
    drawMarket(block)
    drawDeaths(block)
    call.project(Math.min(blockSize, job.pathsPerBatch - first))
    if (first >= pathsKept) continue
    for (const [name, row] of rows) series.get(name)?.set(row.subarray(0, pathsKept - first), first)
  }
  return { batch, sums: host.numbers(call.sums(), call.sumCount()).slice(), series }
}

/** One thread's part in a job. */
export interface Shift {
  job: Job
  thread: number
  threads: number
  /** Shared by all threads: nonzero once a batch has been taken. */
  taken: Int32Array
}

/**
 * A thread works through its own batches, whose draws it may have kept, and then takes over the others' from the
 * far end. So a thread that is slow to start, or shares its core, holds nobody up.
 */
export function* takeBatches({ job, thread, threads, taken }: Shift): Generator<BatchResult> {
  const all = range(0, BATCHES - 1)
  for (const batch of [...all.filter((each) => each % threads === thread), ...all.reverse()]) {
    if (Atomics.exchange(taken, batch, 1) === 0) yield projectBatch(job, batch)
  }
}
