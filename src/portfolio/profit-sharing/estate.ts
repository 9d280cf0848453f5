import { estateValue } from '../../common/balance-sheet.js'
import { sumBy } from '../../common/numbers.js'
import { type Portfolio, totalClaims } from '../state.js'

type Fund = Pick<Portfolio, 'assets' | 'cohorts' | 'reserves'> & { rules: Pick<Portfolio['rules'], 'bonus'> }

/** The estate's book value; undefined in a fund without `bonus`. */
export function estateOf({ assets, cohorts, reserves, rules }: Fund): number | undefined {
  const cliquetClaims = sumBy(cohorts, ({ contract, claim }) => (contract.product === 'cliquet' ? claim : 0))
  return (
    rules.bonus && estateValue({ assets, claims: totalClaims({ cohorts }), ...reserves }, cliquetClaims, rules.bonus)
  )
}

/** What the estate gets once the last cohort has ended. The shareholders get the rest. */
export function estatePayout(fund: Fund): number | undefined {
  const estate = estateOf(fund)
  return estate && Math.min(estate, Math.max(0, fund.assets))
}
