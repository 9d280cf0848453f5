import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix'
import { at, sumBy } from '../../common/numbers.js'

type Likelihood = (point: number[]) => number

export interface Peak {
  point: number[]
  /** Of a smooth function of the parameters, given its gradient, by the observed information. */
  standardError: (gradient: number[]) => number
}

const STEP = 1e-3

/** The gradient, and the Hessian with its sign turned, by central differences. */
function shapeAt(logLikelihood: Likelihood, point: number[]): { slope: Matrix; information: Matrix } {
  const near = (one: number, by: number, other = one, alsoBy = 0): number =>
    logLikelihood(point.map((value, index) => value + (index === one ? by : 0) + (index === other ? alsoBy : 0)))
  const information = new Matrix(point.length, point.length)
  for (const row of point.keys()) {
    for (let column = 0; column <= row; column++) {
      const across = (by: number): number => near(row, by, column, STEP) - near(row, by, column, -STEP)
      const bend = (across(-STEP) - across(STEP)) / (4 * STEP ** 2)
      information.set(row, column, bend).set(column, row, bend)
    }
  }
  const slope = point.map((_, index) => (near(index, STEP / 10) - near(index, -STEP / 10)) / (STEP / 5))
  return { slope: Matrix.columnVector(slope), information }
}

/**
 * Newton's method, damped wherever a full step would not climb. It has the information matrix at hand, which the
 * standard errors need. The parameters should be of a size near 1. Undefined if it finds no peak.
 */
export function findPeak(logLikelihood: Likelihood, first: number[]): Peak | undefined {
  let point = first
  for (let round = 0; round < 100; round++) {
    const [height, { slope, information }] = [logLikelihood(point), shapeAt(logLikelihood, point)]
    let climbed = false
    for (let damping = 0; !climbed && damping < 1e12; damping = 10 * damping || 1e-4) {
      const damped = new CholeskyDecomposition(Matrix.eye(point.length).mul(damping).add(information))
      if (!damped.isPositiveDefinite()) continue
      const move = damped.solve(slope)
      const next = point.map((value, index) => value + move.get(index, 0))
      // The step is then below a thousandth of a standard error.
      if (damping === 0 && move.dot(slope) < 1e-6) return peakAt(next, information)
      climbed = logLikelihood(next) > height
      if (climbed) point = next
    }
    if (!climbed) return undefined
  }
  return undefined
}

function peakAt(point: number[], information: Matrix): Peak {
  const covariance = inverse(information)
  const standardError = (gradient: number[]): number => {
    const pulled = covariance.mmul(Matrix.columnVector(gradient)).to1DArray()
    return Math.sqrt(sumBy(pulled.entries(), ([index, value]) => value * at(gradient, index)))
  }
  return { point, standardError }
}
