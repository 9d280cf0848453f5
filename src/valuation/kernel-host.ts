import { readFileSync } from 'node:fs'
import { at } from '../common/numbers.js'
import type { Job } from './job/job.js'
import { MARKET_ROWS } from './job/layout.js'

/** The functions of kernel/index.ts. */
export interface KernelExports {
  memory: WebAssembly.Memory
  blockSize(): number
  directions(): number
  newJob(length: number): number
  /** Returns how many numbers it read. */
  readJob(address: number): number
  beginBatch(seedHigh: number, seedLow: number): void
  scramble(): void
  drawMarket(block: number): void
  drawDeaths(block: number): void
  project(paths: number): void
  sums(): number
  sumCount(): number
  marketRows(): number
  marketRowCount(): number
  deathRows(): number
  deathRowCount(): number
  survivingRow(mortalIndex: number, year: number): number
  wealthRow(cohort: number): number
  issuedRow(cohort: number): number
  returnRow(): number
  solventRow(): number
  setNormal(index: number, uniform: number): number
  stepMarket(): void
  survivorsOf(lives: number, hazard: number, uniform: number): number
}

/** One thread's instance of the kernel. It holds one job at a time. */
export class Kernel {
  readonly module: WebAssembly.Module
  readonly call: KernelExports
  readonly blockSize: number
  #loaded: Job | undefined

  constructor(module = new WebAssembly.Module(readFileSync(new URL('./kernel.wasm', import.meta.url)))) {
    this.module = module
    this.call = new WebAssembly.Instance(module).exports as unknown as KernelExports
    this.blockSize = this.call.blockSize()
    const directions = at(WebAssembly.Module.customSections(module, 'sobol'), 0)
    new Uint8Array(this.call.memory.buffer, this.call.directions()).set(new Uint8Array(directions))
  }

  load(job: Job): void {
    if (job === this.#loaded) return
    const address = this.call.newJob(job.numbers.length)
    this.numbers(address, job.numbers.length).set(job.numbers)
    this.#loaded = undefined
    const read = this.call.readJob(address)
    if (read !== job.numbers.length) {
      throw new RangeError(`the kernel read ${read} of a job's ${job.numbers.length} numbers; build it again`)
    }
    this.#loaded = job
  }

  /** A view of the kernel's memory, good until the next job is loaded. */
  numbers(address: number, length: number): Float64Array {
    return new Float64Array(this.call.memory.buffer, address, length)
  }

  rows(address: number, count: number): Float64Array {
    return this.numbers(address, count * this.blockSize)
  }

  /** A year's growth factor of cash or stocks, the x that it opens at, or one of its shocks. */
  marketRow(figure: (typeof MARKET_ROWS)[number], year: number): Float64Array {
    const row = year * MARKET_ROWS.length + MARKET_ROWS.indexOf(figure)
    return this.rows(this.call.marketRows(), row + 1).subarray(row * this.blockSize)
  }
}

let shared: Kernel | undefined

/** This thread's kernel. A worker is handed the main thread's module, and with it the optimised machine code. */
export function kernel(module?: WebAssembly.Module): Kernel {
  shared ??= new Kernel(module)
  return shared
}
