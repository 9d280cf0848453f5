// What a column's figures are. Its own heading decides; a title can only raise a doubt.
import { basename } from 'node:path'
import { at } from '../../common/numbers.js'
import { cellAt, quoted, refuse } from '../grid.js'
import { parseAge } from '../labels.js'
import { figureOf, type Mark } from '../numbers.js'
import { type Column, type KeyedTable, ownLabels, type Table } from '../table.js'

/** `nqx` is the probability of dying within a group of ages. */
export type Holds = 'qx' | 'lx' | 'mx' | 'nqx'

const QX = /(?:^|[^a-z])n?q[ _]?\(?[xy](?![a-z])|^q$/i
const LX = /(?:^|[^a-z])l[ _]?\(?[xy](?![a-z])|surviv(?:ors|ants)|überlebende/i
const DEATH_PROBABILITY =
  /^q[ _[(\d]|probdeath|probabilit\S* (?:of d(?:ying|eath)|di morte|de décès)|probabilidad de mu|death probab|sterbewahrsch|sterftekans|quotients? de mort/i
const SURVIVORS = /sopravviventi|supervivientes|number (?:surviving|left alive)|^l[ _[(\d]/i
const MX =
  /(?:^|[^a-z])(?:n?m|mu)[ _]?\(?x(?![a-z])|μ|central (?:death |mortality )?rate|central mortality|deathrate|force of mortality|hazard|sterbeziffer|death rates \((?:period|cohort)/i
const OTHER_FUNCTIONS =
  /^n?[dtepa][ _]?\(?x\)?$|[([]n?[dtepa]\(?x\)?[)\]]|expecta[nt]|lebenserwartung|speranza|espérance|lifexp|^yr$|probsurv|pylived|person.years|survival prob|überlebenswahr|di sopravvivenza/i

const IMPROVEMENTS = /improvement|trend|projection scale/i
const OTHER_TABLES: [RegExp, string][] = [
  [/lapse|surrender|storno|withdrawal|persistency|rachat/i, 'lapse rates'],
  [IMPROVEMENTS, 'mortality improvements, which belong under `trend`'],
  [/claim|incidence|morbidity/i, 'claim rates'],
  [/(?:deaths|exposure to risk|population size) \((?!per)/i, 'counts of people; use the life table, which has qx'],
]

const says = (column: Column, ...patterns: RegExp[]): boolean =>
  [...column.labels, ...ownLabels(column)].some((label) => patterns.some((pattern) => pattern.test(label)))

export const saysDeaths = (column: Column): boolean => says(column, QX, DEATH_PROBABILITY)
export const saysSurvivors = (column: Column): boolean => says(column, LX, SURVIVORS)
export const saysTrend = (column: Column): boolean => says(column, IMPROVEMENTS)

/** Of a life table's columns, those that are best read. */
export function likeliestDeaths(columns: Column[], holds: Holds | undefined): Column[] {
  const survivors = [({ heading }: Column) => heading === 'lx', (column: Column) => says(column, LX)]
  const tests = [
    ...(holds === 'mx' ? [(column: Column) => says(column, MX)] : holds === 'lx' ? [...survivors, saysSurvivors] : []),
    (column: Column) => says(column, QX),
    ...survivors,
    saysDeaths,
    saysSurvivors,
  ]
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? columns
}

/** The figures from the youngest age on, with the likes of 1,234 read by this decimal mark. */
function byAge({ rows, key }: KeyedTable, column: Column, mark: Mark): number[] {
  const figures = rows.flatMap((row) => {
    const figure = figureOf(cellAt(row, column.index), { either: () => mark })
    const age = parseAge(cellAt(row, key.index))?.age ?? 0
    return typeof figure === 'string' || figure.value === 0 ? [] : [{ age, value: figure.value }]
  })
  return figures.sort((a, b) => a.age - b.age).map(({ value }) => value)
}

const falls = (values: number[]): boolean =>
  values.length > 1 &&
  at(values, -1) < at(values, 0) &&
  values.every((value, index) => value <= (values[index - 1] ?? value))

/** A title that names another subject is outweighed by figures that grow with age, if it could also head a table of deaths. */
function checkSubject(table: KeyedTable, column: Column, values: number[]): void {
  const around = [...column.labels, ...ownLabels(column), table.title].join(' ')
  const grows = values.length > 2 && at(values, -1) > 1.1 * at(values, 0) && at(values, -1) === Math.max(...values)
  for (const [pattern, subject] of OTHER_TABLES) {
    const mayBeBoth = pattern === IMPROVEMENTS || /mortality|sterb|death prob/i.test(around)
    if (!pattern.test(column.heading) && (!pattern.test(around) || (mayBeBoth && grows))) continue
    refuse(
      table.place(undefined, column),
      `is not a mortality table: it holds ${subject}; if it is one, give \`holds: qx\``,
    )
  }
}

/** Whether a column holds death probabilities, survivors or central rates. It refuses anything else. */
export function holdsOf(table: KeyedTable, column: Column, given: Holds | undefined): Holds {
  if (given) return given
  const place = table.place(undefined, column)
  const neither = (name: string, advice = ''): never =>
    refuse(place, `${quoted(name)} is neither death probabilities (qx) nor survivors (lx)${advice}`)
  const own = [column.heading, ...ownLabels(column)]
  const central = '; for central death rates give `holds: mx`, and they are converted'
  const isOwnWord = [QX, DEATH_PROBABILITY, LX, SURVIVORS].some((pattern) => pattern.test(column.heading))
  if (!isOwnWord && MX.test(column.heading)) neither(column.heading, central)
  if (!isOwnWord && OTHER_FUNCTIONS.test(column.heading)) neither(column.heading)
  if (/^n?Lx$/.test(column.heading) && table.columns.some(({ heading }) => heading === 'lx')) neither(column.heading)

  const readings = (['.', ','] as const).map((mark) => byAge(table, column, mark))
  const [values = []] = readings
  const radix = readings.find((figures) => falls(figures) && at(figures, 0) > 0.5)?.[0]
  const isSurvivors = saysSurvivors(column) && !says(column, QX)
  if (saysDeaths(column) || isSurvivors) {
    const other = OTHER_TABLES.find(([pattern]) => pattern.test(column.heading.replace(/trend/i, '')))
    if (other) refuse(place, `is not a mortality table: it holds ${other[1]}`)
    if (isSurvivors) return 'lx'
    if (radix === undefined || values.length < 5)
      return own.some((label) => /(?:^|[^a-z\d])[n5]q/i.test(label)) ? 'nqx' : 'qx'
  } else {
    const [rate, other] = [MX, OTHER_FUNCTIONS].map((pattern) => own.find((label) => pattern.test(label)))
    if (rate ?? other) neither(rate ?? other ?? '', rate ? central : '')
    if (MX.test(table.title)) {
      refuse(
        place,
        'is not a mortality table: it holds central death rates (mx), by its title; give `holds: mx` to convert them, or `holds: qx`',
      )
    }
    checkSubject(table, column, values)
    if (radix === undefined) return 'qx'
    if (radix >= 1000 || radix === 1 || radix === 100) return 'lx'
  }
  return refuse(
    place,
    'falls with every age, as death probabilities never do; if these are survivors, give `holds: lx`',
  )
}

/** "Deaths per 100,000" are as a rule divided by the years lived, and not by the lives at the start. */
export function mayBeCentral(column: Column): boolean {
  return !saysDeaths(column) && says(column, /(?:rate|deaths).*per 1[0,. ]+|crude rate/i)
}

const OTHER_RATES =
  /forward|\bfwd|\bpar\b|swap|constant.maturity|\bcmt\b|yield.to.maturity|\bytm\b|\b(?:if|py)_\d|\b(?:ins_fwd|par)_rt/i

/** The word by which a heading says that its rates are not spot rates. */
export function otherThanSpot(text: string): string | undefined {
  return OTHER_RATES.exec(text.replace(/(?<![a-z])(par|fwd)_(?!rt)|_(par|fwd)(?![a-z])/gi, ' $1$2 '))?.[0]
}

/** Refuses a column that cannot be a curve of spot rates, and gives the doubts about one that may not be. */
export function doubtsOnCurve(table: KeyedTable, column: Column, isCompoundingGiven: boolean): string[] {
  const place = table.place(undefined, column)
  if (/discount|\bdf\b|price/i.test(column.heading))
    refuse(place, 'holds discount factors or prices; a curve needs spot rates')
  const labels = [...column.labels, ...ownLabels(column)].join(' ')
  if (!isCompoundingGiven && /continuous|stetig/i.test(`${table.title} ${labels}`)) {
    refuse(place, 'speaks of continuous rates; give `compounding: continuous` or `compounding: annual`')
  }
  const [headed, around] = [otherThanSpot(labels), surroundings(table)]
  const titled = /spot|zero|\bsr_/i.test(`${labels} ${around}`) ? undefined : otherThanSpot(around)
  const terms = table.rows.map((row) => cellAt(row, table.key.index)).join()
  const asSpot = 'but is read as zero-coupon spot rates'
  return [
    headed && `is headed "${headed}", ${asSpot}`,
    !headed && titled && `stands under a title or name with "${titled}" in it, ${asSpot}`,
    !headed &&
      !titled &&
      /3 Mo,.*6 Mo,1 Yr,.*7 Yr/.test(terms) &&
      `has the terms of the US Treasury's par yields, ${asSpot}`,
    !isCompoundingGiven &&
      /SV_C_YM/.test(labels) &&
      "is one of the ECB's curves, which are continuously compounded, but is read as annual; give `compounding`",
  ].flatMap((doubt) => doubt || [])
}

function surroundings({ title, grid }: Table): string {
  return `${title} ${grid.sheet ?? ''} ${basename(grid.file)}`
}
