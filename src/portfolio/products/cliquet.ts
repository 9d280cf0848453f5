import type { Contract } from '../../scenario/timeline.js'
import type { Basis } from '../basis.js'
import { annualGuarantee, type Product, premiumDue } from './product.js'

type CliquetTerms = Extract<Contract, { product: 'cliquet' }>

/** Per policy. */
type CliquetBalances = { account: number }

/** What each survivor pays for 1 at risk in a year with this base hazard. Where all die, nobody is left to pay. */
export function costOfCover(hazard: number): number {
  return Number.isFinite(hazard) ? Math.expm1(hazard) : 0
}

/** Step 7: what each who died gets, and each survivor's account once it has paid for that cover. */
function afterCover(contract: CliquetTerms, account: number, basis: Basis): { death: number; account: number } {
  if (basis.settled || account >= contract.deathBenefit) return { death: account, account }
  const charge = costOfCover(basis.lastHazard(contract)) * (contract.deathBenefit - account)
  return { death: contract.deathBenefit, account: Math.max(0, account - charge) }
}

/** A savings account credited each year with the better of its guarantee and a share of a common rate. */
export const cliquet: Product<CliquetTerms, CliquetBalances> = {
  open: (contract, { date }) => ({ contract, balances: { account: contract.joins < date ? contract.account : 0 } }),

  claim({ contract, lives, deaths, balances }, basis) {
    const { death, account } = afterCover(contract, balances.account, basis)
    return lives * account + deaths * death
  },

  collect({ contract, balances }, year) {
    const premium = premiumDue(contract, year) ? (contract.premium ?? 0) : 0
    return { premium, balances: { account: balances.account + premium * (1 - contract.premiumCharge) } }
  },

  holding: ({ contract, lives, balances }) => ({
    held: lives * balances.account,
    guarantee: annualGuarantee(contract),
    participation: contract.participation,
  }),

  /** Earlier interest is locked in, so the guarantee applies to the whole account. */
  credit({ contract, balances }, { shared }, observedRate) {
    const guarantee = annualGuarantee(contract)
    const rate = observedRate ?? Math.max(guarantee, contract.participation * shared)
    const account = balances.account * (1 + rate) * (1 - contract.accountCharge)
    return { rate, guaranteed: rate <= guarantee, balances: { account } }
  },

  pay({ contract, lives, deaths, balances }, basis, surrenders) {
    const { death, account } = afterCover(contract, balances.account, basis)
    const leaving = basis.date === contract.ends ? lives : surrenders * (1 - contract.surrenderCharge)
    return { amount: deaths * death + leaving * account, bonus: 0, lives: lives - surrenders, balances: { account } }
  },

  savings: ({ age, surrenderRate, premium = 0 }, balances, { surrenders }) =>
    age === undefined && surrenderRate === 0 && !surrenders ? { account: balances?.account ?? 0, premium } : undefined,
}
