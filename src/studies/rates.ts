import { outlook } from '../analysis/outlook.js'
import { value } from '../analysis/value.js'
import { equityOf } from '../common/balance-sheet.js'
import { at, sumBy } from '../common/numbers.js'
import { findEvent } from '../portfolio/events.js'
import { asPercent } from '../scenario/fields.js'
import { loadScenario } from '../scenario/load.js'
import { openingEvent } from '../simulation/record.js'
import { type Position, playYear } from '../simulation/year.js'
import { type Figure, type ScenarioFields, type Setting, type Study, single } from './study.js'

/** The short rate today and its mean. */
type Rates = readonly [initial: number, mean: number]
/** The cohort in force, and the equity beside it. */
type Book = readonly [joins: number, account: number, guarantee: number, equity: number]
type Terms = readonly [stocks: number, bonds: number, equity: number, guarantee: number]
type Npvs = readonly [old: number | null, joiner: number | null, shareholders: number]
type Prospects = readonly [defaults: number, mean: number, sd: number, aversion?: number, willingness?: number]

const POSITIVE: Rates = [0.03, 0.0448]
const NEGATIVE: Rates = [-0.001, 0.0248]
const HIGHER: Rates = [0.05, 0.0448]
const LOWER: Rates = [0.01, 0.0298]
const RECOVERING: Rates = [0.01, 0.0248]
const SINKING: Rates = [-0.005, 0.0198]

const ONE_YEAR: Book = [-1, 106.267, 0.0125, 130.891]
const THREE_YEARS: Book = [-3, 340.734, 0.0125, 148.36]
const FIVE_YEARS: Book = [-5, 609.357, 0.0125, 169.197]
const LEAN_YEAR: Book = [-1, 103.072, -0.00625, 141.05]

/** Each is named by its table and its column in it. */
const COLUMNS = {
  '2a': [POSITIVE, null, [0.213, 0.7, 128, 0.00625], [null, 0, 0]],
  '2b': [POSITIVE, null, [0.16666, 0.7238, 123.494, 0.0125], [null, -0.001, 0.001]],
  '2d': [NEGATIVE, null, [0.13897, 0.70971, 138.814, -0.0125], [null, 0, 0]],
  '2e': [NEGATIVE, null, [0.07674, 0.73338, 138.064, -0.00625], [null, 0.001, -0.001]],
  '3a': [HIGHER, ONE_YEAR, [0.17777, 0.74636, 112.105, 0.0125], [2.105, -2.105, 0]],
  '3b': [HIGHER, ONE_YEAR, [0.17162, 0.75558, 109.742, 0.01401], [0.017, -0.017, 0.001]],
  '3d': [HIGHER, ONE_YEAR, [0.13113, 0.84996, 155.198, 0.01438], [0.04, -0.042, -0.008]],
  '4a': [LOWER, ONE_YEAR, [0.01112, 0.7, 2048, 0.0125], [18.272, 7.933, -26.205]],
  '4b': [LOWER, ONE_YEAR, [0.01304, 0.70005, 1644.039, 0.0037], [null, null, -0.071]],
  '4c': [LOWER, ONE_YEAR, [0.01155, 0.75002, 1755.8, -0.00231], [30.986, null, -0.23]],
  '5a': [RECOVERING, LEAN_YEAR, [0.10778, 0.70029, 33.72, -0.00625], [3.25, -3.252, 0.001]],
  '5b': [RECOVERING, LEAN_YEAR, [0.09488, 0.7104, 105.451, -0.00372], [0.012, -0.013, 0]],
  '5d': [RECOVERING, LEAN_YEAR, [0.02233, 0.80245, 834.667, -0.00334], [0.001, -0.002, 0.001]],
  '6a': [SINKING, LEAN_YEAR, [0.01112, 0.7, 1433.6, -0.00625], [5.14, -3.44, -1.7]],
  '6b': [SINKING, LEAN_YEAR, [0.01112, 0.7, 1410.201, -0.00672], [5.14, -4.683, -0.457]],
  '7c': [HIGHER, THREE_YEARS, [0.19562, 0.70393, 41.208, 0.0125], [6.569, null, -0.005]],
  '7d': [HIGHER, THREE_YEARS, [0.16596, 0.7512, 162.372, 0.01899], [0.035, null, 0.004]],
  '7f': [HIGHER, FIVE_YEARS, [0.13254, 0.81519, 36.489, 0.02205], [null, null, 0]],
} satisfies Record<string, [Rates, Book | null, Terms, Npvs]>

type Column = keyof typeof COLUMNS

const PROSPECTS: [Column, Prospects][] = [
  ['2a', [0.00157, 4249.423, 522.088, 0.957, 0.335]],
  ['2b', [0.00167, 4130.531, 408.707, 0.959, 0.303]],
  ['2e', [0.00089, 3084.701, 217.379, 1.002, 0.19]],
  ['3b', [0.00218, 4233.269, 428.873, 0.955, 0.313]],
  ['4a', [0, 3138.274, 217.063, 1.005, 0.153]],
  ['5b', [0.00142, 3144.563, 244.52, 1, 0.2]],
  ['6a', [0, 2748.3, 200.837, 1.027, 0.123]],
  ['7c', [0.00458, 4142.905, 641.887]],
]

const PRINTED = { percent: false, decimals: 3 }

const DEFAULTS =
  "Ours is the probability of default over the book's whole life. The study's are 12 to 18 times smaller, " +
  'nearer the size of a yearly rate.'
const ODD_WEALTH =
  'No cause is known. For almost the same mix and a cohort two years older, the same table prints a mean of 4,193 ' +
  'and a deviation of 501.'

