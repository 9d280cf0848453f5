import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scratch, workbook } from './scratch.js'

const { write, curve, table, history } = scratch()
const CLEAN = { 1: -0.005, 2: 0.0125 }

test.each([
  ['no headings', '1,-0.005\n2,0.0125'],
  ['no headings and decimal commas', '1;-0,005\n2;0,0125'],
  ['aligned columns', 'Euro curve, end of year\n\n term    rate\n    1  -0.005\n    2  0.0125'],
  ['quoted decimal commas', 'term,rate\n1,"-0,5 %"\n2,"1,25 %"'],
  ['tabs and numbers in its headings', 'term\tDay 31 Month 12 Year 2024\n1\t-0.005\n2\t0.0125\n'],
  ['a separator line', 'sep=;\nterm;rate\n1;-0,005\n2;0,0125'],
  ['facts above it', 'Source,ECB\nDate,2024-12-31\nYear,2024\n\nterm,rate\n1,-0.005\n2,0.0125'],
  ['a row of units', 'term,rate\nyears,%\n1,-0.5\n2,1.25'],
  ['a margin and footers', ',,\n,term,rate\n,1,-0.005\n,,\n,2,0.0125\n,Average,0.00375\n,Checked by us,'],
  ['reversed columns and rows', 'rate,term\n0.0125,2\n-0.005,1'],
  ['semicolons in free text', 'term,rate,note\n1,-0.005,a; b\n2,0.0125,c; d'],
  ['a line break in a heading', 'term,"spot\nrate"\n1,-0.005\n2,0.0125'],
])('a table with %s is found', async (_, text) => {
  expect(await curve(write(text))).toMatchObject({ problems: [], warnings: [], data: CLEAN })
})

test.each([
  ['term,rate\n1,0,005\n2,0,0125', 'in.csv:2: has 3 cells under 2 headings'],
  ['term,"spot\nrate"\n1,0.01\n2,x', 'in.csv:4, column "spot rate": must be a number, not "x"'],
  ['term,rate\n1,0.01\n2,"0.02', 'in.csv:3: a quotation mark is never closed'],
  ['term,rate\nl,0.01\n2,0.02', 'in.csv:2, column "term": must be a term, not "l"'],
  ['term,rate\n1,0.01\ntwo,0.02\n3,0.03', 'in.csv:3, column "term": must be a term'],
  ['term,rate\n1,0.01\n2O,0.02', 'in.csv:3, column "term": must be a term'],
  ['term,rate\n1,1%\n2,0.02', 'in.csv:3, column "rate": "0.02" has no % sign'],
  ['term,rate %\n1,0.01\n2,0.02', 'looks like a decimal, but the heading says percent'],
  ['term,rate\n1,0.01\n2,\x1b[2J', 'not "[2J"'],
  ['<html></html>', 'web page'],
  [' \n', 'in.csv: is empty'],
])('%j is refused', async (text, message) => {
  expect((await curve(write(text))).problems[0]).toContain(message)
})

test('a column is chosen by heading in any case, or by number, and the error lists them', async () => {
  const file = write('term,Euro,Yen\n1,0.01,0.02')
  expect((await curve({ ...file, column: ' YEN' })).data).toEqual({ 1: 0.02 })
  expect((await curve({ ...file, column: 2 })).data).toEqual({ 1: 0.01 })
  expect((await curve(file)).problems).toEqual([
    'market.rates.curve.column: in.csv: several columns could be meant; give `column`: 2 "Euro", 3 "Yen"',
  ])
  expect((await curve({ ...file, column: 'Eur' })).problems[0]).toContain('did you mean "Euro"?')
})

test('a long list of mistakes is cut short', async () => {
  const { problems } = await table(write(`age,qx\n${Array.from({ length: 50 }, (_, age) => `${age},2\n`).join('')}`))
  expect(problems).toHaveLength(21)
  expect(problems.at(-1)).toBe('in.csv: and 30 more mistakes')
})

test('text past the limits is refused', async () => {
  expect((await curve(write('1,0\n'.repeat(500_001)))).problems[0]).toContain('more than 500,000 rows')
  expect((await curve(write(`1${',0'.repeat(20_000)}`))).problems[0]).toContain('more than 16,384 columns')
})

