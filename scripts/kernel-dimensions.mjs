// Chooses the order in which the kernel uses Joe and Kuo's dimensions, and writes it to sobol-order.txt.
//   node scripts/kernel-dimensions.mjs
// Each place takes the dimension that adds least to the variance of a scrambled net, summed in logarithms over
// batches of 2⁷ to 2¹⁶ points. The integrand is no book's: it is a product of one factor for each place.
import { writeFileSync } from 'node:fs'
import { INDEX_BITS, ORDER_FILE, publishedDirections } from './sobol.mjs'

const PLACES = 101
const [FEWEST_BITS, MOST_BITS] = [7, 16]
const POINTS = 2 ** MOST_BITS
/** How many binary digits of a coordinate are looked at. */
const DIGITS = 6

/** The variance of a place's factor, and the share of that which rests on each digit, as for a step function. */
const weightOf = (place) => 0.1 / (1 + place / 6)
const shareOf = (digit) => 0.5 ** (digit + 1)

/** A year's two shocks stand side by side, and act together most. Among the first few, every pair is well spread. */
const [NEIGHBOUR, FEW] = [0.3, 8]

const directions = publishedDirections()
const directionsOf = (dimension) => directions.subarray(dimension * INDEX_BITS, dimension * INDEX_BITS + MOST_BITS)

function walshTransform(values) {
  const result = values.map((value) => value / POINTS)
  for (let half = 1; half < POINTS; half *= 2) {
    for (let index = 0; index < POINTS; index++) {
      if (index & half) continue
      const [low, high] = [result[index], result[index + half]]
      result[index] = low + high
      result[index + half] = low - high
    }
  }
  return result
}

/** For each parity of a point's index, what it costs if a digit of the new coordinate equals it. */
function aliasingCosts(products, weight) {
  const spectrum = walshTransform(products)
  const costs = new Float64Array(POINTS)
  for (let bits = MOST_BITS; bits >= FEWEST_BITS; bits--) {
    const size = 2 ** bits
    const variance = spectrum[0] - 1 + weight / size + 1e-12
    for (let parity = 0; parity < POINTS; parity++) costs[parity] += spectrum[parity % size] / variance
    for (let parity = 0; parity < size / 2; parity++) spectrum[parity] += spectrum[parity + size / 2]
  }
  return costs
}

function costOf(dimension, costs) {
  let [parities, cost] = [[0], 0]
  for (let digit = 0; digit < DIGITS; digit++) {
    const own = directionsOf(dimension).reduce(
      (bits, direction, bit) => bits | (((direction >>> (31 - digit)) & 1) << bit),
      0,
    )
    const added = parities.map((parity) => parity ^ own)
    cost += (shareOf(digit) * added.reduce((total, parity) => total + costs[parity], 0)) / added.length
    parities = [...parities, ...added]
  }
  return cost
}

/** Multiplies each point's product by the covariance kernel of one more coordinate. */
function include(dimension, weight, products) {
  const [own, coordinates] = [directionsOf(dimension), new Uint32Array(POINTS)]
  for (let index = 0; index < POINTS; index++) {
    if (index > 0) coordinates[index] = coordinates[index & (index - 1)] ^ own[31 - Math.clz32(index & -index)]
    products[index] *= 1 + weight * (1 - 3 * shareOf(Math.clz32(coordinates[index])))
  }
}

const unused = new Set(Array.from({ length: directions.length / INDEX_BITS }, (_, dimension) => dimension))
const products = new Float64Array(POINTS).fill(1)
const order = []
for (let place = 0; place < PLACES; place++) {
  const withNeighbour = products.slice()
  if (place >= FEW) include(order[place - 1] - 1, NEIGHBOUR, withNeighbour)
  const costs = aliasingCosts(withNeighbour, weightOf(place))
  const [[, best]] = [...unused].map((dimension) => [costOf(dimension, costs), dimension]).sort(([a], [b]) => a - b)
  unused.delete(best)
  order.push(best + 1)
  include(best, weightOf(place), products)
}
const heading =
  '# Made by scripts/kernel-dimensions.mjs: the dimensions that come first. The others follow in their own order.'
writeFileSync(ORDER_FILE, `${heading}\n${order.join(' ').replace(/((?:\d+ ){19}\d+) /g, '$1\n')}\n`)
