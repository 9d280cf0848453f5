// The host writes a job as one list of numbers, and the kernel reads it front to back: see ../job/layout.ts.

let cursor: usize = 0

export function startReading(job: usize): void {
  cursor = job
}

/** How many numbers of the job have been read. */
export function numbersRead(job: usize): i32 {
  return <i32>((cursor - job) / 8)
}

export function next(): f64 {
  cursor += 8
  return load<f64>(cursor - 8)
}

export function nextInt(): i32 {
  return <i32>next()
}

export function nextFlag(): bool {
  return next() !== 0
}

/** The address of a list of numbers. */
export type List = usize

/** A list is written as its length and then its items. */
export function nextList(): List {
  const length = nextInt()
  cursor += <usize>length * 8
  return cursor - <usize>length * 8
}

export function item(list: List, index: i32): f64 {
  return load<f64>(list + <usize>index * 8)
}

export function addTo(list: List, index: i32, amount: f64): void {
  store<f64>(list + <usize>index * 8, item(list, index) + amount)
}
