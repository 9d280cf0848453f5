import { expect, test } from 'vitest'
import { range, sum } from '../../src/common/numbers.js'
import { deathRate } from '../../src/mortality/table.js'
import { table } from './folder.js'

const q = (rates, age, year = 2025) => deathRate(rates, { entryAge: age, duration: 0, year })

async function read(reference, start?) {
  const { data, problems, warnings } = await table(reference, start)
  expect([...problems, ...warnings]).toEqual([])
  return data
}

/** Of 1 in arrears from 65 in 2025, for 55 years at 2%. */
function annuity(rates) {
  const alive = (years) =>
    range(0, years - 1).reduce((share, past) => share * (1 - q(rates, 65 + past, 2025 + past)), 1)
  return sum(range(1, 55).map((years) => alive(years) / 1.02 ** years))
}

test('Pri-2012 improves along MP-2020', async () => {
  const [file, scale] = ['soa-pri2012-male-retiree-t3534.xml', 'soa-mp2020-male-t3610.xml']
  const base = await read({ file })
  expect([50, 65, 90].map((age) => q(base, age))).toEqual([0.00488, 0.01083, 0.15694])
  expect(annuity(base)).toBeCloseTo(15.04854, 6)
  const improved = await read({ file, trend: { file: scale, baseYear: 2012 } })
  expect([improved.scale.rates[45][0], improved.scale.rates[45][12]]).toEqual([0.0012, 0.0087])
  expect(q(improved, 65)).toBeCloseTo(0.01088815, 8)
  expect(q(improved, 85, 2045)).toBeCloseTo(0.07045475, 8)
  expect(annuity(improved)).toBeCloseTo(15.941697, 6)
  expect((await read({ file, trend: { file: scale, baseYear: 1950 } })).scale.rates[0][0]).toBe(-0.0149)
  expect((await table({ file: scale })).problems[0]).toContain('belongs under `trend`')
})

test('AG2024 is followed along its diagonal', async () => {
  const file = 'ag2024-mannen.csv'
  const rates = await read({ file, by: 'year' })
  expect([q(rates, 65), q(rates, 66, 2026), q(rates, 85, 2045)]).toEqual([0.01019, 0.0109, 0.07413])
  expect(annuity(rates)).toBeCloseTo(15.882358, 6)
  expect(JSON.stringify(rates).length).toBeLessThan(200_000)
  const { data, warnings } = await table({ file, year: 2025 })
  expect(annuity(data)).toBeCloseTo(14.957512, 6)
  expect(warnings).toEqual([expect.stringContaining('`by: year`')])
})

test('TGH05 gives each generation its own survivors', async () => {
  const reference = { file: 'tgf05-tgh05.xlsx', sheet: 'TGH05' }
  for (const keys of [{ column: 1960 }, { year: 1960 }, { by: 'birth' }]) {
    const rates = (await table({ ...reference, ...keys }, 1996)).data
    const alive = (to) => range(36, to - 1).reduce((lives, age) => lives * (1 - q(rates, age, 1960 + age)), 100_000)
    expect([40, 65].map((age) => Math.round(alive(age)))).toEqual([99_755, 94_702])
    expect(q(rates, 35, 1995)).toBeUndefined()
  }
  await read({ ...reference, sheet: 'TGF05', by: 'birth' })
  await read({ ...reference, column: 1960 })
})

test('TH 00-02 is read from its rates and from its survivors', async () => {
  expect(q(await read({ file: 'th00-02.xlsx' }), 0)).toBe(0.00489)
  const rates = await read({ file: 'th00-02.xlsx', column: 'Lx' })
  const alive = (to) => range(0, to - 1).reduce((lives, age) => lives * (1 - q(rates, age)), 100_000)
  expect([66, 110, 111].map((age) => Math.round(alive(age)))).toEqual([78_552, 1, 0])
})

test("ISTAT's rates per mille go on past its last survivor", async () => {
  const rates = await read({ file: 'istat-2014-femmine.csv' })
  expect([0, 40, 65, 119].map((age) => q(rates, age))).toEqual([0.00268543, 0.00057625, 0.00601187, 0.87408554])
})

test("Eurostat's life expectancy is no mortality table", async () => {
  const file = 'eurostat-demo-mlexpec-de-fr.tsv'
  expect((await table({ file })).problems[0]).toContain('`where: {sex: F, geo: DE}`')
  expect((await table({ file, where: { sex: 'M', geo: 'DE' } })).problems[0]).toContain(
    'is neither death probabilities',
  )
})
