// What the host calls: see ../kernel-host.ts. Addresses are in bytes.

import { drawSurvivors } from './draws/binomial'
import { NORMALS } from './draws/market'
import { toNormals } from './draws/normal'
import { DIRECTIONS, seedBatch } from './draws/uniforms'
import { RETURN, SOLVENT } from './fund'
import { numbersRead, startReading } from './job'
import { BLOCK, fill, ROW, Row } from './lanes'
import { JobTerms } from './layout'
import { Projection } from './projection'

const SCRATCH: Row = memory.data(<i32>ROW * 4, 16)

let projection: Projection = changetype<Projection>(0)

export function blockSize(): i32 {
  return BLOCK
}

export function directions(): usize {
  return DIRECTIONS
}

/** Forgets the last job, and makes room for one of so many numbers. */
export function newJob(length: i32): usize {
  heap.reset()
  return heap.alloc(<usize>length * 8)
}

export function readJob(job: usize): i32 {
  startReading(job)
  projection = new Projection(new JobTerms())
  return numbersRead(job)
}

export function beginBatch(seedHigh: u32, seedLow: u32): void {
  seedBatch(seedHigh, seedLow)
  memory.fill(projection.sums, 0, <usize>projection.sumCount * 8)
}

export function scramble(): void {
  projection.setting.market.scramble()
  projection.setting.mortality.scramble()
}

export function drawMarket(block: i32): void {
  projection.setting.market.draw(block)
}

export function drawDeaths(block: i32): void {
  projection.setting.mortality.draw(block)
}

export function project(paths: i32): void {
  projection.project(paths)
}

export function sums(): usize {
  return projection.sums
}

export function sumCount(): i32 {
  return projection.sumCount
}

export function marketRows(): Row {
  return projection.setting.market.rows
}

export function marketRowCount(): i32 {
  return projection.setting.market.rowCount
}

export function deathRows(): Row {
  return projection.setting.mortality.rows
}

export function deathRowCount(): i32 {
  return projection.setting.mortality.rowCount
}

/** The share of a mortal cohort that survives a year, on the block last drawn. */
export function survivingRow(mortalIndex: i32, year: i32): Row {
  return projection.setting.mortality.cohorts[mortalIndex].surviving(year, SCRATCH)
}

export function wealthRow(cohort: i32): Row {
  return projection.cohorts[cohort].wealth
}

export function issuedRow(cohort: i32): Row {
  return projection.cohorts[cohort].issued
}

export function returnRow(): Row {
  return RETURN
}

export function solventRow(): Row {
  return SOLVENT
}

// A recorded history draws its one path with the same code, from uniforms of its own.

export function setNormal(index: i32, uniform: f64): f64 {
  fill(SCRATCH, uniform - 0.5)
  toNormals(SCRATCH, NORMALS + ROW * index)
  return load<f64>(NORMALS + ROW * index)
}

export function stepMarket(): void {
  projection.setting.market.stepOnce()
}

export function survivorsOf(lives: f64, hazard: f64, uniform: f64): f64 {
  fill(SCRATCH, lives)
  fill(SCRATCH + ROW, 1)
  fill(SCRATCH + 2 * ROW, uniform - 0.5)
  drawSurvivors(SCRATCH, SCRATCH + ROW, hazard, SCRATCH + 2 * ROW, SCRATCH + 3 * ROW)
  return load<f64>(SCRATCH + 3 * ROW)
}
