// Uniforms for one batch: scrambled Sobol points for the market, and hashed counters for everything else.
// Both come centred, as u − ½, and depend only on the batch's seed and on what they are drawn for.
import { all, BLOCK, PAIR, ROW, Row, set } from '../lanes'

export const DIMENSIONS: i32 = 1024
export const INDEX_BITS: i32 = 20
const BLOCK_BITS: i32 = ctz(BLOCK)

/** Filled in once by the host: INDEX_BITS direction numbers for each dimension. */
export const DIRECTIONS: usize = memory.data(DIMENSIONS * INDEX_BITS * 4, 16)

const COLUMNS: usize = memory.data(INDEX_BITS * 4, 16)

let seed: u64 = 0

export function seedBatch(high: u32, low: u32): void {
  seed = ((<u64>high) << 32) | <u64>low
}

/** SplitMix64: 32 random bits for each stream and counter. */
function randomBits(stream: u64, counter: u32): u32 {
  return <u32>(mix(mix(seed ^ stream) + <u64>(counter + 1) * golden()) >> 32)
}

function golden(): u64 {
  return ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15
}

function mix(input: u64): u64 {
  const first = (input ^ (input >> 30)) * (((<u64>0xbf58476d) << 32) | 0x1ce4e5b9)
  const second = (first ^ (first >> 27)) * (((<u64>0x94d049bb) << 32) | 0x133111eb)
  return second ^ (second >> 31)
}

function word(table: usize, index: i32): u32 {
  return load<u32>(table + <usize>index * 4)
}

/** Four 32-bit words become four uniforms, each in the middle of its cell and so never 0 or 1. */
function setCentred(row: Row, p: usize, bits: v128): void {
  const cell = all(1.0 / 4294967296)
  set(row, p, (f64x2.convert_low_i32x4_s(bits) + all(0.5)) * cell)
  set(row, p + PAIR, (f64x2.convert_low_i32x4_s(i64x2.shuffle(bits, bits, 1, 1)) + all(0.5)) * cell)
}

/** One Sobol dimension under Matoušek's random linear scramble with a digital shift. */
export class SobolDimension {
  private readonly directions: usize = heap.alloc(INDEX_BITS * 4)
  /** The first block's points. Any other block's differ from them by one constant. */
  private readonly points: usize = heap.alloc(BLOCK * 4)

  constructor(private readonly dimension: i32) {}

  scramble(): void {
    for (let bit = 0; bit < INDEX_BITS; bit++) {
      const diagonal = (<u32>1) << (31 - bit)
      store<u32>(COLUMNS + bit * 4, diagonal | (randomBits(this.dimension, bit + 1) & (diagonal - 1)))
      const direction = word(DIRECTIONS, this.dimension * INDEX_BITS + bit)
      let scrambled: u32 = 0
      for (let column = 0; column <= bit; column++)
        scrambled ^= word(COLUMNS, column) * ((direction >> (31 - column)) & 1)
      store<u32>(this.directions + bit * 4, scrambled)
    }
    store<u32>(this.points, randomBits(this.dimension, 0))
    for (let index = 1; index < BLOCK; index++) {
      store<u32>(this.points + index * 4, word(this.points, index & (index - 1)) ^ word(this.directions, ctz(index)))
    }
  }

  draw(block: i32, row: Row): void {
    let offset: u32 = 0
    for (let bits = block; bits !== 0; bits &= bits - 1) offset ^= word(this.directions, BLOCK_BITS + ctz(bits))
    const points = this.points
    for (let p: usize = 0; p < ROW; p += 2 * PAIR) {
      setCentred(row, p, v128.xor(v128.load(points + p / 2), i32x4.splat(offset)))
    }
  }
}

/** Chris Wellons's `lowbias32` integer hash. */
function hash(input: v128): v128 {
  const first = i32x4.mul(v128.xor(input, i32x4.shr_u(input, 16)), i32x4.splat(0x7feb352d))
  const second = i32x4.mul(v128.xor(first, i32x4.shr_u(first, 15)), i32x4.splat(0x846ca68b))
  return v128.xor(second, i32x4.shr_u(second, 16))
}

/** A permutation of a block's places, chosen by the key. Every place is equally likely to go to any other. */
function shuffled(places: v128, key: u32): v128 {
  const last = i32x4.splat(BLOCK - 1)
  const first = v128.and(i32x4.mul(v128.xor(places, i32x4.splat(key)), i32x4.splat((key >> 7) | 1)), last)
  const second = v128.and(i32x4.mul(v128.xor(first, i32x4.shr_u(first, 3)), i32x4.splat((key >> 13) | 1)), last)
  return i32x4.add(v128.xor(second, i32x4.shr_u(second, 4)), i32x4.splat(key >> 20))
}

/**
 * Uniforms fixed by the path, a stream such as a cohort, and a year, and independent of all others of the path.
 * Each of BLOCK equal intervals holds one of a block's, as in a Latin hypercube.
 */
export function drawHashed(stream: u64, year: i32, block: i32, row: Row): void {
  const key = stream + DIMENSIONS
  const inner = i32x4.splat(randomBits(key, 2 * year))
  const outer = randomBits(key, 2 * year + 1)
  const order = randomBits(((<u64>outer) << 32) | <u64>year, block)
  let paths = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(block * BLOCK))
  for (let p: usize = 0; p < ROW; p += 2 * PAIR) {
    const within = i32x4.shr_u(hash(v128.xor(paths, inner)), BLOCK_BITS)
    setCentred(row, p, v128.or(i32x4.shl(shuffled(paths, order), 32 - BLOCK_BITS), within))
    paths = i32x4.add(paths, i32x4.splat(4))
  }
}
