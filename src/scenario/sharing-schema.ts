// The keys of profit sharing, dividends and surrenders.
import { z } from 'zod'
import { LIMITS } from '../common/limits.js'
import { about, choice, flag, isRecord, rate, share, whole, word, yearlyRate } from './fields.js'

const none = word('none')
const isWord = (given: unknown): boolean => typeof given === 'string' && /^[a-z]+$/i.test(given.trim())
const orNone = <Form extends z.ZodType>(form: Form): z.ZodType<z.output<Form> | 'none'> =>
  choice([form, none], (given) => (isWord(given) ? none : form))
const yieldTerm = whole(1, LIMITS.years)

const interestReserve = z.strictObject({
  reference: about("Today's reference rate", yearlyRate),
  speed: about('How much of its gap to the 10-year yield the reference rate closes each year', share.default(0.09)),
  years: about('For how many years a guarantee above the reference rate is reserved', yieldTerm.default(15)),
})

export const accounting = z.strictObject({
  yieldTerm: about(
    'The term whose yield the book value earns, or 0 for none; by default the mean remaining term',
    whole(0, LIMITS.years).optional(),
  ),
  release: about(
    'The share of the hidden reserves that becomes income each year; by default 1 over that term',
    share.optional(),
  ),
  recognised: about("The share of the year's other gains and losses that is booked at once", share.default(0)),
  interestReserve: about('A reserve for guarantees above a reference rate', interestReserve.optional()),
})

const income = word('income')
const byYield = z.strictObject({
  yieldTerm: about('Follow the yield of this term', yieldTerm),
  spread: about('Added to that yield', yearlyRate.default(0)),
})
const byReserve = z.strictObject({
  distribution: about('The share of the reserve above the buffer that is credited each year', share),
  buffer: about('The reserve to keep, as a share of the accounts', share.default(0)),
})
const target = choice([income, yearlyRate, byYield, byReserve], (given) => {
  if (!isRecord(given)) return isWord(given) ? income : yearlyRate
  return 'distribution' in given || 'buffer' in given ? byReserve : byYield
})

const corridor = z.strictObject({
  min: about('No bonus takes the reserve below this share of the accounts', share.default(0)),
  max: about('What the reserve holds above this share is credited', share.optional()),
})

const exit = z.strictObject({
  reserve: about('How much of its part of the bonus reserve a leaver takes', share.default(0)),
  hidden: about('How much of its part of the hidden reserves a leaver takes', share.default(0)),
  max: about('At most this share on top of its claim, or `none`', orNone(rate({ min: 0, max: 10 })).default(0.5)),
})

/** The keys that a plan step may change. */
const bonusRules = {
  share: about("The policyholders' share of the income on their money", share.default(0.9)),
  target: about('The rate to aim for: `income`, a rate, {yieldTerm} or {distribution}', target.default('income')),
  inertia: about("The weight of last year's rate in the target", share.default(0)),
  corridor: about('Bounds on the bonus reserve, or `none`', orNone(corridor).default({ min: 0 })),
  holdYears: about('What enters the reserve is credited within so many years', whole(0, LIMITS.years).optional()),
  ceiling: about('The most by which the rate may exceed the 10-year yield, or `none`', orNone(share).default(0.05)),
  exit: about('What leavers take from the reserves', exit.prefault({})),
}

export const bonus = z.strictObject({
  ...bonusRules,
  lastDeclared: about('The rate declared for the year before `start`', yearlyRate.optional()),
  mutual: about('There are no shareholders: every profit goes to the bonus reserve', flag.default(false)),
})

export const shareholders = z.strictObject({
  payout: about('The share of spare equity that is paid out each year', share.default(0)),
  minEquity: about('The equity that is kept back, as a share of the claims', share.default(0)),
  ofBonus: about('Their share on top of each bonus: 11.11% in a 90:10 fund', share.default(0)),
  deficit: about(
    'Whether a failed solvency test ends the fund, or they pay in',
    word('default', 'inject').default('default'),
  ),
})

export type Accounting = z.output<typeof accounting>
export type Bonus = z.output<typeof bonus>
export type Shareholders = z.output<typeof shareholders>

/** The same keys with no defaults, so that a plan step changes only those that it gives. */
function changeOf<Rules>(shape: Record<string, z.ZodType>): z.ZodType<Partial<Rules>> {
  const fields = Object.entries(shape).map(([key, field]) => {
    const bare = (field as z.ZodDefault<z.ZodType>).unwrap()
    return [key, about(field.description ?? key, bare.optional())]
  })
  return z.strictObject(Object.fromEntries(fields)) as z.ZodType<Partial<Rules>>
}

export const bonusChange = changeOf<Pick<Bonus, keyof typeof bonusRules>>(bonusRules)
export const shareholdersChange = changeOf<Shareholders>(shareholders.shape)

const point = z.strictObject({
  gap: about('The credited rate less the market yield', yearlyRate),
  extra: about('What is added to `surrenderRate` at that gap', rate({ min: -1, max: 1 })),
})

export const surrenders = z.strictObject({
  yieldTerm: about('The term of the yield that policyholders compare with', yieldTerm.default(10)),
  response: about('Points with rising gaps', z.array(point).min(1, { error: 'needs at least one point' })),
})

export type Surrenders = z.output<typeof surrenders>
