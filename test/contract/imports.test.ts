import { readdirSync, readFileSync } from 'node:fs'
import { join, posix, sep } from 'node:path'
import { expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../src/common/package.js'

/** Top first, as in docs/architecture.md. A folder imports only from the rows below its own. */
const ROWS = [
  ['cli', 'index.ts'],
  ['ensemble', 'report', 'studies'],
  ['analysis'],
  ['simulation', 'review'],
  ['onboarding', 'transfers', 'store'],
  ['valuation'],
  ['portfolio'],
  ['scenario'],
  ['market', 'mortality', 'files'],
  ['common', 'migrations'],
]

const WITHIN_A_ROW = ['transfers > onboarding', 'review > simulation']

const partOf = (file) => file.replace(/^src\//, '').split('/')[0]
const rowOf = (part) => ROWS.findIndex((row) => row.includes(part))

const files = ['src', 'migrations'].flatMap((root) =>
  readdirSync(join(PACKAGE_ROOT, root), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${root}/${name.replaceAll(sep, '/')}`),
)

/** Static, dynamic and type-only imports alike. */
const imports = files.flatMap((from) =>
  [...readFileSync(join(PACKAGE_ROOT, from), 'utf8').matchAll(/\b(?:from|import)\s*\(?\s*'(\.[^']*)'/g)].map(
    ([, path]) => ({ from, to: posix.join(posix.dirname(from), path).replace(/\.js$/, '.ts') }),
  ),
)

const crossings = imports.filter(({ from, to }) => partOf(from) !== partOf(to))
const edgeOf = ({ from, to }) => `${partOf(from)} > ${partOf(to)}`

test('every folder has its row', () => {
  expect([...new Set(files.map(partOf))].sort()).toEqual(ROWS.flat().sort())
})

test('imports go down the rows, or along a listed edge', () => {
  expect(crossings.length).toBeGreaterThan(300)
  const upward = crossings.filter(({ from, to }) => rowOf(partOf(to)) <= rowOf(partOf(from)))
  expect(upward.filter((crossing) => !WITHIN_A_ROW.includes(edgeOf(crossing)))).toEqual([])
})

test('no folder depends on itself by way of others', () => {
  const edges = [...new Set([...crossings.map(edgeOf), ...WITHIN_A_ROW])].map((edge) => edge.split(' > '))
  // Taking away the edges into folders that import nothing more leaves only the cycles.
  let left = edges
  for (const _ of ROWS.flat()) left = left.filter(([, to]) => left.some(([from]) => from === to))
  expect(left).toEqual([])
})
