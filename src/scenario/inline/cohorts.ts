import { parse } from 'node:path'
import { z } from 'zod'
import { LIMITS } from '../../common/limits.js'
import { at, sumBy } from '../../common/numbers.js'
import { describeColumn, listColumns } from '../../files/columns.js'
import { cellAt, listed, type Mistakes, type Place, refuse, textOf } from '../../files/grid.js'
import { count } from '../../files/limits.js'
import { keyMeant, type PointTable } from '../../files/model-point-table.js'
import { type ModelPoint, type ModelPoints, readModelPoints } from '../../files/model-points.js'
import { aFew, type Reading } from '../../files/reading.js'
import { skippedRows } from '../../files/table.js'
import { draftOf, type Path, REPORTED, type Remark } from '../draft.js'
import { amount, isRecord, positiveAmount, word } from '../fields.js'
import { modelPointsReference, POINT_KINDS } from '../file-references.js'
import { cohortEntry, PRODUCT_SCHEMAS, type ProductName, withFullParticipation } from '../products.js'
import type { Inlining } from './context.js'
import { inLastMonths } from './last-months.js'
import { AMOUNTS, type Entry, type Merged, Merger, nameCohorts } from './merge.js'
import { isWholeLife, NO_END, withOwnRates, withTermForLife } from './own-table.js'

const PRODUCTS = Object.keys(PRODUCT_SCHEMAS) as [ProductName, ...ProductName[]]

/** Every product's keys, none of them required and none filled in. */
const defaultKeys = Object.fromEntries(
  Object.values(PRODUCT_SCHEMAS)
    .flatMap(({ shape }) => Object.entries<z.ZodType>({ ...shape, product: word(...PRODUCTS) }))
    .map(([key, schema]) => [
      key,
      (schema instanceof z.ZodDefault ? (schema.unwrap() as z.ZodType) : schema).optional(),
    ]),
)

const withDefaults = modelPointsReference.extend(defaultKeys)

function belongs(key: string, product: unknown): boolean {
  const name = PRODUCTS.find((known) => known === (product ?? 'cliquet'))
  return name === undefined || Object.hasOwn(PRODUCT_SCHEMAS[name].shape, key)
}

/** In a file of several products, another product's defaults do not apply, and its columns may hold 0. */
function entryOf({ values }: ModelPoint, defaults: Entry): Entry {
  const product = values.product ?? defaults.product
  const entry: Entry = {}
  for (const key in defaults) if (belongs(key, product)) entry[key] = defaults[key]
  for (const key in values) if (values[key] !== 0 || belongs(key, product)) entry[key] = values[key]
  return entry
}

const AMOUNT_SCHEMAS = Object.entries({
  lives: positiveAmount,
  premium: amount,
  account: amount,
  benefit: positiveAmount,
  deathBenefit: amount,
  policyExpense: amount,
  initialExpense: amount,
})

/** Amounts are checked before merging, because a mean would hide a wrong one. */
function checkAmounts(
  entry: Entry,
  { row }: ModelPoint,
  table: PointTable,
  start: number,
  mistakes: Mistakes,
): boolean {
  const joins = Number(entry.joins ?? start)
  let sound = true
  for (const [key, schema] of AMOUNT_SCHEMAS) {
    const [column, value] = [table.byKey.get(key), entry[key]]
    if (column === undefined) continue
    let message = value === undefined ? undefined : schema.safeParse(value).error?.issues[0]?.message
    if (key === 'lives' && value === undefined) message = 'is blank; fill it in, or give `lives` beside `file`'
    if (key === 'premium' && value === 0 && joins >= start && entry.product !== 'endowment') {
      message = 'must be above 0 for a cohort that joins'
    }
    if (key === 'account' && Number(value) > 0 && joins >= start) {
      message = 'is for business in force; give `joins` a year before `start`'
    }
    if (message === undefined) continue
    mistakes.add(table.place(row, column), message)
    sound = false
  }
  return sound
}

