import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { nextCommands } from '../../src/cli/suggest.js'
import { table } from '../../src/cli/table.js'
import { widthOf, withAll } from '../../src/cli/window.js'
import { range } from '../../src/common/numbers.js'

afterEach(() => vi.unstubAllEnvs())
const at80 = (all, write) => {
  vi.stubEnv('COLUMNS', '80')
  return withAll(all, write)
}
const columns = range(0, 11).map((index) => ({
  heading: `Figure ${index}`,
  cell: (row) => `${row}.${index}00000`,
  lesser: index > 8 ? index : 0,
}))

test('a pipe gets every column in one block', () => {
  expect(withAll(false, () => table([1], columns)).split('\n')).toHaveLength(3)
})

test('lesser columns give way with a note, and --all brings them back', () => {
  const wide = [...columns.slice(0, 7), ...columns.slice(9)]
  const short = at80(false, () => table([1], wide))
  expect(short).toContain('No room for Figure 10 and Figure 11; --all shows every column.')
  expect(short).toContain('1.900000')
  expect(short).not.toContain('1.1000000')
  expect(at80(true, () => table([1], wide))).toContain('1.1100000')
})

test('a long table shows its ends', () => {
  const lines = at80(false, () => table(range(1, 500), columns.slice(0, 2))).split('\n')
  expect(lines).toHaveLength(54)
  expect(lines.slice(-2)).toEqual([expect.stringContaining('500.1'), expect.stringContaining('of 500 rows; --all')])
})

test('any table fits, and loses no figure where there is no --all', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '-', ' ', '年', 'é'), minLength: 1, maxLength: 90, size: 'max' })
  const column = fc.record({
    heading: text,
    name: fc.option(text),
    group: fc.option(fc.constant('A title'), { nil: undefined }),
  })
  const property = fc.property(fc.array(column, { minLength: 1, maxLength: 14 }), (given) => {
    const made = given.map(({ name, ...rest }, index) => ({
      ...rest,
      cell: () => name ?? `<${index}>`,
      align: name ? 'left' : 'right',
    }))
    const written = at80(undefined, () => table([1], made))
    expect(written.split('\n').filter((line) => widthOf(line) > 80)).toEqual([])
    for (const [index, { name }] of given.entries()) if (!name) expect(written).toContain(`<${index}>`)
  })
  fc.assert(property, { seed: 1, numRuns: 100 })
})

test('a long command goes on in the next line, and no quoted word is broken', () => {
  const line = `cliquet sql "select run, status, last_year from runs" --db postgres://actuary@reserving.example/cliquet`
  expect(at80(false, () => nextCommands([['Ask', line]])).replace(/ \\\n +/g, ' ')).toBe(`Next:\n  Ask:\n    ${line}`)
})
