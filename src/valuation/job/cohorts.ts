import type { Basis } from '../../portfolio/basis.js'
import { costOfCover } from '../../portfolio/products/cliquet.js'
import { notionalBenefit, openingBalances } from '../../portfolio/products/endowment.js'
import { productOf } from '../../portfolio/products/index.js'
import { annualGuarantee, surrenderRate } from '../../portfolio/products/product.js'
import { guaranteedBenefit } from '../../portfolio/products/terminal-bonus.js'
import { hazardsOf } from '../../portfolio/state.js'
import { type Business, expensesOf, type Member } from './business.js'
import { annuityTerms } from './draws.js'
import { ADJUSTMENTS, type COHORT } from './layout.js'
import type { Values } from './record.js'
import type { Tariffs } from './tariffs.js'

type Terms = Values<typeof COHORT>

/** What all the cohorts of a job are written with. */
export interface Context {
  business: Business
  basis: Basis
  tariffOf: Tariffs['tariffOf']
  /** Each mortal cohort's place among them. */
  mortal: Map<Member, number>
}

function productTerms(
  { contract, balances }: Member,
  { business: { state }, basis, tariffOf }: Context,
): Partial<Terms> {
  switch (contract.product) {
    case 'cliquet': {
      const { participation, premiumCharge, deathBenefit } = contract
      const tariff = tariffOf.get(contract)
      if (tariff === undefined) return { cliquet: { guarantee: annualGuarantee(contract), participation } }
      const hazards = (deathBenefit > 0 && hazardsOf(state, contract.name, state.year)) || []
      return { fullCliquet: { tariff, premiumCharge, deathBenefit, costsOfCover: hazards.map(costOfCover) } }
    }
    case 'terminal-bonus':
      return {
        terminalBonus: {
          guarantee: annualGuarantee(contract),
          participation: contract.participation,
          guaranteedBenefit: guaranteedBenefit(contract),
          term: contract.term,
          assetShare: balances?.assetShare ?? 0,
        },
      }
    case 'endowment': {
      const classicalLoading = contract.classicalLoading ?? 0
      const classical = balances && openingBalances(contract, basis, classicalLoading)
      const { benefit = 0, premium = 0, reserve = 0, extraPremium = 0 } = balances ?? {}
      return {
        endowment: {
          annuity: annuityTerms(contract, basis.date),
          riskShare: contract.riskShare,
          adjust: ADJUSTMENTS.indexOf(contract.adjust),
          notional: notionalBenefit(contract),
          agreedBenefit: contract.benefit,
          classicalLoading,
          ...{ benefit, premium, reserve, extraPremium },
          classicalPremium: classical?.premium ?? 0,
          classicalReserve: classical?.reserve ?? 0,
        },
      }
    }
  }
}

function expenseTerms({ contract }: Member, business: Business): Terms['expenses'] {
  if (!(contract.policyExpense || contract.initialExpense || contract.premiumExpense)) return undefined
  return expensesOf(contract, business)
}

export function cohortTerms(member: Member, context: Context): Terms {
  const { business, basis, mortal } = context
  const { state } = business
  const { contract, lives, claim, backing, balances } = member
  return {
    joins: Math.max(0, contract.joins - basis.date),
    ends: contract.ends - basis.date,
    premiumsUntil: contract.joins + contract.premiumYears - basis.date,
    premium: contract.premium ?? 0,
    lives,
    surrenderRate: surrenderRate(contract),
    claim,
    backing,
    mortalIndex: mortal.get(member) ?? -1,
    expenses: expenseTerms(member, business),
    saver: productOf(contract).savings?.(contract, balances, state.scenario),
    ...{ cliquet: undefined, fullCliquet: undefined, terminalBonus: undefined, endowment: undefined },
    ...productTerms(member, context),
  }
}
