import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { scenarioJsonSchema } from '../../src/scenario/json-schema.js'
import { loadScenario } from '../../src/scenario/load.js'
import { blocksOf, textOf } from './pages.js'

/** Every key, and every word that a key may be set to, outside the forms that name a file. */
function vocabulary(node, inFile = false) {
  const isFile = inFile || node.properties?.file !== undefined
  const words = isFile ? [] : [node.const, ...(node.enum ?? [])].filter(Boolean)
  const inner = [...Object.values(node.properties ?? {}), ...(node.anyOf ?? []), ...(node.items ? [node.items] : [])]
  return [...Object.keys(node.properties ?? {}), ...words, ...inner.flatMap((each) => vocabulary(each, isFile))]
}

test('the reference has every key and word of the schema', () => {
  const code = textOf('docs/scenario.md')
    .replace(/```.*?```/gs, '')
    .match(/`[^`]+`/g)
  const named = new Set(code.join(' ').match(/[\w-]+/g))
  const all = new Set(vocabulary(scenarioJsonSchema()))
  expect(all.size).toBeGreaterThan(70)
  expect([...all].filter((key) => !named.has(String(key)))).toEqual([])
})

test("the reference's scenarios load without a warning, a fragment as a part of the first", async () => {
  const documents = blocksOf('docs/scenario.md', 'yaml').map(({ code }) => parse(code))
  expect(documents.length).toBeGreaterThan(2)
  for (const document of documents) {
    expect((await loadScenario(document.market ? document : { ...documents[0], ...document })).warnings).toEqual([])
  }
})

test('the tutorial shows its files as they are', () => {
  const shown = [...blocksOf('docs/tutorial.md', 'csv'), ...blocksOf('docs/tutorial.md', 'yaml')]
  const files = ['table.csv', 'curve.csv', 'book.csv', '2025.csv', 'swaptions.csv', '2026.csv', 'book.yaml'].map(
    (name) => textOf(`docs/tutorial/${name}`),
  )
  expect(shown.map(({ code }) => code)).toEqual(files.map((text, index) => text.slice(0, shown[index].code.length)))
})
