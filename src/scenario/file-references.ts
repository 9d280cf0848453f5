import { z } from 'zod'
import { about, choice, flag, isRecord, number, shown, whole, word, year } from './fields.js'
import { observedHistory } from './history-schema.js'

const text = (what: string): z.ZodString => {
  const error = ({ input }: { input: unknown }): string => `must be ${what}, not ${shown(input)}`
  return z.string({ error }).regex(/^\P{Cc}+$/u, { error })
}

const nameOrNumber = (what: string): z.ZodType<string | number> => {
  const [name, position] = [text(`${what}, or a number from 1`), whole(1, 99_999)]
  return choice([name, position], (given) => (typeof given === 'number' ? position : name))
}

const heading = nameOrNumber('a heading')
const file = about("The file's path, from the scenario's folder", text("a file's path"))
const column = about('A heading, or a column number from 1; needed where several could be meant', heading.optional())
const unit = about('The unit of rates that are written without a % sign', word('percent', 'decimal', 'bp').optional())

const cell = z.union([z.string(), z.number()], {
  error: ({ input }) => `must be text or a number, not ${shown(input)}`,
})
const cells = z.array(cell).min(1, { error: 'must list at least one value' })
export const rowChoice = z.record(
  z.string(),
  choice([cell, cells], (given) => (Array.isArray(given) ? cells : cell)),
)

/** The keys of every file. */
const anyTable = {
  file,
  sheet: about("A workbook's sheet, by name or by number from 1", nameOrNumber("a sheet's name").optional()),
  unit,
  decimalMark: about('Settles whether 1,234 is above a thousand', word('point', 'comma').optional()),
  where: about(
    'Picks rows by heading, as in {sex: F}, or one of several tables, as in {block: 2}',
    rowChoice.optional(),
  ),
}

const anyFile = {
  ...anyTable,
  keyColumn: about('The column of ages, terms or dates, by heading or number', heading.optional()),
}

const ageOffset = about(
  "Years added to the file's ages; in a select table, to those of the ultimate rates",
  whole(-100, 100).optional(),
)
const sign = z.literal([1, -1], { error: ({ input }) => `must be 1 or -1, not ${shown(input)}` })

export const trendReference = z.strictObject({
  ...anyFile,
  file: about("The trend's file; by default the table's", file.optional()),
  column,
  ageOffset,
  sign: about('-1 if the file writes an improvement as a negative number', sign.optional()),
  baseYear: about("The year for which the table's rates hold", year),
})

export const tableReference = z.strictObject({
  ...anyFile,
  column,
  unit: about('The unit of the death rates', word('percent', 'decimal', 'permille', 'bp', 'per100000').optional()),
  holds: about(
    'What the figures are: death probabilities, survivors, central rates, or probabilities for groups of ages',
    word('qx', 'lx', 'mx', 'nqx').optional(),
  ),
  ageOffset,
  by: about('Uses all the years of the file, as calendar years or as years of birth', word('year', 'birth').optional()),
  year: about("A period table's year; by default the latest", year.optional()),
  selectAge: about("The age that labels a select table's rows", word('entry', 'attained').optional()),
  trend: about(
    'The yearly improvement F, in q·exp(−F·(year − baseYear)), or a scale by age and year',
    trendReference.optional(),
  ),
})

export const curveReference = z.strictObject({
  ...anyFile,
  column,
  termUnit: about(
    "What the file's bare terms count; by default years",
    word('years', 'quarters', 'months', 'weeks', 'days').optional(),
  ),
  termOffset: about("Years added to the file's term labels", number(-100, 100).optional()),
  compounding: about("How the file's rates are quoted; by default annual", word('annual', 'continuous').optional()),
})

const levels = about('Whether the figures are index levels instead of returns', flag.optional())
const dateOrder = about('Settles whether 01/02/2024 is in February', word('day-first', 'month-first').optional())
const { term, otherwise } = observedHistory.shape

/** How a curve's file is read, whichever file it is. */
export const curveKeys = curveReference.omit({ file: true })
export type CurveKeys = z.output<typeof curveKeys>

const curves = about("How the years' curve files are read; by default like the scenario's own", curveKeys.optional())

/** One file whose headings name the series. */
export const historyReference = z.strictObject({ ...anyFile, levels, dateOrder, term, otherwise, curves })

/** A cohort's `deaths:NAME`, `surrenders:NAME` or `credited:NAME`. */
export const seriesReference = z.strictObject({ ...anyFile, column, dateOrder })
export const returnsReference = seriesReference.extend({ levels })
export const rateReference = seriesReference.extend({ term })

/** A file and a column for each series. Keys such as `deaths:NAME` stand beside these, each a `seriesReference`. */
export const historyBySeries = z.strictObject({
  rate: about("The short rate at the year's end, or the yield for a `term`", rateReference.optional()),
  stocks: about('The return on stocks', returnsReference.optional()),
  cash: about('The return on cash', returnsReference.optional()),
  bonds: about('The return on bonds', returnsReference.optional()),
  fund: about('The return on the whole fund', returnsReference.optional()),
  curve: about("The paths of the years' closing curves", seriesReference.optional()),
  declared: about('The rate that was declared for the year', seriesReference.optional()),
  bookReturn: about('The return on the book value of the assets', seriesReference.optional()),
  term,
  otherwise,
  curves,
})

/** The cohort keys that a column may give, and how its cells are read. */
export const POINT_KINDS = {
  product: 'word',
  name: 'text',
  group: 'text',
  joins: 'year',
  term: 'number',
  age: 'number',
  premiumYears: 'number',
  guarantee: 'guarantee',
  participation: 'share',
  compounding: 'word',
  surrenderRate: 'smallShare',
  premiumCharge: 'smallShare',
  accountCharge: 'smallShare',
  surrenderCharge: 'smallShare',
  premiumExpense: 'smallShare',
  interest: 'guarantee',
  payFrom: 'number',
  loading: 'smallShare',
  classicalLoading: 'smallShare',
  riskShare: 'share',
  adjust: 'word',
  lives: 'number',
  premium: 'number',
  account: 'number',
  benefit: 'number',
  deathBenefit: 'number',
  policyExpense: 'number',
  initialExpense: 'number',
} as const

const columnWithUnit = z.strictObject({ column, unit })
const pointColumn = choice([heading, columnWithUnit], (given) => (isRecord(given) ? columnWithUnit : heading))

/** Any cohort key may stand beside these, as the default for rows that do not give it. */
export const modelPointsReference = z.strictObject({
  ...anyTable,
  columns: about(
    'The heading or number of the column for each cohort key, where it is not the key itself',
    z.strictObject(Object.fromEntries(Object.keys(POINT_KINDS).map((key) => [key, pointColumn.optional()]))).optional(),
  ),
})
