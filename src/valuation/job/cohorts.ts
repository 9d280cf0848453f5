import type { Basis } from '../../portfolio/basis.js'
import { firstBenefitDate, notionalBenefit, openingBalances } from '../../portfolio/products/endowment.js'
import { productOf } from '../../portfolio/products/index.js'
import { annualGuarantee, surrenderRate } from '../../portfolio/products/product.js'
import { guaranteedBenefit } from '../../portfolio/products/terminal-bonus.js'
import type { Member } from './business.js'
import { ADJUSTMENTS, type COHORT } from './layout.js'
import type { Values } from './record.js'

type Terms = Values<typeof COHORT>

function productTerms({ contract, balances }: Member, basis: Basis): Partial<Terms> {
  switch (contract.product) {
    case 'cliquet':
      return { cliquet: { guarantee: annualGuarantee(contract), participation: contract.participation } }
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
          interest: contract.interest,
          firstBenefit: firstBenefitDate(contract) - basis.date,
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

export function cohortTerms(member: Member, mortalIndex: number, basis: Basis): Terms {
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
    mortalIndex,
    saver: productOf(contract).savings?.(contract, balances),
    ...{ cliquet: undefined, terminalBonus: undefined, endowment: undefined },
    ...productTerms(member, basis),
  }
}
