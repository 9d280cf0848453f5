import { plural } from '../../common/format.js'
import { at } from '../../common/numbers.js'
import { textOf } from '../../files/grid.js'
import { readLongSet } from '../../files/scenario-sets/long.js'
import type { SetData } from '../../files/scenario-sets/steps.js'
import { readWideSeries } from '../../files/scenario-sets/wide.js'
import { type Path, REPORTED } from '../draft.js'
import { isRecord } from '../fields.js'
import { cohortSeries } from '../history-schema.js'
import type { Inlining } from '../inline/context.js'
import { isSetSeries, longSet, setColumn, setReference, wideSeries, wideSet } from './references.js'
import { setRows } from './scenario-set.js'

const PATH: Path = ['history', 'scenarios']

type Keys = Record<string, unknown>
type Part = SetData & { file: string; term: number | undefined }

const without = (keys: Keys, names: string[]): Keys =>
  Object.fromEntries(Object.entries(keys).filter(([key]) => !names.includes(key)))

async function fromLong(given: Keys, inlining: Inlining): Promise<(Part | undefined)[]> {
  const named = isRecord(given.columns) ? given.columns : {}
  const perCohort = Object.keys(named).filter(cohortSeries)
  const reference = inlining.check(
    longSet,
    perCohort.length > 0 ? { ...given, columns: without(named, perCohort) } : given,
    PATH,
  )
  const own = perCohort.map((key) => [key, inlining.check(setColumn, named[key], [...PATH, 'columns', key])] as const)
  if (reference === undefined || own.some(([, column]) => column === undefined)) return [undefined]
  const columns = { ...reference.columns, ...Object.fromEntries(own) }
  const { start } = inlining
  const data = await inlining.read(PATH, reference.file, (file) => readLongSet({ ...reference, columns, file, start }))
  return [data && { ...data, file: inlining.locate(reference.file, PATH), term: reference.term }]
}

async function fromWide(given: Keys, inlining: Inlining): Promise<(Part | undefined)[]> {
  const names = Object.keys(given).filter((key) => isSetSeries(key) || cohortSeries(key))
  const shared = inlining.check(wideSet, without(given, names), PATH)
  if (shared === undefined) return [undefined]
  if (names.length === 0) {
    inlining.problems.push({ path: PATH, message: 'needs a `file`, or one for each series, such as `stocks: {file}`' })
    return [undefined]
  }
  const parts: (Part | undefined)[] = []
  for (const name of names) {
    const path = [...PATH, name]
    const own = inlining.check(wideSeries, given[name], path)
    const options = own && { ...shared, ...own, start: inlining.start }
    const data =
      options && (await inlining.read(path, options.file, (file) => readWideSeries(name, { ...options, file })))
    parts.push(data && options && { ...data, file: inlining.locate(options.file, path), term: options.term })
  }
  return parts
}

/** Row i of every file must be the same scenario. */
function mismatch(first: Part, other: Part): string | undefined {
  const size = ({ count, years }: Part): string => `${plural(count, 'scenario')} of ${plural(years, 'year')}`
  if (size(first) !== size(other)) return `has ${size(other)}, but ${first.file} has ${size(first)}`
  const [ours, theirs] = [first.labels ?? other.labels ?? [], other.labels ?? first.labels ?? []]
  const odd = theirs.findIndex((label, index) => label !== ours[index])
  if (odd < 0) return undefined
  return `has "${textOf(at(theirs, odd))}" as scenario number ${odd + 1}, but ${first.file} has "${textOf(at(ours, odd))}"`
}

function noteOpening({ openingRates, file }: Part, term: number | undefined, inlining: Inlining): void {
  if (openingRates === undefined) return
  const reading = inlining.readingOf({ file })
  if (reading) reading.rateBefore = { rate: at(openingRates, 0), term: term ?? 0 }
  if (openingRates.every((rate) => rate === openingRates[0])) return
  inlining.warn({ file, message: "the scenarios' rates at step 0 differ, but every history opens in the one `market`" })
}

/** Reads `history.scenarios`. The scenario gets the rows of the first, so that every check of a history applies. */
export async function inlineSet(value: Keys, inlining: Inlining): Promise<unknown> {
  const before = inlining.problems.length
  const given = value.scenarios
  const outer = inlining.check(setReference, { ...value, scenarios: isRecord(given) ? {} : given }, ['history'])
  if (outer === undefined || !isRecord(given)) return REPORTED
  const parts = (await ('file' in given ? fromLong : fromWide)(given, inlining)).filter((part) => part !== undefined)
  if (inlining.problems.length > before) return REPORTED
  const first = at(parts, 0)
  for (const part of parts) {
    const message = mismatch(first, part)
    if (message) inlining.problems.push({ file: part.file, message })
  }
  const rates = parts.find(({ series }) => series.has('rate'))
  const term = (rates ?? first).term ?? outer.term
  if (term !== undefined && rates === undefined) {
    inlining.problems.push({ path: PATH, message: '`term` is the term of `rate`, but the set has no such series' })
  }
  if (inlining.problems.length > before) return REPORTED
  if (rates) noteOpening(rates, term, inlining)
  const series = new Map(parts.flatMap((part) => [...part.series]))
  inlining.set = { count: first.count, years: first.years, series, term, file: first.file }
  inlining.trace(['history', 'years'], ([, key]) => ({
    file: (parts.find((part) => part.series.has(String(key))) ?? first).file,
    field: PATH.join('.'),
  }))
  return {
    years: setRows(inlining.set, 1, inlining.start ?? 0),
    ...(outer.otherwise && { otherwise: outer.otherwise }),
  }
}
