// Whatever the layout, a table, a curve or a history is read exactly or refused.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { range } from '../../src/common/numbers.js'
import { scratch, workbook } from './scratch.js'

const { write, table, curve, history } = scratch()
const RUNS = Number(process.env.CLIQUET_FUZZ_RUNS ?? 200)
const NAMES = ['North', 'South', 'West']
const pick = (...choices) => fc.constantFrom(...choices)

/** A series has keys, and figures in units of 1e-6. `spellings` are [heading, how a key is written]. */
const KINDS = {
  table: {
    series: fc
      .tuple(fc.nat(50), fc.integer({ min: 3, max: 9 }), fc.integer({ min: 5, max: 20 }))
      .map(([first, length, level]) =>
        range(first + 20, first + 20 + length).map((age) => [age, Math.round(level * (40 + 3 * 1.1 ** age))]),
      ),
    spellings: [
      ['Age', String],
      ['x', String],
      ['entry_age', String],
      ['Alter', (age) => `${age} Jahre`],
      ['age', (age) => `Y${age}`],
      ['Age (years)', (age) => `${age}-${age + 1}`],
      ['Wiek', String],
      ['', String],
    ],
    units: [
      ['', 6],
      ['', 4, '%'],
      [' (per 1,000)', 3],
      [' per 100,000', 1],
    ],
    read: async (reference) => {
      const { data, problems } = await table(reference)
      return problems.length > 0
        ? problems
        : data.ultimate.rates.map((rate, index) => [data.ultimate.firstAge + index, rate])
    },
  },
  curve: {
    series: fc
      .tuple(
        fc.subarray([0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30], { minLength: 3 }),
        fc.integer({ min: -50, max: 600 }),
        fc.nat(30),
      )
      .map(([terms, level, slope]) => terms.map((term, index) => [term, 100 * (level + slope * index)])),
    spellings: [
      ['Term', String],
      ['Maturity (months)', (term) => String(12 * term)],
      ['Tenor', (term) => (term < 1 ? `${12 * term}M` : `${term}Y`)],
      ['Years', String],
      ['time_to_maturity', String],
      ['Okres', String],
    ],
    units: [
      ['', 6],
      ['', 4, '%'],
      [' (%)', 4],
      [' (bp)', 2],
    ],
    read: async (reference) => {
      const { data, problems } = await curve(reference)
      return problems.length > 0
        ? problems
        : Object.entries(data)
            .map(([term, rate]) => [Number(term), rate])
            .sort(([a], [b]) => a - b)
    },
  },
  history: {
    series: fc
      .tuple(fc.nat(12), fc.array(fc.integer({ min: -4000, max: 4000 }), { minLength: 3, maxLength: 7 }))
      .map(([first, returns]) => returns.map((points, index) => [2000 + first + index, 100 * points])),
    spellings: [
      ['Year', String],
      ['Date', (year) => `${year}-12-31`],
      ['Datum', (year) => `31.12.${year}`],
      ['TIME_PERIOD', (year) => `${year}-12`],
      ['Rok', String],
      ['', String],
    ],
    units: [
      ['', 6],
      ['', 4, '%'],
      [' (%)', 4],
    ],
    read: async (reference) => {
      const { data, problems } = await history({ stocks: reference })
      return problems.length > 0 ? problems : data.map(({ year, stocks }) => [year, stocks])
    },
  },
}

const shift = (rows, width) => rows.map((row) => [...Array(width).fill(''), ...row])
const transposed = (rows) => rows[0].map((_, index) => rows.map((row) => row[index]))

function beside(blocks, gap) {
  const height = Math.max(...blocks.map((rows) => rows.length))
  const padded = (rows, line) => [...(rows[line] ?? rows[0].map(() => '')), ...Array(gap).fill('')]
  return range(0, height - 1).map((line) => blocks.flatMap((rows) => padded(rows, line)))
}

