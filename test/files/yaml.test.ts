import { join } from 'node:path'
import { expect, test } from 'vitest'
import { range } from '../../src/common/numbers.js'
import { loadScenario } from '../../src/scenario/load.js'
import { scratch } from './scratch.js'

const { folder, write } = scratch()
const load = (text, options?) => loadScenario(join(folder, write(text, 'book.yaml').file), options)
const problems = (text) =>
  load(text).then(
    () => [],
    (error) => error.problems.map(({ line, message }) => `${line}: ${message}`),
  )

const BOOK = `market:
  rates: { model: constant, rate: 2% }
  stocks:
    volatility: 18%
cohorts:
  - { name: a, term: 3, premium: 100, guarantee: 1%, participation: 90% }
`

test.each([
  ['  stocks', '\tstocks', '3: is indented with a tab'],
  ['    volatility', '  \tvolatility', '4: is indented with a tab'],
  ['  stocks', '\u00a0\u00a0stocks', '3: has a non-breaking space'],
  ['  rates', ' \u00a0rates', '2: has a non-breaking space'],
  ['volatility: ', 'volatility:\u00a0', '4: has a non-breaking space'],
  ['rates: {', 'rates:\u00a0{', '2: has a non-breaking space'],
  ['term: ', 'term:\u00a0', '6: has a non-breaking space'],
  [', term', ',\u00a0term', '6: has a non-breaking space'],
  ['- {', '-\u00a0{', '6: has a non-breaking space'],
  ['term: 3', 'term: 3\u00a0', 'non-breaking space'],
  ['90% }\n', '90% }\n---\n', '7: a `---` begins a second document'],
  ['cohorts:', 'market: 1\ncohorts:', '5: not valid YAML: Map keys must be unique'],
])('%j written as %j is named as the cause', async (right, wrong, cause) => {
  expect(await problems(BOOK.replace(right, wrong))).toEqual([expect.stringContaining(cause)])
})

test('a non-breaking space is at home in a name, a rate or a comment, and `---` at the top', async () => {
  const text = `---\n#\u00a0note:\u00a0this\n${BOOK.replace('name: a', 'name: Plan\u00a0A').replace('18%', '18\u00a0%')}`
  expect((await load(text)).scenario.cohorts[0].name).toBe('Plan\u00a0A')
})

test('thousands of unknown keys give a short list', async () => {
  const listed = await problems(
    BOOK +
      range(1, 5000)
        .map((key) => `key${key}: 1\n`)
        .join(''),
  )
  expect(listed).toHaveLength(11)
  expect(listed.at(-1)).toBe('17: unknown key, like 4,989 more that are not listed')
})

test.each(['007', '2025.10', '12E3', '0x1F', '2025', 'true'])('the name %s stays as typed', async (name) => {
  const { scenario, name: run } = await load(`name: ${name}\n${BOOK.replace('name: a', `name: ${name}`)}`)
  expect([run, scenario.cohorts[0].name]).toEqual([name, name])
  expect((await load(BOOK, { set: [`cohorts.0.name=${name}`] })).scenario.cohorts[0].name).toBe(name)
})

test('so does a value under `where`', async () => {
  write('fund,term,premium\n007,3,100\n7,5,100', 'points.csv')
  const { scenario } = await load(
    BOOK.replace('name: a, term: 3, premium: 100', 'file: points.csv, where: { fund: 007 }'),
  )
  expect(scenario.cohorts[0].modelPoints).toMatchObject([{ term: 3 }])
})
