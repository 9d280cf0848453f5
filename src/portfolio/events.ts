import { z } from 'zod'
import { CAUSES, type Cause } from '../common/causes.js'
import type { Market } from '../market/market.js'
import { isRecord } from '../scenario/fields.js'
import { OPEN_FIELDS } from '../scenario/open-term.js'
import type { PlanEntry, Scenario } from '../scenario/schema.js'
import type { Contract } from '../scenario/timeline.js'
import { reserves, SHARING_EVENTS } from './profit-sharing/events.js'

// Events carry outcomes, so that folding them only adds and copies, and no later formula can change a history.
// zod's number refuses NaN and Infinity. Amounts are for a whole cohort unless marked.
const amount = z.number()
const cohort = z.string()

/**
 * Checked for its outline only. The rules for typed input may tighten, and must not lock out what was once stored.
 */
function outline<T>(shape: z.ZodRawShape): z.ZodType<T> {
  const loose = z.looseObject(shape)
  return z.custom<T>((value) => isRecord(value) && loose.safeParse(value).success)
}

const scenario = outline<Scenario>({ start: z.int(), seed: z.string(), cohorts: z.array(z.unknown()) })
const market = outline<Market>({ rates: z.looseObject({ model: z.string() }), x: z.number(), curveDate: z.int() })
const contract = outline<Contract>({ name: cohort, product: z.string(), joins: z.int(), ends: z.int(), lives: amount })
const warnings = z.array(z.string())
const inputs = z.array(
  z.object({
    field: z.string(),
    file: z.string(),
    sha256: z.string(),
    curveKeys: z.record(z.string(), z.unknown()).optional(),
    openAge: z.string().optional(),
    rateBefore: z.object({ rate: z.number(), term: z.number() }).optional(),
    warnings: warnings.optional(),
  }),
)
const belief = z.object({ mean: z.number(), variance: z.number() })
const beliefs = z.object({ pricing: belief, actual: belief })
const estimate = z.object({ value: z.number(), se: z.number() })
const grossAndNet = z.object({ gross: estimate, net: estimate })

/** A product's own figures for a cohort, such as the account or the reserve. */
const books = z.record(z.string(), z.number())

function byCohort<Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<{ cohort: z.ZodString } & Shape>> {
  return z.array(z.object({ cohort, ...shape }))
}

const solvedTerm = z.object({ year: z.int(), field: z.enum(OPEN_FIELDS), cohort: cohort.optional(), value: z.number() })

const verdict = z.object({
  /** Whether every equation was met. True where nothing was open. */
  fair: z.boolean(),
  /** What is left of the equation that was missed most, in its own unit. */
  residual: z.number(),
  /** Why the terms are not fair, and what could be tried, in plain sentences. */
  findings: z.array(z.string()),
})

export { CAUSES, type Cause }

