// Only +, × and ÷ are used, so that every machine finds the same last bit and `verify` can ask for it.

/** The value at date 0 of amounts at dates 0, 1, 2, …, at the discount factor `v`. */
function valueAt(amounts: readonly number[], v: number): number {
  return amounts.reduceRight((later, amount) => amount + v * later, 0)
}

const WIDENINGS = 120
const HALVINGS = 60

/**
 * The annual rate at which amounts paid (below 0) buy the amounts received, a year apart. Of several such rates it is
 * the nearest to 0. Null if there is none.
 */
export function internalRate(flows: readonly number[]): number | null {
  const amounts = flows.slice(Math.max(0, flows.findIndex(Boolean)))
  const atPar = Math.sign(valueAt(amounts, 1))
  if (atPar === 0) return amounts.some(Boolean) ? 0 : null
  const crosses = (v: number): boolean => Math.sign(valueAt(amounts, v)) === -atPar
  for (let [step, near, widening] = [0.005, 1, 0]; widening < WIDENINGS; widening++, step *= 1.1) {
    const far = near * (1 + step)
    const bracket = [[1 / near, 1 / far] as const, [near, far] as const].find(([, end]) => crosses(end))
    if (bracket) {
      let [inside, beyond] = bracket
      for (let halving = 0; halving < HALVINGS; halving++) {
        const middle = (inside + beyond) / 2
        if (crosses(middle)) beyond = middle
        else inside = middle
      }
      return 1 / inside - 1
    }
    near = far
  }
  return null
}
