/** Set well above real use. Past them the product refuses at once, instead of running out of memory later. */
export const LIMITS = {
  cohorts: 2_000,
  /** From the first year to the last cohort's end. */
  years: 200,
  /** The sum of every cohort's remaining term. */
  cohortYears: 100_000,
  /** Plan entries, with each year of a range counted. */
  planSteps: 10_000,
  paths: 2 ** 24,
  /** Where `valuation.precision` stops doubling. */
  precisionPaths: 2 ** 22,
  /** Open terms solved together. */
  openTerms: 200,
  varyRows: 10_000,
  /** In one ensemble. */
  histories: 1_000_000,
  threads: 256,
  nameLength: 200,
} as const
