import { at, clamp, sum, sumBy } from '../../common/numbers.js'
import type { Contract } from '../../scenario/timeline.js'
import { annualGuarantee, type Product } from './product.js'

type BonusTerms = Extract<Contract, { product: 'terminal-bonus' }>

/** For the whole cohort: the dead leave their part to the survivors. */
type BonusBalances = { assetShare: number }

export function guaranteedBenefit(contract: BonusTerms): number {
  return (contract.premium ?? 0) * (1 + annualGuarantee(contract)) ** contract.term
}

/** A single premium buys each survivor a guaranteed sum at the end, and a bonus if the fund can afford one. */
export const terminalBonus: Product<BonusTerms, BonusBalances> = {
  open: (contract, { date }) => ({
    contract,
    balances: { assetShare: contract.joins < date ? contract.lives * contract.account : 0 },
  }),

  claim: ({ contract, lives }, basis) =>
    lives * guaranteedBenefit(contract) * basis.zeroPrice(contract.ends) * at(basis.survival(contract), -1),

  collect({ contract, lives, balances }, year) {
    const premium = year === contract.joins ? (contract.premium ?? 0) : 0
    return { premium, balances: { assetShare: balances.assetShare + lives * premium } }
  },

  revalue: ({ balances }, revaluation) => ({ assetShare: balances.assetShare * (1 + revaluation) }),

  credit: ({ balances }, { fundReturn }) => ({
    rate: null,
    guaranteed: false,
    balances: { assetShare: balances.assetShare * (1 + fundReturn) },
  }),

  pay: ({ contract, lives, claim, balances }, { date }) => ({
    amount: date === contract.ends ? claim : 0,
    bonus: 0,
    lives,
    balances,
  }),

  addBonuses(due, { date, assets, claims }) {
    const cohorts = due.map(({ cohort }) => cohort)
    const maturing = cohorts.filter(({ contract }) => contract.ends === date)
    const highest = Math.max(...cohorts.map(({ contract }) => annualGuarantee(contract)))
    const aboveGuarantees = sumBy(cohorts, ({ balances }) => balances.assetShare) > sumBy(cohorts, ({ claim }) => claim)
    // Without a surplus, a lower guarantee is made up to the highest one before the shareholders get anything.
    const extraClaims = cohorts.map(({ contract, lives, claim, balances }) => {
      if (contract.ends !== date || lives === 0) return 0
      if (aboveGuarantees) return contract.participation * Math.max(balances.assetShare - claim, 0)
      return claim * (((1 + highest) / (1 + annualGuarantee(contract))) ** contract.term - 1)
    })
    const wanted = sum(extraClaims)
    const met = wanted > 0 ? clamp((assets - claims) / wanted, 0, 1) : 0
    const paid = sumBy(maturing, ({ claim }) => claim) + wanted * met
    const unshared = assets - sumBy(maturing, ({ balances }) => balances.assetShare)
    const rescale = unshared > 0 ? (assets - paid) / unshared : 1
    return due.map(({ cohort, payment }, index) => {
      const bonus = at(extraClaims, index) * met
      const assetShare = cohort.contract.ends === date ? 0 : payment.balances.assetShare * rescale
      return { ...payment, amount: payment.amount + bonus, bonus, balances: { assetShare } }
    })
  },
}
