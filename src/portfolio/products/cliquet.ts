import type { Contract } from '../../scenario/timeline.js'
import { annualGuarantee, type Product, premiumDue } from './product.js'

type CliquetTerms = Extract<Contract, { product: 'cliquet' }>

/** Per policy. */
type CliquetBalances = { account: number }

/** A savings account credited each year with the better of its guarantee and a share of the fund's return. */
export const cliquet: Product<CliquetTerms, CliquetBalances> = {
  open: (contract, { date }) => ({ contract, balances: { account: contract.joins < date ? contract.account : 0 } }),

  claim: ({ lives, deaths, balances }) => (lives + deaths) * balances.account,

  collect({ contract, balances }, year) {
    const premium = premiumDue(contract, year) ? (contract.premium ?? 0) : 0
    return { premium, balances: { account: balances.account + premium } }
  },

  /** Earlier interest is locked in, so the guarantee applies to the whole account. */
  credit({ contract, balances }, { shared }, observedRate) {
    const guarantee = annualGuarantee(contract)
    const rate = observedRate ?? Math.max(guarantee, contract.participation * shared)
    return { rate, guaranteed: rate <= guarantee, balances: { account: balances.account * (1 + rate) } }
  },

  pay({ contract, lives, deaths, balances }, { date }, observed) {
    const surrenders = Math.min(lives, observed ?? lives * contract.surrenderRate)
    const leaving = deaths + (date === contract.ends ? lives : surrenders)
    return { amount: leaving * balances.account, bonus: 0, lives: lives - surrenders, balances }
  },

  savings: ({ age, surrenderRate, premium = 0 }, balances) =>
    age === undefined && surrenderRate === 0 ? { account: balances?.account ?? 0, premium } : undefined,
}