test('every dialect of a history gives the same years', async () => {
  const dialect = fc.record({
    separator: fc.constantFrom(',', ';', '\t'),
    comma: fc.boolean(),
    percent: fc.boolean(),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    pad: fc.constantFrom('', ' '),
    title: fc.constantFrom([], ['Returns, in euros; 2024', '']),
    heading: fc.constantFrom('stocks', 'STOCKS'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    date: fc.constantFrom('Y', 'Y-12-31', '31.12.Y', '12/31/Y', 'Dec Y'),
  })
  const returns = fc.array(fc.integer({ min: -6000, max: 6000 }), { minLength: 1, maxLength: 6 })
  const property = fc.asyncProperty(dialect, returns, async (form, points) => {
    const plain = (point) => (form.percent ? `${point / 100}%` : `${point / 10_000}`)
    const number = (point) => (form.comma ? plain(point).replace('.', ',') : plain(point))
    const cell = (text) => form.pad + (text.includes(form.separator) ? `"${text}"` : text)
    const rows = [
      ['Year', form.heading],
      ...points.map((point, index) => [form.date.replace('Y', 2000 + index), number(point)]),
    ]
    const text = [...form.title, ...rows.map((row) => row.map(cell).join(form.separator))].join(form.end)
    const { data, problems } = await history(write(Buffer.from(`\uFEFF${text}`, form.encoding)))
    expect(problems).toEqual([])
    expect(data).toEqual(points.map((point, index) => ({ year: 2000 + index, stocks: point / 10_000 })))
  })
  await fc.assert(property, { seed: 2, numRuns: 300 })
})

const book = (sheets) => write(workbook(sheets), 'in.xlsx')
const rates = (...cells) => [['term', 'rate'], ...cells.map((cell, index) => [index + 1, cell])]

test('the only sheet with figures needs no name, and several are listed', async () => {
  expect((await curve(book({ Notes: [['From us']], Data: rates(-0.005, 0.0125) }))).data).toEqual(CLEAN)
  const file = book({ Base: rates(0.01), Up: rates(0.02) })
  expect((await curve(file)).problems[0]).toContain('give `sheet`: "Base", "Up"')
  expect((await curve({ ...file, sheet: 'up' })).data).toEqual({ 1: 0.02 })
  expect((await curve({ ...file, sheet: 'Down' })).problems[0]).toContain('has no sheet "Down"')
})

test('a cell shown as a percentage or a date is read as one', async () => {
  const rows = [
    ['date', 'stocks'],
    [{ xml: 's="2"><v>45657</v>' }, { xml: 's="1"><v>1.1</v>' }],
  ]
  expect((await history({ ...book({ Data: rows }), unit: 'percent' })).data).toEqual([{ year: 2024, stocks: 1.1 }])
})

test('an error or a formula that was never calculated is not a blank', async () => {
  const { problems } = await curve(book({ Data: rates(0.01, { xml: 't="e"><v>#REF!</v>' }, { xml: '><f>B2</f>' }) }))
  expect(problems).toEqual([
    'in.xlsx, sheet "Data", row 3, column "rate": must be a number, not "#REF!"',
    'in.xlsx, sheet "Data", row 4, column "rate": must be a number, not "(a formula with no saved value)"',
  ])
})

test('a workbook that is damaged, or would fill the memory, is refused', async () => {
  const problem = async (bytes) => (await curve(write(bytes, 'in.xlsx'))).problems[0]
  const bytes = workbook({ Data: rates(0.01) })
  expect(await problem(bytes.subarray(0, -40))).toContain('cut short or damaged')
  const sizeField = bytes.lastIndexOf(Buffer.from('504b0102', 'hex')) + 24
  bytes.writeUInt32LE(2e9, sizeField)
  expect(await problem(bytes)).toContain('unpacks to more than 100 MB')
  expect(await problem(workbook({ Data: '<row r="1e308"><c r="A1"><v>1</v></c></row>' }))).toContain('damaged')
  bytes.writeUInt32LE(10, sizeField)
  expect(await problem(bytes)).toContain('damaged')
  expect(await problem(workbook({ Data: '<row r="400000"><c r="XFD400000"><v>1</v></c></row>' }))).toContain(
    'reach XFD400000',
  )
})
