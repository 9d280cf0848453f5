import { value } from '../analysis/value.js'
import { at, mean } from '../common/numbers.js'
import { asPercent } from '../scenario/fields.js'
import { type ScenarioFields, type Setting, type Study, single } from './study.js'

type Table = '4' | '7' | '8'
/** Equity is by year, and the NPVs and default put ratios by generation. */
type Row = [table: Table, stocks: number, equity: number[], npvs: number[], putRatios: number[]]

const ROWS: Row[] = [
  ['4', 0.1, [0.073], [0.0001, 0, -0.0001], [0.000144, 0.00024, 0.000273]],
  ['4', 0.15, [0.0147], [0.0026, -0.0003, -0.0025], [0.007248, 0.00863, 0.009071]],
  ['4', 0.3, [0.0086], [0.0124, -0.0006, -0.0125], [0.028165, 0.031309, 0.032239]],
  ['4', 0.5, [0.0092], [0.0259, -0.0009, -0.0265], [0.055389, 0.059824, 0.0608]],
  ['4', 1, [0.0148], [0.0603, -0.0022, -0.0613], [0.11888, 0.124066, 0.122916]],
  ['7', 0.1, [0.0729], [0.0001, 0, 0], [0.000144, 0.000239, 0.000264]],
  ['7', 0.15, [0.0119], [-0.0005, -0.0006, 0.0017], [0.008244, 0.008014, 0.006007]],
  ['7', 0.3, [0.0068], [-0.0021, 0, 0.0062], [0.028035, 0.026153, 0.021292]],
  ['7', 0.5, [0.0073], [-0.0034, 0.0005, 0.0109], [0.052027, 0.048957, 0.041316]],
  ['7', 1, [0.0123], [-0.0061, 0.0011, 0.0211], [0.106365, 0.101155, 0.088189]],
  ['8', 0.1, [0.0213, 0.0314, 0.0107], [-0.0002, -0.0002, -0.0002], [0.000462, 0.000463, 0.000462]],
  ['8', 0.15, [0.0294, 0.0488, 0.0113], [0.0075, 0.0076, 0.0073], [0.001859, 0.00186, 0.001859]],
  ['8', 0.3, [0.0531, 0.0907, 0.025], [0.0259, 0.0261, 0.0242], [0.01, 0.01, 0.010003]],
  ['8', 0.5, [0.1138, 0.1944, 0.1005], [0.0661, 0.0673, 0.0648], [0.010826, 0.010827, 0.01085]],
  ['8', 1, [0.1613, 0.3438, -0.0618], [0.1016, 0.1033, 0.0897], [0.05236, 0.052378, 0.052263]],
]

/** The stock shares at which the equity is also solved for. */
const SOLVED = [0.1, 0.3, 0.5]

const AMOUNT = { percent: false, decimals: 4, margin: 0.0005 }
const PUT_RATIO = { percent: true, decimals: 4 }

const TABLE_8 =
  'Table 8 chooses three amounts of equity to meet two equations, so each row is one arbitrary pick among many. ' +
  'Valued as printed, its amounts give put ratios that are lower than printed and only roughly equal.'

function placeOf([table, stocks]: Row, equity: unknown[]): Pick<Setting, 'table' | 'name' | 'scenario' | 'paths'> {
  const policy = { term: 3, premium: 1, premiumYears: 1, guarantee: 0.0175, participation: 0.9 }
  const scenario: ScenarioFields = {
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
    fund: { stocks },
    solvencyTest: table === '4' ? 'maturities' : 'yearly',
    cohorts: [0, 1, 2].map((joins) => ({ joins, ...policy })),
    plan: equity.map((amount, year) => ({ year, equity: amount })),
    valuation: { newBusiness: 'planned' },
  }
  return { table, name: `stocks ${asPercent(stocks)}`, scenario, paths: 262_144 }
}

function valued(row: Row): Setting {
  const [table, , equity, npvs, putRatios] = row
  const cause = table === '8' ? TABLE_8 : undefined
  const figures: Setting['figures'] = async (scenario, effort) =>
    (await value(scenario, effort)).cohorts.flatMap(({ npv, defaultPutRatio }, index) => [
      { ...AMOUNT, name: `NPV ${index + 1}`, published: at(npvs, index), computed: npv, cause },
      {
        ...PUT_RATIO,
        name: `put ratio ${index + 1}`,
        published: at(putRatios, index),
        computed: defaultPutRatio,
        margin: 0.03 * at(putRatios, index),
        cause,
      },
    ])
  return { ...placeOf(row, equity), repeated: false, figures }
}

function solved(row: Row): Setting {
  const [table, , equity, , putRatios] = row
  const target = { defaultPutRatio: Number(mean(putRatios).toFixed(8)), min: -1 }
  const [open, cause] = table === '8' ? [equity.map(() => target), TABLE_8] : [['fair'], undefined]
  const figures: Setting['figures'] = async (scenario, effort) => {
    const { plan } = await value(scenario, effort)
    return equity.map((published, year) => {
      const computed = single(at(plan, year).equity)
      return { ...AMOUNT, name: `equity in year ${year}`, published, computed, cause }
    })
  }
  return { ...placeOf(row, open), repeated: true, figures }
}

export const generations: Study = {
  source:
    'Unsigned slides on fair pricing in a pooled portfolio, which appear to present Orozco-Garcia and Schmeiser (2017)',
  margins: '0.0005 for an NPV or an amount of equity, where the premium is 1, and 3% of a put ratio',
  notes: [
    'Generations are numbered from 1. Their NPVs and put ratios are valued at the published equity. The equity is ' +
      "solved for separately: to be fair in Tables 4 and 7, and to give the row's mean put ratio in Table 8.",
  ],
  settings: ROWS.flatMap((row) => (SOLVED.includes(row[1]) ? [valued(row), solved(row)] : valued(row))),
}
