import { createRequire } from 'node:module'

// Its CommonJS build is ready at once, while its ES module must be awaited. Its exports hide its declarations.
const cephes: Record<'ndtr' | 'ndtri' | 'lgam', (x: number) => number> = createRequire(import.meta.url)('cephes')

export function normalProbability(score: number): number {
  return Number.isNaN(score) ? score : Math.abs(score) > 30 ? Number(score > 0) : cephes.ndtr(score)
}

export function normalQuantile(probability: number): number {
  return cephes.ndtri(probability)
}

/** From this size of order and argument on, the first term that the expansion drops is below 1e-10. */
const LARGE = 80

/** Debye's u_k(t)/t^k for k from 1 to 4, as polynomials in t² with their divisors (DLMF 10.41). */
const DEBYE: [coefficients: number[], divisor: number][] = [
  [[3, -5], 24],
  [[81, -462, 385], 1152],
  [[30375, -369603, 765765, -425425], 414720],
  [[4465125, -94121676, 349922430, -446185740, 185910725], 39813120],
]

/**
 * ln(I_order(z)·e^(−z)), for an order above −1. Cephes' own I overflows past z = 700, and a daily series has z in the
 * tens of thousands. Checked against SciPy.
 */
export function logScaledBessel(order: number, z: number): number {
  const size = Math.hypot(order, z)
  if (size < LARGE) {
    let [term, series] = [1, 1]
    for (let k = 1; term > 1e-17 * series && k < 400; k++) {
      term *= (z * z) / (4 * k * (k + order))
      series += term
    }
    return order * Math.log(z / 2) - cephes.lgam(order + 1) + Math.log(series) - z
  }
  const squared = (order / size) ** 2
  const correction = DEBYE.reduceRight(
    (rest, [coefficients, divisor]) =>
      (rest + coefficients.reduceRight((total, each) => total * squared + each) / divisor) / size,
    0,
  )
  const exponent = order ** 2 / (size + z) - order * Math.asinh(order / z)
  return exponent - Math.log(2 * Math.PI * size) / 2 + Math.log1p(correction)
}
