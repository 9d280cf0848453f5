import { expect } from 'vitest'

/** Both identities of the audit, to 1e-9 of the assets, on the events of one history. */
export function expectIdentities(events) {
  const totals = { byCause: new Map(), byCohort: new Map() }
  const add = (map, key, amount) => map.set(key, (map.get(key) ?? 0) + amount)
  const ended = new Set()
  let [growth, scale] = [1, 1]
  for (const { type, year, data } of events) {
    if (type === 'PortfolioOpened')
      for (const { contract, claim } of data.cohorts) add(totals.byCohort, contract.name, claim)
    if (type === 'AssetsRevalued') growth *= 1 + data.revaluation
    if (type === 'ReturnsEarned') growth *= 1 + data.fundReturn
    for (const row of ['PremiumsPaid', 'ExpensesPaid', 'BenefitsPaid', 'InsurerDefaulted'].includes(type)
      ? data.cohorts
      : []) {
      add(totals.byCohort, row.cohort, (type === 'PremiumsPaid' ? row.amount : -(row.paid ?? row.amount)) / growth)
      if (row.ended || type === 'InsurerDefaulted') ended.add(row.cohort)
    }
    for (const { party, cause, amount, amountAtStart } of data.transfers ?? []) {
      add(totals.byCause, `${cause} in ${year}`, amount)
      add(totals.byCohort, party, amountAtStart)
    }
    scale = Math.max(
      scale,
      data.assets ?? 0,
      data.benefits ?? 0,
      ...(data.closing ?? []).map(({ marketValue }) => Math.abs(marketValue)),
    )
  }
  expect(totals.byCause.size).toBeGreaterThan(0)
  for (const [key, total] of totals.byCause) expect(Math.abs(total), key).toBeLessThan(1e-9 * scale)
  for (const cohort of ended) expect(Math.abs(totals.byCohort.get(cohort)), cohort).toBeLessThan(1e-9 * scale)
}
