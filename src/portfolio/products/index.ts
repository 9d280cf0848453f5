import type { ProductName } from '../../scenario/products.js'
import { cliquet } from './cliquet.js'
import { endowment } from './endowment.js'
import type { Product } from './product.js'
import { terminalBonus } from './terminal-bonus.js'

export const PRODUCTS: Record<ProductName, Product> = { cliquet, 'terminal-bonus': terminalBonus, endowment }

export function productOf({ product }: { product: ProductName }): Product {
  return PRODUCTS[product]
}
