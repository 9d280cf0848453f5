import { shareholdersValue } from '../common/balance-sheet.js'
import { at, range, sumBy } from '../common/numbers.js'
import { estateOf, estatePayout } from '../portfolio/profit-sharing/estate.js'
import { totalClaims } from '../portfolio/state.js'
import { type Batched, batched, ratio } from './estimate.js'
import { type Business, type Member, membersOf } from './job/business.js'
import { wholeBatches, writeJob } from './job/job.js'
import { lifetimeDefaults } from './outlook.js'
import { type CohortSums, readSums } from './sums.js'
import { type Effort, projectBatches } from './threads.js'

/** A cohort that joins later is valued at issue, given that it is issued; only its market value is today's. */
export interface CohortValuation extends Member {
  marketValue: Batched
  npv: Batched
  stake: Batched
  defaultPut: Batched
  defaultFree: Batched
  defaultPutRatio: Batched
  issueProbability: Batched
}

export interface PartyValuation {
  marketValue: Batched
  npv: Batched
}

/** Each figure is kept by batch, so that a difference between two valuations has its own standard error. */
export interface Valuation {
  paths: number
  cohorts: CohortValuation[]
  shareholders: PartyValuation
  /** With `bonus`. */
  estate?: PartyValuation
  /** Over the book's lifetime. */
  defaultProbability: Batched
  leak: Batched
  /** The mean discount factor to the end of each year, over all paths. */
  discounts: Batched[]
}

/** The parties that hold no policy, from their market values. */
function fundParties(
  state: Business['state'],
  ofShareholders: Batched,
  ofEstate: Batched,
): Pick<Valuation, 'shareholders' | 'estate'> {
  const against = (marketValue: Batched, bookValue: number): PartyValuation => ({
    marketValue,
    npv: marketValue.map((value) => value - bookValue),
  })
  const estate = estateOf(state)
  return {
    shareholders: against(
      ofShareholders,
      shareholdersValue({ assets: state.assets, claims: totalClaims(state) }, estate),
    ),
    ...(estate !== undefined && { estate: against(ofEstate, estate) }),
  }
}

/** A bonus reserve passes on only part of a year's return, so only this part of a claim counts as exposed to it. */
const SMOOTHED_EXPOSURE = 0.5

/** Today's value of what a cohort gets less what it pays, and of its control, whose mean is zero. */
interface Flows {
  received: Batched
  gain: Batched
}

function flowsOf({ of }: CohortSums, exposure: number): Flows {
  const [payments, premiums, expenses] = [of('payments'), of('premiums'), of('expenses')]
  const [trading, hedge] = [of('tradingGain'), of('hedgeGain')]
  return {
    // A cohort's expenses count as paid to it, as in an asset share.
    received: batched((batch) => at(payments, batch) + at(expenses, batch) - at(premiums, batch)),
    gain: batched((batch) => exposure * at(trading, batch) + at(hedge, batch)),
  }
}

/** Values a book under Q. Checked against independent implementations on the four studies' books: see test/cases. */
export async function valueBook(business: Business, paths: number, effort: Effort): Promise<Valuation> {
  const { assets } = business.state
  const members = membersOf(business)
  if (members.length === 0) {
    const [zero, estate] = [batched(() => 0), estatePayout(business.state) ?? 0]
    return {
      paths: wholeBatches(paths),
      cohorts: [],
      ...fundParties(
        business.state,
        batched(() => assets - estate),
        batched(() => estate),
      ),
      defaultProbability: zero,
      leak: zero,
      discounts: [],
    }
  }
  const job = writeJob(business, { measure: 'Q', paths })
  const sums = readSums(job, await projectBatches(job, effort))
  const exposure = business.state.rules.bonus ? SMOOTHED_EXPOSURE : 1
  const flows = members.map((_, index) => flowsOf(sums.cohort(index), exposure))
  const cohorts = members.map((member, index) => valueCohort(member, sums.cohort(index), at(flows, index)))
  const overCohorts = (figure: keyof Flows): Batched =>
    batched((batch) => sumBy(flows, (each) => at(each[figure], batch)))
  const [received, gains] = [overCohorts('received'), overCohorts('gain')]
  // The shareholders' exposure is the rest of the assets, and so is their trading gain.
  const theirGain = (batch: number): number =>
    at(sums.tradingGain, batch) - at(gains, batch) - at(sums.estateTradingGain, batch)
  const ofShareholders = batched((batch) => at(sums.shareholders, batch) - theirGain(batch))
  const ofEstate = batched((batch) => at(sums.estate, batch) - at(sums.estateTradingGain, batch))
  const paidOut = (batch: number): number =>
    sumBy([received, sums.shareholders, sums.estate], (each) => at(each, batch))
  return {
    paths: wholeBatches(paths),
    cohorts,
    ...fundParties(business.state, ofShareholders, ofEstate),
    defaultProbability: lifetimeDefaults(sums, job.years),
    leak: batched((batch) => paidOut(batch) - assets),
    discounts: range(0, job.years - 1).map(sums.discountIn),
  }
}

function valueCohort(member: Member, { of }: CohortSums, { received, gain }: Flows): CohortValuation {
  const marketValue = batched((batch) => at(received, batch) - at(gain, batch))
  const atIssue = (figure: Batched): Batched => ratio(figure, of('issueDiscount'))
  return {
    ...member,
    marketValue,
    npv: atIssue(marketValue.map((value) => value - member.claim)),
    stake: atIssue(of('premiums').map((value) => value + member.claim)),
    defaultPut: atIssue(of('defaultPut')),
    defaultFree: atIssue(of('defaultFree')),
    defaultPutRatio: ratio(of('defaultPut'), of('defaultFree')),
    issueProbability: of('issued'),
  }
}
