import { PRODUCT_RULES, type ProductName } from '../products.js'
import type { Entry } from './merge.js'

/**
 * For a policy that joined after 1 January: its entry with one more year, if it ends during `start`. Cut to whole
 * years it would have ended already. It pays no further premium, and its guaranteed benefit stays the same.
 */
export function inLastMonths(entry: Entry, start: number | undefined): Entry | undefined {
  const { joins, term, guarantee, product = 'cliquet' } = entry
  if (typeof term !== 'number' || term < 1 || Number(joins) + term !== start) return undefined
  if (!Object.hasOwn(PRODUCT_RULES, String(product))) return undefined
  const premiumYears = entry.premiumYears ?? PRODUCT_RULES[product as ProductName].premiumYears(term)
  // One more year must not make a wrong row right.
  if (Number(premiumYears) > term || Number(entry.payFrom) > term) return undefined
  const longer: Entry = { ...entry, term: term + 1, premiumYears }
  if (product === 'terminal-bonus' && typeof guarantee === 'number') {
    const part = term / (term + 1)
    longer.guarantee = entry.compounding === 'continuous' ? guarantee * part : (1 + guarantee) ** part - 1
  }
  return longer
}