export const EVENT_SCHEMAS = {
  PortfolioOpened: z.object({
    scenario,
    inputs,
    engineVersion: z.string(),
    market,
    shortRate: z.number(),
    beliefs,
    assets: amount,
    cohorts: z.array(z.object({ contract, books, claim: amount, backing: amount })),
    /** With `bonus`: the reserves, and the estate's book value. */
    reserves: reserves.optional(),
    estate: amount.optional(),
  }),
  /** `advance` or `fork` changed the years still to come. It holds the whole new scenario. */
  ScenarioAmended: z.object({ scenario, inputs, changesPlan: z.boolean() }),
  EngineChanged: z.object({ from: z.string(), to: z.string() }),
  /** `tableYear` is that of the plan step whose table is now in force, or null for the scenario's own. */
  AssumptionsChanged: z.object({
    market,
    shortRate: z.number(),
    cohorts: byCohort({ claim: amount }),
    mortality: z.object({ beliefs, tableYear: z.int().nullable() }).optional(),
  }),
  /** New rates or a shock moved the assets by `amount`. The first three are returns. */
  AssetsRevalued: z.object({
    stocks: z.number(),
    bonds: z.number(),
    revaluation: z.number(),
    amount,
    growthSinceStart: z.number(),
    cohorts: byCohort({ backing: amount, books }),
  }),
  /** Only the keys that change. */
  RulesChanged: z.object({
    bonus: outline<NonNullable<PlanEntry['bonus']>>({}).optional(),
    shareholders: outline<NonNullable<PlanEntry['shareholders']>>({}).optional(),
  }),
  /** With `planned` it holds the terms of every year to come. */
  TermsSolved: verdict.extend({ terms: z.array(solvedTerm), converged: z.boolean(), projections: z.int() }),
  MixChanged: z.object({ stocks: z.number(), bonds: z.number() }),
  /** A withdrawal takes its part of this year's revaluation with it, and leaves `revalued`. */
  EquityPaidIn: z.object({ amount, revalued: amount.optional() }),
  CohortOnboarded: z.object({ cohorts: z.array(z.object({ contract, books })) }),
  /** Ends step 2 of a year with a plan step or a joiner. `cohorts` is empty unless the backing was reset. */
  OnboardingCompleted: verdict.extend({
    stocks: z.number(),
    bonds: z.number(),
    equityPaidIn: amount,
    openTerms: z.int(),
    cohorts: byCohort({ backing: amount }),
  }),
  PortfolioValued: z.object({
    paths: z.int(),
    cohorts: byCohort({
      marketValue: amount,
      npv: estimate,
      stake: estimate,
      defaultPut: estimate,
      defaultPutRatio: estimate,
    }),
    shareholders: z.object({ marketValue: amount, npv: estimate }),
    estate: z.object({ marketValue: amount, npv: estimate }).optional(),
    leak: estimate,
  }),
  /** With `solvency.record`: the closed book after step 2. `ratio` is null if the SCR is 0. */
  SolvencyMeasured: z.object({
    paths: z.int(),
    rules: z.int(),
    assets: amount,
    ...{ bestEstimate: estimate, guaranteed: estimate, discretionary: estimate, optionValue: estimate },
    shocks: z.array(grossAndNet.extend({ name: z.string(), assets: amount })),
    ...{ market: grossAndNet, life: grossAndNet, basic: grossAndNet },
    ...{ absorbed: estimate, operational: estimate, scr: estimate, riskMargin: estimate, ownFunds: estimate },
    ratio: estimate.nullable(),
    driver: z.string().nullable(),
  }),
  PremiumsPaid: z.object({ cohorts: byCohort({ amount, backing: amount, books }) }),
  ExpensesPaid: z.object({ cohorts: byCohort({ amount, backing: amount }) }),
  /** The shareholders paid in what step 4 had overdrawn. */
  OverdraftCovered: z.object({ amount }),
  /** Returns are decimals. `stocks` is null where an observed year did not need it. `market` brings a closing curve. */
  ReturnsEarned: z.object({
    market: market.optional(),
    x: z.number(),
    shortRate: z.number(),
    cash: z.number(),
    stocks: z.number().nullable(),
    bonds: z.number(),
    fundReturn: z.number(),
    income: amount,
    growthSinceStart: z.number(),
    cohorts: byCohort({ backing: amount }),
  }),
  ...SHARING_EVENTS,
  /** `rate` is null where only an asset share grew. `guaranteed` says that the guarantee set the rate. */
  InterestCredited: z.object({ cohorts: byCohort({ rate: z.number().nullable(), guaranteed: z.boolean(), books }) }),
  /** `frailty` is the factor Δ that a simulated history drew. */
  DeathsObserved: z.object({
    frailty: z.number().nullable(),
    cohorts: byCohort({ deaths: amount, expected: amount, lives: amount }),
  }),
  ExperienceUpdated: z.object({ deaths: amount, expectedDeaths: amount, beliefs }),
  /** Per survivor. */
  ReservesUpdated: z.object({
    cohorts: byCohort({
      available: amount,
      required: amount,
      gap: amount,
      policyholderShare: amount,
      insurerShare: amount,
      reserve: amount,
      benefit: amount,
      extraPremium: amount,
      books,
    }),
  }),
  /** The shareholders paid in what the solvency test lacked. A hidden loss of `writtenOff` went with it. */
  DeficitCovered: z.object({ amount, writtenOff: amount }),
  InsurerDefaulted: z.object({
    assets: amount,
    claims: amount,
    cohorts: byCohort({ claim: amount, paid: amount, lives: amount }),
  }),
  /** Lists every cohort in force. `amount` includes `bonus`; `lives` is after surrenders and before any maturity. */
  BenefitsPaid: z.object({
    cohorts: byCohort({
      amount,
      bonus: amount,
      lives: amount,
      claim: amount,
      backing: amount,
      ended: z.boolean(),
      books,
    }),
  }),
  /** `toll` is the part that is the shareholders' share of the bonuses. */
  DividendPaid: z.object({ amount, toll: amount }),
  /** `closing` is each party's market value before the next year begins, after this year's benefits. */
  TransfersMeasured: z.object({
    transfers: z.array(
      z.object({ party: z.string(), cause: z.enum(CAUSES), amount, se: amount, amountAtStart: amount }),
    ),
    closing: z.array(z.object({ party: z.string(), marketValue: amount })),
  }),
  /** The balance sheet after benefits and before the shareholders' final payout. An optional figure is 0 where it is left out. */
  YearClosed: z.object({
    assets: amount,
    claims: amount,
    shortRate: z.number(),
    fundReturn: z.number(),
    premiums: amount,
    benefits: amount,
    equityPaidIn: amount,
    defaulted: z.boolean(),
    revaluation: z.number().optional(),
    injection: amount.optional(),
    expenses: amount.optional(),
    dividend: amount.optional(),
    ...reserves.partial().shape,
    /** What was said while the year was played. */
    warnings: warnings.optional(),
  }),
  /** `surplus` is the shareholders' part. */
  PortfolioWoundUp: z.object({ surplus: amount, estate: amount.optional() }),
}

export type EventType = keyof typeof EVENT_SCHEMAS
export type EventData<Type extends EventType> = z.output<(typeof EVENT_SCHEMAS)[Type]>

/** What happens at the end of a year is recorded under that year. */
export type PortfolioEvent<Type extends EventType = EventType> = {
  [Each in Type]: { type: Each; year: number; data: EventData<Each> }
}[Type]

export type SolvedTerm = z.output<typeof solvedTerm>
export type Verdict = z.output<typeof verdict>

/** The data of the first event of a type. A year has at most one of each. */
export function findEvent<Type extends EventType>(
  events: readonly PortfolioEvent[],
  type: Type,
): EventData<Type> | undefined {
  return events.find((event) => event.type === type)?.data as EventData<Type> | undefined
}