function mergeRows({ table, points, mistakes }: ModelPoints, defaults: Entry, inlining: Inlining): Merged[] {
  const { start } = inlining
  const merger = new Merger()
  const prolonged: ModelPoint[] = []
  for (const point of points) {
    const given = withTermForLife(entryOf(point, defaults), inlining.table)
    if (given === undefined) {
      mistakes.add(table.place(point.row, table.byKey.get('term')), NO_END)
      continue
    }
    const entry = (point.joinsLate && inLastMonths(given, start)) || given
    if (entry !== given) prolonged.push(point)
    if (!checkAmounts(entry, point, table, start ?? Number.NaN, mistakes)) continue
    // An endowment that joins has its premium computed, so a 0 there stands for none.
    if (entry.product === 'endowment' && entry.premium === 0 && Number(entry.joins ?? start) >= Number(start))
      delete entry.premium
    merger.add(entry, point.row)
    if (merger.size > LIMITS.cohorts) {
      const advice = table.byKey.has('name')
        ? 'rows with different names are not merged'
        : 'round ages, terms or rates, so that more rows merge'
      refuse(table.place(), `makes more than ${count(LIMITS.cohorts)} cohorts, which is the limit; ${advice}`)
    }
  }
  const [first, ...more] = prolonged
  if (first) {
    const others = more.length > 0 ? `, like ${count(more.length)} more` : ''
    const message = `the policy ends during ${start}, so it stays in force to that year's end, with no further premium${others}`
    table.warnings.push({ ...table.place(first.row, table.byKey.get('joins')), message })
  }
  return merger.merged()
}

/** Reports a wrong trait at every row that has it, and a key that the file lacks only once. */
function checkEntries(cohorts: Merged[], { table, mistakes }: ModelPoints): void {
  const lacking = new Map<string, string>()
  for (const { entry, rows } of cohorts) {
    const problems: Remark[] = []
    draftOf(cohortEntry, { ...entry, table: undefined }, [], { problems, warnings: [], typed: () => false })
    for (const { path, message } of problems) {
      const column = table.byKey.get(String(path[0]))
      if (column === undefined) lacking.set(String(path[0]), message)
      else for (const row of rows) mistakes.add(table.place(row, column), message)
    }
  }
  for (const [key, message] of lacking) {
    const others = table.unused.length > 0 ? `, or map one of ${listColumns(table, table.unused)} in \`columns\`` : ''
    mistakes.add(
      { ...table.place(), field: key },
      `has no column for it, and it ${message}; give it beside \`file\`${others}`,
    )
  }
}

function warnOfOversights({ table, points }: ModelPoints, cohorts: Merged[], defaults: Entry, start: number): void {
  const open = Object.keys(POINT_KINDS).filter((key) => !table.byKey.has(key))
  for (const column of table.unused) {
    const meant = keyMeant(column.heading, open)
    const advice = meant && `if it gives \`${meant}\`, add \`columns: {${meant}: ${column.heading}}\``
    const message = /^table$/i.test(column.heading) ? 'one `table` beside `file` serves all the rows' : advice
    if (message) table.warnings.push({ ...table.place(undefined, column), message: `is not used; ${message}` })
  }
  for (const key of Object.keys(defaults)) {
    const column = table.byKey.get(key)
    if (column === undefined || points.some(({ values }) => values[key] === undefined)) continue
    const message = `gives every row its \`${key}\`, so the one beside \`file\` or in --set has no effect`
    table.warnings.push({ ...table.place(undefined, column), message })
  }
  const effects = { age: 'not mortal', joins: 'taken to join at `start`', account: 'taken to have no account' }
  for (const [key, effect] of Object.entries(effects)) {
    const column = table.byKey.get(key)
    if (column === undefined || defaults[key] !== undefined) continue
    const matters = ({ values }: ModelPoint): boolean =>
      key !== 'account' ||
      (Number(values.joins ?? defaults.joins) < start && belongs(key, values.product ?? defaults.product))
    const [first, ...more] = points.filter((point) => cellAt(point.row, column.index) === '' && matters(point))
    const others = more.length > 0 ? `, like ${count(more.length)} more` : ''
    if (first)
      table.warnings.push({ ...table.place(first.row, column), message: `is blank, so the row is ${effect}${others}` })
  }
  for (const key of Object.keys(defaults).filter((name) =>
    cohorts.every(({ entry }) => !belongs(name, entry.product)),
  )) {
    refuse({ ...table.place(), field: key }, 'no row is of a product that has this key')
  }
}

