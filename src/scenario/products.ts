import { z } from 'zod'
import { LIMITS } from '../common/limits.js'
import { FUND_PARTIES } from '../common/parties.js'
import {
  about,
  amount,
  choice,
  isRecord,
  label,
  number,
  positiveAmount,
  rate,
  share,
  tagged,
  whole,
  word,
  yearlyRate,
  years,
} from './fields.js'
import { mortalityTable } from './mortality-schema.js'
import { openCharge, openGuarantee, openParticipation } from './open-term.js'

const duration = whole(1, LIMITS.years)

const group = label.refine((name) => FUND_PARTIES.every((party) => party.name !== name), {
  error: 'is the name of another party; choose a different one',
})

const anyCohort = {
  name: about('Unique; by default the year it joins', label.optional()),
  group: about('The generation or line of business that it is shown with', group.optional()),
  joins: about('A year, a list or a range; a year before `start` is business in force', years.optional()),
  term: about('Years from joining to the end', duration),
  lives: about('Policies; for business in force, those still there', positiveAmount.default(1)),
  age: about('Age at joining; without it the cohort is not mortal', number(0, 150).optional()),
  table: mortalityTable.optional(),
  premium: about('Per policy and year', amount.optional()),
  premiumYears: about('The number of yearly premiums', duration.optional()),
  policyExpense: about('What a policy costs each year, in the money of `start`', amount.default(0)),
  initialExpense: about('What it costs once more in the year of joining', amount.default(0)),
  premiumExpense: about('The cost of each premium, as a share of it', share.default(0)),
}

const withProfits = {
  account: about("Business in force: per policy, before this year's premium", amount.default(0)),
  guarantee: about('The guaranteed yearly rate, or `fair`', openGuarantee),
  participation: about("The policyholders' share of the return, or `fair`", openParticipation),
  compounding: about('How the guarantee is quoted', word('annual', 'continuous').default('annual')),
}

const loading = rate({ min: 0, max: 1 })

const AT_ONCE = 'must be at least 1: write `payFrom: 1`, and set the payment due on joining off against the premium'
const firstBenefit = choice([duration], (given) => (given === 0 ? z.never({ error: AT_ONCE }) : duration))

export const PRODUCT_SCHEMAS = {
  cliquet: z.strictObject({
    product: z.literal('cliquet').default('cliquet'),
    ...anyCohort,
    ...withProfits,
    surrenderRate: about('The share of survivors who leave each year', share.default(0)),
    deathBenefit: about('The sum assured: the dead get at least this', amount.default(0)),
    premiumCharge: about('The share of each premium that the insurer keeps, or `fair`', openCharge.default(0)),
    accountCharge: about('The share of the account that the insurer takes each year', share.default(0)),
    surrenderCharge: about('The share of the account that the insurer keeps on surrender', share.default(0)),
  }),
  'terminal-bonus': z.strictObject({ product: z.literal('terminal-bonus'), ...anyCohort, ...withProfits }),
  endowment: z.strictObject({
    product: z.literal('endowment'),
    ...anyCohort,
    benefit: about('Paid to each survivor at every benefit date', positiveAmount),
    interest: about('The technical interest rate', yearlyRate),
    payFrom: about('Years from joining to the first benefit; by default `term`', firstBenefit.optional()),
    loading: about('The safety loading, as a share of the benefit', loading.default(0)),
    classicalLoading: about('The loading of a contract with no risk sharing, to compare with', loading.optional()),
    riskShare: about("The policyholders' share of each reserve update", share.default(0)),
    adjust: about('How they bear it', word('premium', 'benefit', 'level').default('premium')),
  }),
}

export const cohortEntry = tagged('product', PRODUCT_SCHEMAS, 'cliquet')

const ASSURANCE =
  'For an endowment assurance write `product: cliquet` with `age`, `premium`, `guarantee`, `participation` and `deathBenefit`'

/** What to write instead of a key that is often given to the wrong product. */
export const WRONG_PRODUCT: Record<string, Record<string, string> | undefined> = {
  endowment: {
    deathBenefit: `an endowment pays only its survivors. ${ASSURANCE}`,
    participation: `an endowment takes no part in profits. ${ASSURANCE}`,
  },
}

/** With `bonus`, a cliquet gets the whole declared rate unless it says otherwise. */
export function withFullParticipation<Entry>(entry: Entry): Entry {
  const isCliquet = isRecord(entry) && (entry.product ?? 'cliquet') === 'cliquet' && !('modelPoints' in entry)
  return isCliquet ? { participation: 1, ...entry } : entry
}

export type CohortEntry = z.output<typeof cohortEntry>
export type ProductName = CohortEntry['product']

interface Standing {
  /** Whether the entry makes a cohort that joins at or after the start. */
  joiner: boolean
  inForce: boolean
  /** Whether any of its cohorts has a premium still to pay. */
  paying: boolean
  /** Whether the key was written, even if wrongly. */
  has: (key: string) => boolean
}

type Complaint = [key: string, message: string] | false

interface ProductRules<Entry> {
  premiumYears: (term: number) => number
  /** Whether an observed history may give the credited rate. */
  credits: boolean
  check: (entry: Partial<Entry>, standing: Standing) => Complaint[]
}

function checkSavings(entry: { premium?: number | undefined; account?: number }, standing: Standing): Complaint[] {
  return [
    standing.paying && !standing.has('premium') && ['premium', 'is required'],
    standing.joiner && entry.premium === 0 && ['premium', 'must be above 0 for a cohort that joins'],
    !standing.inForce &&
      Boolean(entry.account) && ['account', 'is for business in force; give `joins` a year before `start`'],
  ]
}

export const PRODUCT_RULES: { [Name in ProductName]: ProductRules<Extract<CohortEntry, { product: Name }>> } = {
  cliquet: {
    premiumYears: (term) => term,
    credits: true,
    check: (entry, standing) => [
      ...checkSavings(entry, standing),
      Boolean(entry.deathBenefit) && !standing.has('age') && ['deathBenefit', 'needs an `age`, or nobody dies'],
    ],
  },
  'terminal-bonus': {
    premiumYears: () => 1,
    credits: false,
    check: (entry, standing) => [
      ...checkSavings(entry, { ...standing, paying: true }),
      (entry.premiumYears ?? 1) !== 1 && ['premiumYears', 'must be 1: a terminal bonus has a single premium'],
    ],
  },
  endowment: {
    premiumYears: () => 1,
    credits: false,
    check: ({ payFrom, term }, { joiner, paying, has }) => [
      joiner && has('premium') && ['premium', 'is computed for an endowment that joins; remove it'],
      !joiner && paying && !has('premium') && ['premium', 'is required while premiums are still due'],
      (payFrom ?? 0) > (term ?? LIMITS.years) && ['payFrom', `must be at most the term, ${term}`],
    ],
  },
}
