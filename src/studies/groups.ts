import { outlook } from '../analysis/outlook.js'
import { formatCount } from '../common/format.js'
import { at, sum } from '../common/numbers.js'
import { type Setting, type Study, single } from './study.js'

/** One figure for each of the two groups. */
type Pair = [number, number]
type Row = [table: string, lives: Pair, terms: Pair, participations: Pair, returns: Pair]

const ROWS: Row[] = [
  ['2', [100, 100], [12, 12], [0.7134, 0.7669], [0.0435, 0.0444]],
  ['2', [100_000, 100_000], [12, 12], [0.7135, 0.767], [0.0435, 0.0445]],
  ['3', [100, 100_000], [12, 12], [0.6991, 0.7564], [0.0431, 0.0441]],
  ['3', [1000, 100], [12, 12], [0.7257, 0.7771], [0.0438, 0.0447]],
  ['4', [100, 100_000], [25, 25], [0.848, 0.8957], [0.0467, 0.0477]],
  ['4', [1000, 100], [25, 25], [0.8758, 0.9158], [0.0474, 0.0482]],
  ['5', [100, 100], [10, 12], [0.7453, 0.4882], [0.0437, 0.0418]],
  ['5', [100_000, 100_000], [10, 12], [0.7453, 0.4882], [0.0437, 0.0418]],
  ['6', [100, 100_000], [10, 12], [0.7371, 0.5453], [0.0435, 0.0416]],
  ['6', [1000, 100], [10, 12], [0.7521, 0.3988], [0.0439, 0.042]],
  ['7', [100, 100_000], [12, 25], [0.7135, 0.5383], [0.0428, 0.0448]],
  ['7', [1000, 100], [12, 25], [0.7824, 0.4106], [0.0447, 0.0443]],
]

const EQUITY_PER_POLICY = 15

const SECOND_PERIOD =
  'For the group that matures later, the published participation comes out only if the fund repeats one random ' +
  "draw before and after the first group's maturity, which would allow arbitrage. Cliquet draws the two periods " +
  "independently. The group's return follows from its participation."

function setting([table, lives, terms, participations, returns]: Row): Setting {
  const together = terms[0] === terms[1]
  const scenario = {
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.15, drift: 0.05 } },
    mortality: {
      table: { model: 'gompertz', level: 2.6743e-5, growth: 1.098 },
      pricing: { mean: 0.8, variance: 0.1 },
      actual: { mean: 1.111111111, variance: 0.12345679 },
      reserving: 'known',
    },
    fund: { stocks: 1 },
    solvencyTest: 'maturities',
    cohorts: lives.map((count, index) => ({
      name: `group${index + 1}`,
      product: 'terminal-bonus',
      lives: count,
      age: 40,
      term: at(terms, index),
      premium: 35,
      guarantee: together && index === 0 ? 0.0175 : 0.0125,
      compounding: 'continuous',
      participation: 'fair',
    })),
    plan: [{ year: 0, equity: EQUITY_PER_POLICY * sum(lives) }],
  }
  const figures: Setting['figures'] = async (fields, effort) =>
    (await outlook(fields, effort)).cohorts.flatMap(({ participation, equivalentReturn }, index) => {
      const common = { percent: true, decimals: 2, cause: together || index === 0 ? undefined : SECOND_PERIOD }
      const [share, earned] = [single(participation), single(equivalentReturn?.value)]
      return [
        {
          ...common,
          name: `participation ${index + 1}`,
          published: at(participations, index),
          computed: share,
          margin: 0.001,
        },
        { ...common, name: `return ${index + 1}`, published: at(returns, index), computed: earned, margin: 0.0001 },
      ]
    })
  const name = `${lives.map(formatCount).join(' + ')} lives`
  return { table, name, scenario, paths: 262_144, repeated: true, figures }
}

export const groups: Study = {
  source:
    'Bacinello, Chen, Sehner and Millossovich (2021), On the Market-Consistent Valuation of Participating Life ' +
    'Insurance Heterogeneous Contracts under Longevity Risk, Risks 9(1), 20',
  margins: '0.1 points for a participation and 0.01 points for a return',
  notes: [
    "Each group's participation is solved to be fair, with a mortality factor of 0.8 expected in pricing. Its " +
      'return is the equivalent return in the real world, at the participation solved here.',
  ],
  settings: ROWS.map(setting),
}
