import { equityOf } from '../common/balance-sheet.js'
import { at, sumBy } from '../common/numbers.js'
import { totalClaims } from '../portfolio/state.js'
import { type Batched, batched, ratio } from './estimate.js'
import { type Business, type Member, membersOf } from './job/business.js'
import { wholeBatches, writeJob } from './job/job.js'
import { type CohortSums, readSums } from './sums.js'
import { type Effort, projectBatches } from './threads.js'

/** A cohort that joins later is valued at issue, given that it is issued; only its market value is today's. */
export interface CohortValuation extends Member {
  marketValue: Batched
  npv: Batched
  stake: Batched
  defaultPut: Batched
  defaultPutRatio: Batched
  issueProbability: Batched
}

/** Each figure is kept by batch, so that a difference between two valuations has its own standard error. */
export interface Valuation {
  paths: number
  cohorts: CohortValuation[]
  shareholders: { marketValue: Batched; npv: Batched }
  leak: Batched
}

/** Values a book under Q. Checked against independent implementations on the four studies' books: see test/cases. */
export async function valueBook(business: Business, paths: number, effort: Effort): Promise<Valuation> {
  const { assets } = business.state
  const members = membersOf(business)
  if (members.length === 0) {
    const zero = batched(() => 0)
    return {
      paths: wholeBatches(paths),
      cohorts: [],
      shareholders: { marketValue: batched(() => assets), npv: zero },
      leak: zero,
    }
  }
  const job = writeJob(business, { measure: 'Q', paths })
  const sums = readSums(job, await projectBatches(job, effort))
  const cohorts = members.map((member, index) => valueCohort(member, sums.cohort(index)))
  const overCohorts = (figure: 'payments' | 'premiums' | 'tradingGain'): Batched => {
    const columns = members.map((_, index) => sums.cohort(index).of(figure))
    return batched((batch) => sumBy(columns, (column) => at(column, batch)))
  }
  const [payments, premiums, gains] = [overCohorts('payments'), overCohorts('premiums'), overCohorts('tradingGain')]
  // The shareholders' exposure is the rest of the assets, and so is their trading gain.
  const marketValue = batched((batch) => at(sums.shareholders, batch) - at(sums.tradingGain, batch) + at(gains, batch))
  const equity = equityOf({ assets, claims: totalClaims(business.state) })
  return {
    paths: wholeBatches(paths),
    cohorts,
    shareholders: { marketValue, npv: marketValue.map((value) => value - equity) },
    leak: batched((batch) => at(payments, batch) - at(premiums, batch) + at(sums.shareholders, batch) - assets),
  }
}

function valueCohort(member: Member, { of }: CohortSums): CohortValuation {
  const [payments, premiums, gain] = [of('payments'), of('premiums'), of('tradingGain')]
  const marketValue = batched((batch) => at(payments, batch) - at(premiums, batch) - at(gain, batch))
  const atIssue = (figure: Batched): Batched => ratio(figure, of('issueDiscount'))
  return {
    ...member,
    marketValue,
    npv: atIssue(marketValue.map((value) => value - member.claim)),
    stake: atIssue(premiums.map((value) => value + member.claim)),
    defaultPut: atIssue(of('defaultPut')),
    defaultPutRatio: ratio(of('defaultPut'), of('defaultFree')),
    issueProbability: of('issued'),
  }
}
