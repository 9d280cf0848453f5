import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { calibrateHistory } from '../../src/index.js'
import { scratch } from '../files/scratch.js'
import { SAMPLE_FOLDER } from './folder.js'

const { folder, write } = scratch()
const BILLS = 'history-us-bills-daily.txt'
const SHILLER = 'history-shiller-monthly.csv'

const januaries = (line, index) => index === 0 || (line.includes('-01-01,') && line < '2024')
const daily = { rate: 1, model: 'cir', perYear: 252, unit: 'percent' }

test.each([
  [BILLS, (_, index) => index < 2600, daily, [0.221637, 0.0200035, 0.0554202], 0],
  [BILLS, undefined, daily, [0.269014, 0.0164139, 0.0956197], 0],
  [SHILLER, januaries, { rate: 'Long Interest Rate' }, [0.061029, 0.0427, 0.0078994], 0],
  [SHILLER, januaries, { rate: 'Long Interest Rate', model: 'cir' }, [0.070082, 0.042949, 0.0327277], 0],
  ['history-fred-germany-10y.csv', undefined, {}, [0.05035, -0.031538, 0.00512], 1],
])(
  '%s, case %#, gives the fit of an independent implementation within 0.1%',
  async (name, keep, options, expected, warned) => {
    const whole = join(SAMPLE_FOLDER, name)
    const file = keep
      ? join(folder, write(readFileSync(whole, 'utf8').split('\n').filter(keep).join('\n')).file)
      : whole
    const { market, warnings } = await calibrateHistory(file, options)
    for (const [index, key] of ['speed', 'mean', 'volatility'].entries()) {
      expect(Math.abs(market.rates[key] / expected[index] - 1), key).toBeLessThan(0.001)
    }
    expect(warnings.map(({ message }) => message)).toEqual(
      Array(warned).fill(expect.stringMatching(/outside the observed/)),
    )
  },
)

test("the zeros that end Shiller's long rate are pointed out", async () => {
  const { warnings } = await calibrateHistory(join(SAMPLE_FOLDER, SHILLER), { rate: 'Long Interest Rate' })
  expect(warnings[0]).toMatchObject({ line: 1835, message: expect.stringMatching(/look like missing values/) })
})

test("Damodaran's bills and stocks are fitted from the file as it was saved", async () => {
  const options = { rate: '3-month T.Bill', stocks: 'S&P 500 (includes dividends)' }
  const { fit, step } = await calibrateHistory(join(SAMPLE_FOLDER, 'history-damodaran-1928-2024.csv'), options)
  expect([fit.length, step, fit[0].date, fit[0].rate]).toEqual([96, 1, '1929', 0.0316])
  expect(fit[0].stocks).toBeCloseTo(-0.083, 12)
})
