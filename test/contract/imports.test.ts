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

const WITHIN_A_ROW = ['transfers > onboarding', 'review > simulation', 'files > mortality']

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
    ([, path]) => ({ from, to: posix.join(posix.dirname(from), path).replace(/(\.js)?$/, '.ts') }),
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

/** Takes away the edges that lead to a dead end or come from one, until only the cycles and the links between them are left. */
function cyclesIn(edges) {
  const [sources, targets] = [new Set(edges.map(([from]) => from)), new Set(edges.map(([, to]) => to))]
  const left = edges.filter(([from, to]) => targets.has(from) && sources.has(to))
  return left.length === edges.length ? left.map((edge) => edge.join(' > ')) : cyclesIn(left)
}

test('a cycle is found, without what merely leads to it or from it', () => {
  const edges = ['a > b', 'b > c', 'c > d', 'd > b', 'd > e'].map((edge) => edge.split(' > '))
  expect(cyclesIn(edges)).toEqual(['b > c', 'c > d', 'd > b'])
})

test('no folder depends on itself by way of others', () => {
  const edges = [...new Set([...crossings.map(edgeOf), ...WITHIN_A_ROW])].map((edge) => edge.split(' > '))
  expect(cyclesIn(edges)).toEqual([])
})

test('no file depends on itself by way of others, not even for a type', () => {
  // An import that was not traced to its file could hide a cycle.
  expect(imports.filter(({ to }) => !files.includes(to))).toEqual([])
  expect(cyclesIn(imports.map(({ from, to }) => [from, to]))).toEqual([])
})

test('no folder has more than about 20 files directly in it', () => {
  const counts = new Map()
  for (const entry of readdirSync(join(PACKAGE_ROOT, 'src'), { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) counts.set(entry.parentPath, (counts.get(entry.parentPath) ?? 0) + 1)
  }
  expect(counts.size).toBeGreaterThan(20)
  expect([...counts].filter(([, count]) => count > 22)).toEqual([])
})
