import { expect, test } from 'vitest'
import { reproduce } from '../../src/studies/reproduce.js'

const figuresOf = async (study, paths) => (await reproduce(study, { paths })).studies[0].figures
const differing = (figures) => figures.filter(({ verdict }) => verdict === 'differs')

test('rates: only the default probabilities and one column of wealth differ', async () => {
  const figures = await figuresOf('rates', 8192)
  expect(figures).toHaveLength(87)
  expect(differing(figures).map(({ table, figure }) => `${table} ${figure}`)).toEqual([
    ...['2', '2', '2', '3', '5'].map((table) => `${table} default probability`),
    ...['mean wealth', 'sd of wealth', 'default probability'].map((figure) => `7 ${figure}`),
  ])
})

test('generations: only Table 8 differs, and each difference has its reason', async () => {
  const figures = await figuresOf('generations', 32_768)
  expect(figures).toHaveLength(105)
  expect(new Set(differing(figures).map(({ table }) => table))).toEqual(new Set(['8']))
  for (const { verdict, reason } of figures) expect(reason?.includes('Table 8') ?? false).toBe(verdict === 'differs')
})

test('groups: only the later group of Tables 5 to 7 differs, and solved terms have an error', async () => {
  const figures = await figuresOf('groups', 16_384)
  const later = figures.filter(({ table, figure }) => table >= '5' && figure.endsWith('2'))
  expect(later).toHaveLength(12)
  expect(differing(figures)).toEqual(later)
  // An independent implementation gives 70.0132% for the first of them.
  expect(Math.abs(later[0].computed.value - 0.700132)).toBeLessThan(4 * later[0].computed.se)
  for (const { computed } of figures) expect(computed.se > 0 && computed.se < 0.005).toBe(true)
})