/** Each gives the rows, and the keys that pick a block by its name. A block is [heading row, ...[key, figure]]. */
const FORMS = {
  'side by side': (blocks, { gap }) => [beside(blocks, gap), (_, heading) => ({ column: heading })],
  'side by side, keys last': (blocks, { gap }) => [
    beside(
      blocks.map((rows) => rows.map((row) => row.toReversed())),
      gap,
    ),
    (_, heading) => ({ column: heading }),
  ],
  'side by side, staggered': (blocks) => [
    beside(
      blocks.map((rows, index) => [...Array(index).fill(['', '']), ...rows]),
      1,
    ),
    (name) => ({ column: 3 * NAMES.indexOf(name) + 2 }),
  ],
  stacked: (blocks, { gap }) => [
    blocks.flatMap((rows) => [...rows, ...Array(gap).fill([])]),
    (_, heading) => ({ column: heading }),
  ],
  'stacked under titles': (blocks, { gap }) => [
    blocks.flatMap(([[key, heading], ...rows], index) => [
      [NAMES[index]],
      [key, heading.replace(NAMES[index], 'Value')],
      ...rows,
      ...Array(gap).fill([]),
    ]),
    (name) => ({ where: { block: name } }),
  ],
  across: (blocks) => [blocks.flatMap((rows) => [...transposed(rows), []]), (_, heading) => ({ column: heading })],
  long: (blocks) => [
    [
      ['group', blocks[0][0][0], blocks[0][0][1].replace(NAMES[0], 'Value')],
      ...blocks.flatMap(([, ...rows], index) => rows.map((row) => [NAMES[index], ...row])),
    ],
    (name) => ({ where: { group: name } }),
  ],
  numbered: (blocks, { gap }) => [
    beside(
      blocks.map((rows) => rows.map((row, line) => [line === 0 ? ['id', '', 'Lp'][gap] : String(line), ...row])),
      1,
    ),
    (_, heading) => ({ column: heading }),
  ],
}

const TITLES = [
  [],
  [['Made up'], []],
  [['Month end', '31/12/2021']],
  [['Month', 'December']],
  [['Monthly data, 100 bp shock']],
  [['Source', 'Us'], ['Date', '2021-12-31'], []],
]

function saved(rows, { separator, comma }) {
  const isNumber = (cell) => /^-?[\d.]+$/.test(cell) && Number.isFinite(Number(cell))
  if (separator === 'xlsx')
    return workbook({
      Data: rows.map((row) => row.map((cell) => (cell === '' ? null : isNumber(cell) ? Number(cell) : cell))),
    })
  const written = (cell) => (comma && isNumber(cell.replace('%', '')) ? cell.replace('.', ',') : cell)
  return rows
    .map((row) =>
      row
        .map(written)
        .map((cell) => (cell.includes(separator) ? `"${cell}"` : cell))
        .join(separator),
    )
    .join('\n')
}

test.each(Object.keys(KINDS))('a %s in any layout is read exactly or refused', async (kind) => {
  const { series, spellings, units, read } = KINDS[kind]
  const layout = fc.record({
    form: pick(...Object.keys(FORMS)),
    all: fc.array(fc.record({ points: series, spelling: pick(...spellings), unit: pick(...units) }), {
      minLength: 1,
      maxLength: 3,
    }),
    wanted: fc.nat(2),
    isNamed: pick(true, true, true, false),
    gap: fc.nat(2),
    margin: fc.nat(1),
    title: pick(...TITLES),
    footer: pick([], [[], ['Source: made up']]),
    separator: pick(',', ';', '\t', 'xlsx'),
    comma: fc.boolean(),
  })
  let exact = 0
  const property = fc.asyncProperty(layout, async (given) => {
    const { form, all, title, footer, margin } = given
    const blocks = all.map((block, index) => {
      const {
        spelling: [key, spell],
        unit: [said, places, sign = ''],
      } = form === 'long' ? all[0] : block
      return [
        [key, NAMES[index] + said],
        ...block.points.map(([at, figure]) => [spell(at), `${Number(`${figure}e-${places}`)}${sign}`]),
      ]
    })
    const [rows, naming] = FORMS[form](blocks, given)
    const wanted = given.wanted % all.length
    const keys = given.isNamed ? naming(NAMES[wanted], blocks[wanted][0][1]) : {}
    if (typeof keys.column === 'number') keys.column += margin
    const file = saved(shift([...title, ...rows, ...footer], margin), given)
    const result = await read({ ...write(file), ...keys })
    if (typeof result[0] === 'string') return
    exact++
    const figures = (index) => all[index].points.map(([at, figure]) => [at, Number(`${figure}e-6`)])
    const shown = `${JSON.stringify(keys)}\n${saved([...title, ...rows], { separator: '|' })}\n`
    // With no key to pick a series, nothing may be read unless all the series are the same.
    for (const index of given.isNamed ? [wanted] : all.keys()) expect(result, shown).toEqual(figures(index))
  })
  await fc.assert(property, { seed: Number(process.env.CLIQUET_FUZZ_SEED ?? 23), numRuns: RUNS, unbiased: true })
  // Refusing everything would pass the property.
  expect(exact / RUNS).toBeGreaterThan(0.5)
})
