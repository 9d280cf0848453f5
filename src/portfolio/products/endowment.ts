import { at } from '../../common/numbers.js'
import type { Contract } from '../../scenario/timeline.js'
import type { Basis } from '../basis.js'
import { type Product, premiumDue } from './product.js'

type EndowmentTerms = Extract<Contract, { product: 'endowment' }>

/** Per survivor. `extraPremium` is owed by the policyholder and not yet collected; it may be negative. */
type EndowmentBalances = { benefit: number; premium: number; reserve: number; extraPremium: number }

export function firstBenefitDate({ joins, payFrom, term }: EndowmentTerms): number {
  return joins + (payFrom ?? term)
}

/** The loading is a notional benefit: fixed at the outset, reserved for, and never paid. */
export function notionalBenefit({ loading, benefit }: EndowmentTerms): number {
  return loading * benefit
}

/** The values, at the technical interest, of 1 on each benefit date and each premium date not yet paid. */
function annuities(contract: EndowmentTerms, basis: Basis): { benefits: number; premiums: number } {
  const factors = { benefits: 0, premiums: 0 }
  for (const [years, survival] of basis.survival(contract).entries()) {
    const [date, value] = [basis.date + years, survival / (1 + contract.interest) ** years]
    if (date >= firstBenefitDate(contract) && (years > 0 || !basis.settled)) factors.benefits += value
    if (premiumDue(contract, date)) factors.premiums += value
  }
  return factors
}

export function openingBalances(contract: EndowmentTerms, basis: Basis, loading: number): EndowmentBalances {
  const { benefits, premiums } = annuities(contract, basis)
  const cost = (contract.benefit + loading * contract.benefit) * benefits
  const joiner = contract.joins >= basis.date
  const premium = joiner ? cost / premiums : (contract.premium ?? 0)
  return { benefit: contract.benefit, premium, reserve: joiner ? 0 : cost - premium * premiums, extraPremium: 0 }
}

/** A pure endowment or life annuity, whose reserve is brought up to date each year at a shared cost. */
export const endowment: Product<EndowmentTerms, EndowmentBalances> = {
  open(contract, basis) {
    const balances = openingBalances(contract, basis, contract.loading)
    return { contract: { ...contract, premium: balances.premium }, balances }
  },

  claim({ contract, lives, balances }, basis) {
    const { benefits, premiums } = annuities(contract, basis)
    const { benefit, premium, extraPremium } = balances
    // Premiums still to come do not lower what is owed today.
    const due = !basis.settled && basis.date >= firstBenefitDate(contract) ? benefit - extraPremium : 0
    return lives * Math.max(0, due, benefit * benefits - premium * premiums - extraPremium)
  },

  collect({ contract, balances }, year) {
    const premium = (premiumDue(contract, year) ? balances.premium : 0) + balances.extraPremium
    return { premium, balances: { ...balances, reserve: balances.reserve + premium, extraPremium: 0 } }
  },

  holding: ({ contract, claim, premiums = 0 }) => ({ held: claim + premiums, guarantee: contract.interest }),

  updateReserve({ contract, lives, deaths, balances }, basis) {
    if (lives === 0) return undefined
    const { benefits, premiums } = annuities(contract, basis)
    const available = (balances.reserve * (1 + contract.interest) * (lives + deaths)) / lives
    const required = (balances.benefit + notionalBenefit(contract)) * benefits - balances.premium * premiums
    const gap = required - available
    const [policyholderShare, insurerShare] = [contract.riskShare * gap, (1 - contract.riskShare) * gap]
    const next = { ...balances, reserve: available + insurerShare }
    // Where the table leaves nobody alive for a benefit, there is no benefit to adjust.
    if (contract.adjust === 'benefit') next.benefit -= benefits > 0 ? policyholderShare / benefits : 0
    else if (contract.adjust === 'level' && premiums > 0) next.premium += policyholderShare / premiums
    else next.extraPremium = policyholderShare
    const { reserve, benefit, extraPremium } = next
    return { available, required, gap, policyholderShare, insurerShare, reserve, benefit, extraPremium, balances: next }
  },

  pay({ contract, lives, balances }, { date }) {
    if (date < firstBenefitDate(contract)) return { amount: 0, bonus: 0, lives, balances }
    const reserve = balances.reserve + balances.extraPremium - balances.benefit - notionalBenefit(contract)
    return {
      amount: lives * (balances.benefit - balances.extraPremium),
      bonus: 0,
      lives,
      balances: { ...balances, reserve, extraPremium: 0 },
    }
  },

  losses(contract, basis) {
    const { loading, classicalLoading: classical, premiumYears, ends } = contract
    if (classical === undefined) return { classical: false }
    if (premiumYears > 1 || firstBenefitDate(contract) < ends) return { classical: true }
    const survival = at(basis.survival(contract), -1)
    const min = Math.max(0, (1 - loading / classical) / (1 + loading))
    const max = Math.min(1, (((classical - loading) / (1 + loading)) * survival) / (1 - survival))
    return { classical: true, viableRange: min <= max ? { min, max } : null }
  },
}
