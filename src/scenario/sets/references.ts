import { z } from 'zod'
import { about, choice, isRecord, whole } from '../fields.js'
import { historyReference, modelPointsReference } from '../file-references.js'

const { file, sheet, unit, decimalMark, levels, term, otherwise } = historyReference.shape
const anyColumn = modelPointsReference.shape.columns.unwrap().shape.name as z.ZodOptional<
  z.ZodType<string | number | { column?: string | number | undefined; unit?: 'percent' | 'decimal' | undefined }>
>

const SERIES = {
  rate: "the short rate at a step's end, or the yield for a `term`",
  stocks: 'the return on stocks',
  cash: 'the return on cash',
  bonds: 'the return on bonds',
  fund: 'the return on the whole fund',
  declared: 'the declared rate',
  bookReturn: 'the return on the book value of the assets',
}

/** A key for each series. Keys such as `deaths:NAME` stand beside these. */
function eachSeries<Form extends z.ZodType>(what: string, form: Form): Record<string, z.ZodOptional<Form>> {
  return Object.fromEntries(
    Object.entries(SERIES).map(([key, series]) => [key, about(`${what} ${series}`, form.optional())]),
  )
}

const shared = {
  stepsPerYear: about('The steps in a year, such as 12; by default 1', whole(1, 366).optional()),
  levels,
  unit,
  decimalMark,
  term,
}

export const setColumn = anyColumn.unwrap()

/** One file, with a row for each scenario and step. */
export const longSet = z.strictObject({
  file,
  sheet,
  ...shared,
  columns: about(
    'The heading or number of each column, where it is not the key itself',
    z
      .strictObject({
        scenario: about("The column that gives the scenarios' numbers or names", setColumn.optional()),
        year: about('The column that gives the steps, which count from `start`', setColumn.optional()),
        ...eachSeries('The column that gives', setColumn),
      })
      .optional(),
  ),
})

export const wideSeries = z.strictObject({ file, sheet, unit, decimalMark, levels, term })

/** A file for each series, with a row for each scenario and a column for each step. */
export const wideSet = z.strictObject({ ...eachSeries('The file of', wideSeries), ...shared })

export const setReference = z.strictObject({
  scenarios: about(
    'A set of real-world scenarios, which `run --histories` plays',
    choice([longSet, wideSet], (given) => (isRecord(given) && 'file' in given ? longSet : wideSet)),
  ),
  term,
  otherwise,
})

export const isSetSeries = (key: string): boolean => Object.hasOwn(SERIES, key)
