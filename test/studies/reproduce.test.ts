import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { InputError } from '../../src/common/errors.js'
import { loadScenario } from '../../src/scenario/load.js'
import { reproduce, STUDIES } from '../../src/studies/reproduce.js'
import { verdictOn } from '../../src/studies/verdict.js'

const cases = ['valuation', 'fair', 'outlook', 'mortality', 'histories', 'sharing']
  .flatMap((name) =>
    readFileSync(new URL(`../cases/${name}.jsonl`, import.meta.url), 'utf8')
      .trim()
      .split('\n'),
  )
  .map((line) => JSON.parse(line))
  .filter(({ checks }) => checks.some(({ published }) => published !== undefined))

describe('the verdict', () => {
  const figure = { name: 'x', published: 0.5, percent: true, decimals: 1, margin: 0.01 }
  test.each([
    [0.5005, 0, 'agrees'],
    [0.5006, 0, 'close'],
    [0.4966, 0.001, 'agrees'],
    [0.4964, 0.001, 'close'],
    [0.5105, 0, 'close'],
    [0.5106, 0, 'differs'],
  ])('on %f ± %f against 50.0 percent is that it %s', (value, se, verdict) => {
    expect(verdictOn({ ...figure, computed: { value, se } })).toBe(verdict)
  })
})

test('every case with a published figure is a setting, but for those that are given a solved participation', async () => {
  const loaded = async (source) => (await loadScenario(source, { paths: 16 })).scenario
  const all = Object.values(STUDIES).flatMap(({ settings }) => settings)
  const settings = await Promise.all(all.map(({ scenario }) => loaded(scenario)))
  const own = cases.filter(({ name }) => !name.endsWith('-return'))
  expect(own).toHaveLength(69)
  for (const { name, scenario } of own) expect(settings, name).toContainEqual(await loaded(scenario))
})

test('equivalence: the searches find the closed forms', async () => {
  const [least, kink] = (await reproduce('equivalence')).studies[0].figures
  expect(least.computed.value).toBeCloseTo(0.019 / 0.981, 8)
  expect(kink.computed.value).toBeCloseTo(1 - 0.019 / 0.981 / 0.03, 6)
  expect([least.verdict, kink.verdict]).toEqual(['agrees', 'agrees'])
})

test('equivalence: the viable range is empty at a classical loading of 1.93% and not at 1.94%', async () => {
  const rangeAt = async (loading) => {
    const set = { 'cohorts.0.classicalLoading': loading }
    return (await outlook(STUDIES.equivalence.settings[0].scenario, { set, paths: 16 })).cohorts[0].viableRange
  }
  expect(await rangeAt('1.93%')).toBeNull()
  expect(await rangeAt('1.94%')).toEqual({ min: 1, max: 1 })
})

test("buffer: the six values are the cases' published NPVs plus the premium, and none differs", async () => {
  const { figures } = (await reproduce('buffer', { paths: 2048, threads: 1 })).studies[0]
  const npvs = cases.filter(({ name }) => name.startsWith('sharing-buffer')).map(({ checks }) => checks[0].published)
  expect(figures.map(({ published }) => published)).toEqual(npvs.map((npv) => expect.closeTo(100 + npv, 9)))
  expect(figures.filter(({ verdict }) => verdict === 'differs')).toEqual([])
})

test.each(['group', 'constructor', ''])('the unknown study %j is refused with the list', async (name) => {
  const error = await reproduce(name).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toContain('rates, generations, groups, equivalence')
})