function describe(
  { table, points, units }: ModelPoints,
  cohorts: Merged[],
  defaults: Entry,
): Reading<unknown>['details'] {
  const total = (key: string): number =>
    sumBy(cohorts, ({ entry }) => Number(entry.lives ?? 1) * Number(entry[key] ?? 0))
  const totals = AMOUNTS.filter((key) => total(key) > 0).map((key) => `${key} ${count(Number(total(key).toFixed(2)))}`)
  return {
    sheet: table.grid.sheet,
    columns: listed(
      [...table.byKey].map(([key, column]) =>
        column.heading === key ? key : `${key} from ${describeColumn(table, column)}`,
      ),
    ),
    unit: listed([...units].map(([key, unit]) => `${key}: ${unit}`)),
    defaults: listed(Object.keys(defaults)),
    'not used': listColumns(table, table.unused),
    rows: `${count(points.length)}, making ${count(cohorts.length)} ${cohorts.length === 1 ? 'cohort' : 'cohorts'}`,
    totals: [`lives ${count(sumBy(cohorts, ({ entry }) => Number(entry.lives ?? 1)))}`, ...totals].join('; '),
    names: listed(aFew(cohorts).flatMap(({ entry }) => (entry.name === undefined ? [] : [String(entry.name)]))),
    'left out': skippedRows(table),
  }
}

/** Reads a file of model points. `value` is the entry of `cohorts`, with any `table` file read into it already. */
export async function inlineCohorts(value: Record<string, unknown>, path: Path, inlining: Inlining): Promise<unknown> {
  const isForLife = isWholeLife(value.term)
  const checked = inlining.check(withDefaults, isForLife ? { ...value, term: undefined } : value, path)
  if (checked === undefined) return REPORTED
  const {
    file,
    sheet,
    unit,
    decimalMark,
    where,
    columns = {},
    name,
    ...defaults
  } = checked as z.output<typeof modelPointsReference> & Entry
  if (isForLife) defaults.term = value.term
  const mapped = Object.entries(columns).map(([key, column]) => [key, isRecord(column) ? column : { column }])
  const read = await inlining.read(path, file, async (located) => {
    const points = await readModelPoints(
      { file: located, sheet, unit, decimalMark, where, columns: Object.fromEntries(mapped) },
      POINT_KINDS,
    )
    const { table, sha256, mistakes } = points
    const cohorts = mergeRows(points, defaults, inlining)
    if (inlining.hasBonus) for (const cohort of cohorts) cohort.entry = withFullParticipation(cohort.entry)
    checkEntries(cohorts, points)
    mistakes.throwIfAny()
    nameCohorts(cohorts, [...table.byKey.keys()], name as string | undefined, textOf(parse(located).name, 60))
    warnOfOversights(points, cohorts, defaults, inlining.start ?? 0)
    const details = describe(points, cohorts, defaults)
    return {
      data: { table, cohorts },
      sha256,
      format: `model points (${table.grid.format})`,
      details,
      warnings: table.warnings,
    }
  })
  if (read === undefined || value.table === REPORTED) return REPORTED
  const { table, cohorts } = read
  inlining.unusedColumns.set(path.join('.'), listColumns(table, table.unused))
  inlining.trace([...path, 'modelPoints'], ([index, key]): Place | undefined => {
    const rows = cohorts[Number(index)]?.rows
    const column = table.byKey.get(String(key))
    if (rows === undefined || (column === undefined && String(key) in defaults)) return undefined
    return { ...table.place(at(rows, 0), column), field: [...path, ...(key === undefined ? [] : [key])].join('.') }
  })
  return { modelPoints: cohorts.map(({ entry }) => withOwnRates(entry, inlining.start ?? 0)) }
}
