import { z } from 'zod'
import { LIMITS } from '../common/limits.js'
import {
  about,
  amount,
  choice,
  isRecord,
  label,
  rate,
  share,
  signedAmount,
  whole,
  word,
  year,
  yearlyRate,
  years,
} from './fields.js'
import { history } from './history-schema.js'
import { market, marketChange } from './market-schema.js'
import { mortality, mortalityChange } from './mortality-schema.js'
import { openEquity, openShare } from './open-term.js'
import { cohortEntry } from './products.js'
import { accounting, bonus, bonusChange, shareholders, shareholdersChange, surrenders } from './sharing-schema.js'
import { solvency } from './solvency/keys.js'

/** The cohorts read from one file stay one entry, so that `--set cohorts.2…` counts entries as the user wrote them. */
export const modelPoints = z.strictObject({ modelPoints: about('Cohorts read from a file', z.array(cohortEntry)) })

export const cohortsEntry = choice([cohortEntry, modelPoints], (given) =>
  isRecord(given) && 'modelPoints' in given ? modelPoints : cohortEntry,
)

const shock = z.strictObject({
  stocks: about('The change in the value of stocks, such as -30%', rate({ min: -1, max: 10, open: true })),
})

const planStep = z.strictObject({
  year: about('A year, a list or a range', years),
  stocks: about('The stock share from this year on, or `fair` or `neutral`', openShare.optional()),
  bonds: about('The bond share from this year on, or `fair` or `neutral`', openShare.optional()),
  equity: about(
    'Paid in by the shareholders this year: an amount, `fair`, `neutral` or a target',
    openEquity.optional(),
  ),
  market: about('New assumptions: only the fields that change', marketChange.optional()),
  mortality: about('A new table or belief: only the fields that change', mortalityChange.optional()),
  shock: about('A sudden move at the start of the year', shock.optional()),
  bonus: about('New rules for bonuses: only the keys that change', bonusChange.optional()),
  shareholders: about('New rules for dividends and deficits: only the keys that change', shareholdersChange.optional()),
})

const fund = z.strictObject({
  stocks: about('The share held in stocks', share.default(0)),
  bonds: about('The share held in bonds; the rest is cash', share.default(0)),
  equity: about('Assets less claims and reserves at the start', signedAmount.default(0)),
  bonusReserve: about('Profit set aside for the policyholders and not yet credited', amount.default(0)),
  hiddenReserves: about("The assets' market value less their book value", signedAmount.default(0)),
  interestReserve: about('The reserve for high guarantees; by default, by its formula', amount.optional()),
  bondTerm: about('Hold zeros of this term, instead of one for each cohort', whole(1, LIMITS.years).optional()),
})

const valuation = z.strictObject({
  paths: about('Paths for each valuation', whole(1, LIMITS.paths).optional()),
  precision: about(
    "The standard error needed in each cohort's NPV, as a share of its stake; paths double until it is met",
    rate({ min: 0, max: 1, open: true }).optional(),
  ),
  newBusiness: about(
    'Whether a valuation foresees later cohorts and plan steps',
    word('closed', 'planned').default('closed'),
  ),
})

/** A scenario once its files have been read into it. Parsing its own output changes nothing. */
export const scenarioSchema = z.strictObject({
  name: about("The run's name; by default the file's", label.optional()),
  title: about('The heading of its report', label.optional()),
  currency: about('What its amounts are in, such as EUR or €', label.optional()),
  start: about('The first year', year.default(0)),
  until: about('The last year to run; by default the book runs off', year.optional()),
  seed: about('Fixes every random number', label.default('1')),
  market: about('Interest rates and stocks', market),
  mortality: about('The table, and the beliefs about the factor on it', mortality.prefault({})),
  fund: about('The opening asset mix and equity', fund.prefault({})),
  solvencyTest: about('When assets are tested against claims', word('yearly', 'maturities', 'books').default('yearly')),
  accounting: about('Book values, which smooth the income; by default, market values', accounting.optional()),
  bonus: about('A bonus reserve, from which one rate is declared for all cliquets', bonus.optional()),
  shareholders: about('Dividends, and who bears a deficit', shareholders.optional()),
  surrenders: about('Surrenders that respond to rates', surrenders.optional()),
  expenseInflation: about('The yearly growth of the expenses per policy, from `start`', yearlyRate.default(0)),
  cohorts: about(
    'Who is in the fund, and who joins',
    z.array(cohortsEntry).min(1, { error: 'needs at least one cohort' }),
  ),
  plan: about('Changes of mix, equity and assumptions, by year', z.array(planStep).default([])),
  history: about('Where the recorded years come from', history.default('simulated')),
  valuation: about('How the book is valued', valuation.prefault({})),
  solvency: about('The rules of the solvency figures, and whether a run records them', solvency.optional()),
})

/** The name and the labels are left out: they belong to the run, and must not change the head hash. */
export type Scenario = Omit<z.output<typeof scenarioSchema>, 'name' | 'title' | 'currency'>

export type PlanEntry = z.output<typeof planStep>
