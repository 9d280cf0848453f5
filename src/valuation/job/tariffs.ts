// Groups the cliquets that are more than a plain account by what they have in common.
import { annualGuarantee } from '../../portfolio/products/product.js'
import type { Contract } from '../../scenario/timeline.js'
import type { Business, Member } from './business.js'
import type { TARIFF, TIER } from './layout.js'
import type { Values } from './record.js'

type Cliquet = Extract<Contract, { product: 'cliquet' }>

export interface Tariffs {
  /** In the order in which a rising rate reaches them. */
  tiers: Values<typeof TIER>[]
  tariffs: Values<typeof TARIFF>[]
  /** A plain account has none. */
  tariffOf: Map<Contract, number>
}

function isFull(contract: Cliquet, { state: { scenario }, surrenderShocks }: Business, pools: boolean): boolean {
  const { premiumCharge, accountCharge, surrenderCharge, deathBenefit } = contract
  if (surrenderShocks?.has(contract.name) || (pools && contract.age !== undefined)) return true
  return Boolean(
    scenario.bonus || scenario.surrenders || premiumCharge || accountCharge || surrenderCharge || deathBenefit,
  )
}

/** The distinct terms, each with the last end of the contracts that have them; and each contract's place among them. */
function group<Terms extends Record<string, number>>(
  contracts: Cliquet[],
  today: number,
  termsOf: (contract: Cliquet) => Terms,
): [groups: (Terms & { ends: number })[], places: Map<Contract, number>] {
  const groups = new Map<string, { place: number; terms: Terms & { ends: number } }>()
  const places = new Map<Contract, number>()
  for (const contract of contracts) {
    const terms = termsOf(contract)
    const key = Object.values(terms).join()
    const known = groups.get(key) ?? { place: groups.size, terms: { ...terms, ends: 0 } }
    known.terms.ends = Math.max(known.terms.ends, contract.ends - today)
    groups.set(key, known)
    places.set(contract, known.place)
  }
  return [[...groups.values()].map(({ terms }) => terms), places]
}

export function tariffsOf(members: Member[], business: Business, pools: boolean): Tariffs {
  const threshold = (contract: Cliquet): number =>
    contract.participation > 0 ? annualGuarantee(contract) / contract.participation : Number.MAX_VALUE
  const contracts = members
    .flatMap(({ contract }) => (contract.product === 'cliquet' && isFull(contract, business, pools) ? [contract] : []))
    .sort((a, b) => threshold(a) - threshold(b))
  const today = business.state.year
  const [tiers, tierOf] = group(contracts, today, (contract) => ({
    guarantee: annualGuarantee(contract),
    participation: contract.participation,
  }))
  const [tariffs, tariffOf] = group(contracts, today, (contract) => {
    const { accountCharge, surrenderCharge, surrenderRate } = contract
    const { factor = 1, mostFall = 1 } = business.surrenderShocks?.get(contract.name) ?? {}
    const tier = tierOf.get(contract) ?? 0
    return { tier, accountCharge, surrenderCharge, surrenderRate, surrenderFactor: factor, mostSurrenderFall: mostFall }
  })
  return { tiers, tariffs, tariffOf }
}
