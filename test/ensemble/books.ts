import { sql } from '../../src/store/operations.js'

const market = {
  rates: { model: 'vasicek', initial: 0.03, mean: 0.0448, speed: 0.246, volatility: 0.0189, riskPrice: -0.272 },
  stocks: { volatility: 0.2, correlation: -0.1, drift: 0.08 },
}

/** Short and thinly capitalised: some histories default before the last cohort joins, and some find no fair terms. */
export const THIN = {
  name: 'thin',
  start: 2025,
  market,
  fund: { stocks: 0.25, bonds: 0.6, equity: 4 },
  cohorts: [{ joins: '2025..2027', term: 2, premium: 100, guarantee: { solve: 'fair', min: 0 }, participation: 0.8 }],
  valuation: { paths: 128 },
}

/** Nobody joins later and nothing is solved, so `outlook` describes its histories. */
export const CLOSED = {
  name: 'closed',
  start: 2025,
  market,
  fund: { stocks: 0.3, bonds: 0.6, equity: 5 },
  cohorts: [{ term: 4, premium: 100, premiumYears: 1, guarantee: 0.015, participation: 0.8 }],
  valuation: { paths: 16 },
}

/** Each history's head hash, by its run's name. */
export async function headHashes(db, ensemble: string) {
  const rows = await sql(`select run, head_hash from runs where ensemble = '${ensemble}'`, { db })
  return Object.fromEntries(rows.map(({ run, head_hash }) => [run, head_hash]))
}
