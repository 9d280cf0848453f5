import { readFileSync } from 'node:fs'

/** A batch has at most 2²⁰ paths. The kernel's table has this many numbers for each dimension. */
export const INDEX_BITS = 20
export const ORDER_FILE = 'src/valuation/kernel/draws/sobol-order.txt'

/** Joe and Kuo's direction numbers as 32-bit fractions, dimension by dimension. */
export function publishedDirections() {
  const text = readFileSync('src/valuation/kernel/draws/sobol-directions.txt', 'utf8')
  const lines = text.split('\n').filter((line) => /^\d/.test(line))
  const directions = new Uint32Array((lines.length + 1) * INDEX_BITS)
  for (let bit = 0; bit < INDEX_BITS; bit++) directions[bit] = 1 << (31 - bit)
  for (const [index, line] of lines.entries()) {
    const [, degree = 0, coefficients = 0, ...initial] = line.split(' ').map(Number)
    const own = directions.subarray((index + 1) * INDEX_BITS)
    for (let bit = 0; bit < INDEX_BITS; bit++) {
      let direction = bit < degree ? initial[bit] << (31 - bit) : own[bit - degree] ^ (own[bit - degree] >>> degree)
      for (let back = 1; bit >= degree && back < degree; back++) {
        if ((coefficients >>> (degree - 1 - back)) & 1) direction ^= own[bit - back]
      }
      own[bit] = direction
    }
  }
  return directions
}

/** The same, with the dimensions in the order in which the kernel takes them. */
export function sobolDirections() {
  const published = publishedDirections()
  const first = readFileSync(ORDER_FILE, 'utf8').replace(/#.*/, '').trim().split(/\s+/).map(Number)
  const all = Array.from({ length: published.length / INDEX_BITS }, (_, index) => index + 1)
  const ofDimension = (dimension) => [...published.subarray((dimension - 1) * INDEX_BITS, dimension * INDEX_BITS)]
  return Uint32Array.from([...new Set([...first, ...all])].flatMap(ofDimension))
}
