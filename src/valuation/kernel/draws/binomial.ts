// Deaths by inversion, so that a small change in lives or hazard moves them only a little.
import { above, all, choose, get, larger, PAIR, ROW, Row, set, smaller, where } from '../lanes'
import { exp, exponentiate, log } from '../math'
import { toNormals } from './normal'

/** From this variance on, the expansion is within 1e-4 of the distribution function. Below it, the search is short. */
const EXPAND_FROM: f64 = 8
const LONGEST_SEARCH: f64 = 120

const NORMALS: Row = memory.data(<i32>ROW, 16)
const TRIALS: Row = memory.data(<i32>ROW, 16)
const ONE_SURVIVES: Row = memory.data(<i32>ROW * 2, 16)
const ALL_SURVIVE: Row = ONE_SURVIVES + ROW

/** The Cornish-Fisher expansion of the binomial quantile, to third order; the last term is the Poisson one, scaled. */
function expanded(trials: v128, dying: v128, variance: v128, z: v128): v128 {
  const deviation = f64x2.sqrt(variance)
  const both = dying * (all(1) - dying)
  const skew = (all(2) + all(2) * dying + (all(1) - all(2) * dying) * z * z) * all(1.0 / 6)
  const kurtosis = (z * (all(14) * both - all(2) - (all(1) + all(2) * both) * z * z)) / (all(72) * deviation)
  const poisson = all(-8.0 / 405) + z * z * (all(7.0 / 810) + z * z * all(1.0 / 270))
  const third = ((all(1) - all(2) * dying) * (all(1) + all(0.5) * both) * poisson) / variance
  return f64x2.floor(trials * dying + deviation * z + skew + kurtosis + third)
}

/** Adds up the probabilities from 0 until they pass u. */
function searched(trials: v128, ofNone: v128, odds: v128, u: v128): v128 {
  let probability = ofNone
  let cumulative = ofNone
  let count = all(0)
  for (let k: f64 = 0; k < LONGEST_SEARCH; k++) {
    const short = above(u, cumulative)
    if (!v128.any_true(short)) break
    count += where(short, all(1))
    probability *= (trials - all(k)) * odds * all(1 / (k + 1))
    cumulative += probability
  }
  return count
}

/** Where most die, counting the survivors keeps the search short. It starts from the chance that none survives. */
function searchSurvivors(trials: v128, surviving: v128, u: v128): v128 {
  const dying = larger(all(1) - surviving, all(0.5))
  return searched(trials, exp(trials * log(dying)), surviving / dying, u)
}

/** Binomial(n, 1 − e^(−frailty·hazard))·lives/n of the lives die, with n the nearest whole number of them. */
export function drawSurvivors(lives: Row, frailty: Row, hazard: f64, uniforms: Row, survivors: Row): void {
  for (let p: usize = 0; p < ROW; p += PAIR) {
    set(TRIALS, p, larger(all(1), f64x2.floor(get(lives, p) + all(0.5))))
    set(ONE_SURVIVES, p, get(frailty, p) * all(-hazard))
    set(ALL_SURVIVE, p, get(TRIALS, p) * get(ONE_SURVIVES, p))
  }
  exponentiate(ONE_SURVIVES, 2)
  let hasNormals = false
  for (let p: usize = 0; p < ROW; p += PAIR) {
    const trials = get(TRIALS, p)
    const surviving = get(ONE_SURVIVES, p)
    const dying = all(1) - surviving
    const variance = trials * dying * surviving
    const large = above(variance, all(EXPAND_FROM))
    const mostDie = v128.andnot(above(dying, surviving), large)
    const u = v128.andnot(all(0.5) + get(uniforms, p), v128.or(large, mostDie))
    let deaths = searched(trials, get(ALL_SURVIVE, p), dying / surviving, u)
    if (v128.any_true(mostDie)) {
      deaths = choose(
        mostDie,
        trials - searchSurvivors(trials, surviving, where(mostDie, all(0.5) - get(uniforms, p))),
        deaths,
      )
    }
    if (v128.any_true(large)) {
      if (!hasNormals) toNormals(uniforms, NORMALS)
      hasNormals = true
      deaths = choose(large, expanded(trials, dying, variance, get(NORMALS, p)), deaths)
    }
    const left = trials - smaller(larger(deaths, all(0)), trials)
    set(survivors, p, left * (get(lives, p) / trials))
  }
}
