import { outlook } from '../analysis/outlook.js'
import { at } from '../common/numbers.js'
import type { CohortOutlook } from '../simulation/results.js'
import { BATCHES } from '../valuation/estimate.js'
import { type Effort, type ScenarioFields, type Setting, type Study, single } from './study.js'

const SURVIVAL = 0.981
const TERM = 30
const CLASSICAL_LOADING = 0.03

/** A pure endowment on a flat table with the study's survival probability. Nothing else enters the viable range. */
const SCENARIO: ScenarioFields = {
  market: { rates: { model: 'constant', rate: 0 }, stocks: { volatility: 0 } },
  mortality: { table: { model: 'gompertz', level: -Math.log(SURVIVAL) / TERM, growth: 1 } },
  cohorts: [
    { product: 'endowment', age: 35, term: TERM, benefit: 1, interest: 0, classicalLoading: CLASSICAL_LOADING },
  ],
}

async function viableRange(
  scenario: ScenarioFields,
  { threads }: Effort,
  field: 'loading' | 'classicalLoading',
  loading: number,
): Promise<CohortOutlook['viableRange']> {
  const { cohorts } = await outlook(scenario, { threads, paths: BATCHES, set: { [`cohorts.0.${field}`]: loading } })
  return at(cohorts, 0).viableRange
}

/** The loading at which a condition starts to hold, to a billionth. */
async function threshold(holds: (loading: number) => Promise<boolean>): Promise<number> {
  let [low, high] = [0, CLASSICAL_LOADING]
  while (high - low > 1e-9) {
    const middle = (low + high) / 2
    if (await holds(middle)) high = middle
    else low = middle
  }
  return high
}

const figures: Setting['figures'] = async (scenario, effort) => {
  const least = await threshold(
    async (loading) => (await viableRange(scenario, effort, 'classicalLoading', loading)) !== null,
  )
  const kink = await threshold(async (loading) => {
    const range = await viableRange(scenario, effort, 'loading', loading)
    return (range?.max ?? 0) < 1 / (1 + loading)
  })
  const common = { percent: true, margin: 0 }
  return [
    { ...common, name: 'least classical loading', decimals: 2, published: 0.0194, computed: single(least) },
    {
      ...common,
      name: 'loading at the kink',
      decimals: 1,
      published: 0.354,
      computed: single(kink / CLASSICAL_LOADING),
    },
  ]
}

export const equivalence: Study = {
  source:
    'Hanbali, Dhaene, Denuit and Trufin (2019), A dynamic equivalence principle for systematic longevity risk management',
  margins: 'none',
  notes: [
    'Both figures come from searching over the viable range that `outlook` reports, and involve no sampling. The ' +
      'first is the least classical loading for which some risk share suits both the insurer and the policyholders.',
    'The second is the loading, as a share of the classical one, above which the policyholders accept less than the ' +
      "study's cap on the risk share, 1/(1 + loading). The text does not give that classical loading: 3% is inferred " +
      'from the figure, which is therefore not an independent check. Cliquet itself applies no such cap, since ' +
      'above it the insurer cannot lose.',
  ],
  settings: [{ table: '§4.5', name: 'survival 0.981', scenario: SCENARIO, paths: BATCHES, repeated: false, figures }],
}