function scenarioOf(column: Column): ScenarioFields {
  const [[initial, mean], book, [stocks, bonds, equity, guarantee]] = COLUMNS[column]
  const policy = { term: 20, premium: 100, participation: 0.9 }
  const old = book ? [{ name: 'old', joins: book[0], account: book[1], ...policy, guarantee: book[2] }] : []
  return {
    market: {
      rates: { model: 'vasicek', initial, mean, speed: 0.246, volatility: 0.0189, riskPrice: -0.272 },
      stocks: { volatility: 0.2, correlation: -0.1, drift: 0.1095 },
    },
    fund: { stocks, bonds, equity: book?.[3] ?? 0 },
    cohorts: [...old, { name: 'new', ...policy, guarantee }],
    plan: [{ year: 0, equity }],
  }
}

function placeOf(column: Column): Pick<Setting, 'table' | 'name' | 'scenario' | 'paths'> {
  const [stocks, , , guarantee] = COLUMNS[column][2]
  const name = `g ${asPercent(guarantee)}, stocks ${asPercent(Number(stocks.toFixed(3)))}`
  return { table: column.slice(0, 1), name, scenario: scenarioOf(column), paths: 131_072 }
}

function valued(column: Column): Setting {
  const [old, joiner, owners] = COLUMNS[column][3]
  const figures: Setting['figures'] = async (scenario, effort) => {
    const { cohorts, shareholders } = await value(scenario, effort)
    const parties = [
      ...cohorts.map(({ name, npv, stake }) => [name, name === 'old' ? old : joiner, npv, stake.value] as const),
      ['shareholders', owners, shareholders.npv, sumBy(cohorts, ({ stake }) => stake.value)] as const,
    ]
    return parties.flatMap(([party, published, computed, stake]) =>
      published === null ? [] : { ...PRINTED, name: `NPV, ${party}`, published, computed, margin: 0.005 * stake },
    )
  }
  return { ...placeOf(column), repeated: false, figures }
}

function projected([column, [defaults, mean, sd, aversion, willingness]]: [Column, Prospects]): Setting {
  const figures: Setting['figures'] = async (scenario, effort) => {
    const { cohorts, defaultProbability } = await outlook(scenario, effort)
    const { meanWealth, sdWealth, criticalAversion, willingnessToPay } = at(cohorts, -1)
    const willing = willingnessToPay.find((each) => each.aversion === 0.75)?.value
    const cause = column === '7c' ? ODD_WEALTH : undefined
    const rows: (Partial<Figure> & Pick<Figure, 'name' | 'computed' | 'margin'>)[] = [
      { name: 'mean wealth', published: mean, computed: meanWealth, margin: 0.005 * mean, cause },
      { name: 'sd of wealth', published: sd, computed: sdWealth, margin: 0.02 * sd, cause },
      { name: 'critical aversion', published: aversion, computed: single(criticalAversion), margin: 0.002 },
      { name: 'WTP at a = 0.75', published: willingness, computed: single(willing), margin: 0.01 },
      {
        name: 'default probability',
        published: defaults,
        computed: defaultProbability,
        margin: 0,
        percent: true,
        cause: DEFAULTS,
      },
    ]
    return rows.flatMap(({ published, ...row }) => (published === undefined ? [] : { ...PRINTED, ...row, published }))
  }
  return { ...placeOf(column), repeated: true, figures }
}

/** The study's books in force are those that its first cohort leaves after some average years. */
const averageYears: Setting['figures'] = async (scenario, effort) => {
  const loaded = await loadScenario(scenario, effort)
  let position: Position = { state: undefined, preface: [openingEvent(loaded.scenario, loaded.files)] }
  const figures: Figure[] = []
  for (let years = 1; years <= -FIVE_YEARS[0]; years++) {
    const { state, events } = await playYear(position, effort)
    position = { state, preface: [] }
    const closed = findEvent(events, 'YearClosed')
    const book = [ONE_YEAR, THREE_YEARS, FIVE_YEARS].find(([joins]) => joins === -years)
    if (book === undefined || closed === undefined) continue
    for (const [name, published, computed] of [
      ['account', book[1], closed.claims],
      ['equity', book[3], equityOf(closed)],
    ] as const) {
      const margin = 0.005 * published
      figures.push({ ...PRINTED, name: `${name}, year ${years}`, published, computed: single(computed), margin })
    }
  }
  return figures
}

const openingBooks: Setting = {
  table: '7',
  name: 'opening books',
  scenario: { ...scenarioOf('2b'), history: 'average', until: 4 },
  paths: 65_536,
  repeated: true,
  figures: averageYears,
}

export const rates: Study = {
  source:
    'Valuation of Participating Life Insurance Portfolios Under Stochastic Interest Rate Assumptions: Is Fair ' +
    'Pricing Possible?',
  margins:
    "0.5% of the stake for an NPV (of all stakes for the shareholders'), 0.5% of a mean wealth or an opening book, " +
    '2% of a standard deviation, 0.002 for the critical aversion, 0.01 for the willingness to pay (WTP), and none ' +
    'for a default probability',
  notes: [
    "The cohorts' NPVs lie a little below the published ones throughout. Cliquet steps each year exactly. In a " +
      "separate implementation, monthly Euler steps closed most of the gap, which points to the study's discretisation.",
    'The study does not print its stock drift. The 10.95% used here was fitted to its figures, so wealth, aversion ' +
      'and WTP are not an independent check.',
  ],
  settings: [...(Object.keys(COLUMNS) as Column[]).map(valued), ...PROSPECTS.map(projected), openingBooks].sort(
    (a, b) => Number(a.table) - Number(b.table),
  ),
}
