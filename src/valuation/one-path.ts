// The draws of a recorded history. They run through the kernel, so that each distribution is written once.
import { at, range } from '../common/numbers.js'
import type { MarketOutcome } from '../portfolio/invest.js'
import type { Portfolio } from '../portfolio/state.js'
import { writeJob } from './job/job.js'
import { kernel } from './kernel-host.js'

/** As many as the CIR scheme takes. The Gaussian models use the first three. */
const NORMALS = 17

/** One year of the market under P, by inversion from the given uniforms. */
export function drawMarketYear(state: Portfolio, uniform: () => number): MarketOutcome {
  const host = kernel()
  host.load(writeJob({ state: { ...state, cohorts: [] }, later: [] }, { measure: 'P', paths: 1, years: 1 }))
  for (const index of range(0, NORMALS - 1)) host.call.setNormal(index, uniform())
  host.call.stepMarket()
  const growth = (figure: 'cash' | 'stocks'): number => at(host.marketRow(figure, 0), 0)
  return { cash: growth('cash') - 1, stocks: growth('stocks') - 1, x: at(host.marketRow('x', 1), 0) }
}

/** Binomial deaths among lives that may be fractional, where `hazard` already includes the factor Δ. */
export function drawDeaths(lives: number, hazard: number, uniform: number): number {
  return Number.isFinite(hazard) ? Math.max(0, lives - kernel().call.survivorsOf(lives, hazard, uniform)) : lives
}

export function normalScore(uniform: number): number {
  return kernel().call.setNormal(0, uniform)
}
