// The formula picks shocks and cohorts by comparing estimates. Where chance could tip a pick, the ratio may jump.
import { formatPercent, listOf } from '../../common/format.js'
import { at, mean, sumBy } from '../../common/numbers.js'
import { cohortPhrase } from '../../common/parties.js'
import type { Cohort } from '../../portfolio/state.js'
import { estimate } from '../estimate.js'
import { ALTERNATIVES } from './capital.js'
import { NEAR_TIE, type Requirement, requirementOf } from './requirement.js'
import { SHOCKS, surrenderValue } from './shocks.js'
import { outcomeOf, type Stress } from './stress.js'

/** A large book always has some model point at a tie. Less than this share of it is not worth three more valuations. */
const LEAST_SHARE = 0.02

/** A jump is worth a warning from so many standard errors, and so much of the ratio. */
const MATERIAL = { errors: 2, ratio: 0.01 }

interface OtherSide {
  tie: string
  ratio: number
}

const sizeOf = ({ claim, lives, contract }: Cohort): number => claim + lives * (contract.premium ?? 0)

/** The ratio if the cliquets whose surrender value is about their best estimate took the other lapse shocks. */
async function withOtherPicks(stressed: Stress): Promise<OtherSide[]> {
  const { state, bestEstimate, base } = stressed
  const tied = state.cohorts.filter((cohort, index) => {
    const { value, se } = estimate(at(bestEstimate, index))
    const gap = Math.abs(surrenderValue(cohort) - value)
    return cohort.contract.product === 'cliquet' && se > base.rounding && gap < NEAR_TIE * se
  })
  if (sumBy(tied, sizeOf) <= LEAST_SHARE * sumBy(state.cohorts, sizeOf)) return []
  const [swapped, shocks] = [{ ...base, swapped: new Set(tied) }, { ...stressed.shocks }]
  for (const name of ALTERNATIVES.lapse) shocks[name] = await outcomeOf(await SHOCKS[name](swapped), base)
  const { ratio } = requirementOf({ ...stressed, shocks })
  const names = listOf(
    tied.map(({ contract }) => cohortPhrase(contract.name)),
    3,
  )
  const tie = `the surrender value of ${names} equals the best estimate within sampling error. Under the other lapse shocks`
  return ratio ? [{ tie, ratio: mean(ratio) }] : []
}

export async function jumpWarnings(stressed: Stress, { ratio, nearTies }: Requirement): Promise<string[]> {
  if (ratio === null) return []
  const { value, se } = estimate(ratio)
  const ofShocks = nearTies.map(({ counted, rival, ratio }) => ({
    tie: `${counted} and ${rival} have the same net loss within sampling error. If ${rival} counted`,
    ratio,
  }))
  const shown = (figure: number): string => formatPercent(figure, { decimals: 1 })
  return [...ofShocks, ...(await withOtherPicks(stressed))]
    .filter((other) => Math.abs(other.ratio - value) > Math.max(MATERIAL.errors * se, MATERIAL.ratio))
    .map(
      (other) =>
        `the solvency ratio is at a jump, which its standard error does not show: ${other.tie}, it would be ${shown(other.ratio)} and not ${shown(value)}`,
    )
}
