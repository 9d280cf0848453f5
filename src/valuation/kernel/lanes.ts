// A vector holds one figure for two paths, and a row holds it for a whole block of paths.
// Every loop `for (p = 0; p < ROW; p += PAIR)` walks along the paths of a block. The hottest ones are written
// `do … while`, because V8 otherwise rebuilds their constants on every turn.

/** Small enough for a block's rows to stay in the processor's cache. */
export const BLOCK: i32 = 128
export const PAIR: usize = 16
export const ROW: usize = <usize>BLOCK * 8

/** The address of a row. */
export type Row = usize

export function newRows(count: i32): Row {
  return heap.alloc(ROW * count)
}

export function get(row: Row, p: usize): v128 {
  return v128.load(row + p)
}

export function set(row: Row, p: usize, value: v128): void {
  v128.store(row + p, value)
}

export function add(row: Row, p: usize, value: v128): void {
  set(row, p, get(row, p) + value)
}

export function fill(row: Row, value: f64): void {
  const pair = all(value)
  for (let p: usize = 0; p < ROW; p += PAIR) set(row, p, pair)
}

/** target += factor·source, over the block. */
export function addScaled(target: Row, source: Row, factor: f64): void {
  for (let p: usize = 0; p < ROW; p += PAIR) add(target, p, all(factor) * get(source, p))
}

/** The same number on both paths. */
export function all(value: f64): v128 {
  return f64x2.splat(value)
}

export function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

/** Σ a·b over the block. Here and in `total`, two sums run side by side, so that neither waits for its last addition. */
export function dot(a: Row, b: Row): f64 {
  let first = all(0)
  let second = all(0)
  for (let p: usize = 0; p < ROW; p += 2 * PAIR) {
    first += get(a, p) * get(b, p)
    second += get(a + PAIR, p) * get(b + PAIR, p)
  }
  return sumOf(first + second)
}

export function total(row: Row): f64 {
  let first = all(0)
  let second = all(0)
  for (let p: usize = 0; p < ROW; p += 4 * PAIR) {
    first += get(row, p) + get(row + PAIR, p)
    second += get(row, p + 2 * PAIR) + get(row + PAIR, p + 2 * PAIR)
  }
  return sumOf(first + second)
}

// The pseudo-maximum and pseudo-minimum are one instruction each; the IEEE ones take eight to pass on a NaN.
export function larger(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b)
}

export function smaller(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b)
}

/** A mask: set on the paths where a > b. */
export function above(a: v128, b: v128): v128 {
  return f64x2.gt(a, b)
}

export function choose(mask: v128, ifSet: v128, otherwise: v128): v128 {
  return v128.bitselect(ifSet, otherwise, mask)
}

/** The value where the mask is set, and 0 elsewhere, even if the value there is not a number. */
export function where(mask: v128, value: v128): v128 {
  return v128.and(mask, value)
}

/** A figure that either differs by path or is level across the block, read through the same code. */
export class Figure {
  private readonly cell: usize = heap.alloc(PAIR)
  /** Read it as `get(row, p & stride)`: a level figure has a stride of 0, and so is always read at its start. */
  row: Row = 0
  stride: usize = 0

  setLevel(value: f64): void {
    set(this.cell, 0, all(value))
    this.row = this.cell
    this.stride = 0
  }

  setRow(row: Row): void {
    this.row = row
    this.stride = ROW - 1
  }

  get isLevel(): bool {
    return this.stride === 0
  }

  get level(): f64 {
    return load<f64>(this.cell)
  }

  at(p: usize): v128 {
    return get(this.row, p & this.stride)
  }
}
