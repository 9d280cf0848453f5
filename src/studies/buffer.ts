import { value } from '../analysis/value.js'
import { at } from '../common/numbers.js'
import { asPercent } from '../scenario/fields.js'
import type { Setting, Study } from './study.js'

type Row = [rate: number, distribution: number, buffer: number, published: number]

const ROWS: Row[] = [
  [0.08, 0.25, 0.15, 77.04],
  [0.08, 1, 0, 109.73],
  [0.06, 0.25, 0.15, 93.57],
  [0.06, 1, 0, 125.19],
  [0.04, 0.25, 0.15, 122.31],
  [0.04, 1, 0, 152.02],
]

const PREMIUM = 100

function settingOf([rate, distribution, buffer, published]: Row): Setting {
  return {
    table: '4',
    name: `rate ${asPercent(rate)}, distribution ${asPercent(distribution)}, buffer ${asPercent(buffer)}`,
    scenario: {
      market: { rates: { model: 'constant', rate }, stocks: { volatility: 0.15 } },
      fund: { stocks: 1 },
      solvencyTest: 'maturities',
      shareholders: { deficit: 'inject' },
      bonus: { share: 1, target: { distribution, buffer }, corridor: 'none', ceiling: 'none' },
      cohorts: [{ name: 'c', term: 20, premium: PREMIUM, premiumYears: 1, guarantee: 0.045 }],
    },
    paths: 262_144,
    repeated: false,
    figures: async (scenario, effort) => {
      const { npv } = at((await value(scenario, effort)).cohorts, 0)
      const computed = { value: PREMIUM + npv.value, se: npv.se }
      return [{ name: 'contract value', published, computed, percent: false, decimals: 2, margin: 0.1 }]
    },
  }
}

export const buffer: Study = {
  source: 'Grosen and Jørgensen (2000), on a policy that is credited from a bonus reserve',
  margins: '0.1 for the value of a contract whose premium is 100',
  notes: [
    "These are European values: the policy cannot be surrendered. The value is the premium plus the cohort's NPV, " +
      'and the shareholders cover any deficit at maturity.',
  ],
  settings: ROWS.map(settingOf),
}
