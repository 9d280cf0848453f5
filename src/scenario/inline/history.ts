import type { z } from 'zod'
import type { Place } from '../../files/grid.js'
import { type HistoryData, isMarketSeries, readHistoryFile, readHistorySeries } from '../../files/history.js'
import { FILE_LIMITS } from '../../files/limits.js'
import { type Path, REPORTED } from '../draft.js'
import { type CurveKeys, historyBySeries, historyReference, seriesReference } from '../file-references.js'
import { cohortSeries } from '../history-schema.js'
import { readClosingCurves } from './closing-curves.js'
import type { Inlining } from './context.js'

const PATH: Path = ['history']

type Span = [first: number, last: number]

interface Gathered extends HistoryData {
  years: number[]
  term: number | undefined
  otherwise: string | undefined
  curveKeys: CurveKeys | undefined
}

const inOrder = (years: Iterable<number>): number[] => [...new Set(years)].sort((a, b) => a - b)

function spanOf(years: Iterable<number>): string {
  const sorted = inOrder(years)
  return sorted.length === 0 ? 'no years' : `${sorted[0]} to ${sorted.at(-1)}`
}

function noFigures(file: string, { rows }: HistoryData, start: number | undefined): string {
  return `${file} runs from ${spanOf(rows.keys())}, and has no figures for \`start\` (${start}) or later`
}

/** Refuses each gap between `first` and `last`, at the row after it. */
function checkGaps(name: string, places: Map<number, Place>, [first, last]: Span, inlining: Inlining): void {
  const years = inOrder(places.keys())
  const gaps = years
    .map((year, index) => ({ from: (years[index - 1] ?? year) + 1, to: year - 1 }))
    .filter(({ from, to }) => from <= to && to >= first && from <= last)
  for (const { from, to } of gaps.slice(0, FILE_LIMITS.problems)) {
    const missing = from === to ? `${from} is` : `${from} to ${to} are`
    inlining.problems.push({ ...places.get(to + 1), message: `a gap in ${name}: ${missing} missing` })
  }
}

/** The years for which each market series has a figure. A curve stands in for the rate. */
function marketYears({
  series,
  curves,
}: Pick<HistoryData, 'series' | 'curves'>): Map<string, Map<number, { place: Place }>> {
  const market = new Map<string, Map<number, { place: Place }>>([...series].filter(([name]) => isMarketSeries(name)))
  if (curves.size === 0) return market
  return market.set(series.has('rate') ? 'rate' : 'curve', new Map([...(market.get('rate') ?? []), ...curves]))
}

function warnOfBlanks(data: HistoryData, years: number[], inlining: Inlining): void {
  for (const [name, values] of marketYears(data)) {
    const [first, ...more] = years.filter((year) => !values.has(year))
    if (first === undefined) continue
    const others = more.length === 0 ? '' : ` and ${more.length} more of the years`
    const message = `has no value for ${first}${others}; the model's rule for a missing one applies`
    inlining.warn({ ...data.rows.get(first), column: name, message })
  }
}

async function fromOneFile(value: unknown, inlining: Inlining): Promise<Gathered | undefined> {
  const reference = inlining.check(historyReference, value, PATH)
  if (reference === undefined) return undefined
  const { start: from } = inlining
  const data = await inlining.read(PATH, reference.file, (file) => readHistoryFile({ ...reference, file, from }))
  if (data === undefined) return undefined
  const valued = [...data.series.values(), data.curves].flatMap((values) => [...values.keys()])
  const span: Span = [
    valued.reduce((a, b) => Math.min(a, b), Infinity),
    valued.reduce((a, b) => Math.max(a, b), -Infinity),
  ]
  const years = inOrder(data.rows.keys()).filter((year) => year >= span[0] && year <= span[1])
  // With `otherwise`, the scenario has said where missing years come from.
  if (reference.otherwise === undefined) checkGaps('the years', data.rows, [from ?? span[0], span[1]], inlining)
  warnOfBlanks(data, years, inlining)
  if (years.length === 0) inlining.problems.push({ path: PATH, message: noFigures(reference.file, data, from) })
  return { ...data, years, term: reference.term, otherwise: reference.otherwise, curveKeys: reference.curves }
}

/** The years that all the market series cover. A cohort's series may cover fewer. */
function commonYears(data: Pick<HistoryData, 'series' | 'curves'>, allowGaps: boolean, inlining: Inlining): number[] {
  const market = [...marketYears(data)]
  const series = new Map([...data.series, ...market])
  const years = inOrder([...series.values()].flatMap((values) => [...values.keys()])).filter((year) =>
    market.every(([, values]) => values.has(year)),
  )
  const span: Span = [
    Math.max(...market.map(([, values]) => Math.min(...values.keys()))),
    Math.min(...market.map(([, values]) => Math.max(...values.keys()))),
  ]
  for (const [name, values] of allowGaps ? [] : series) {
    checkGaps(`the years of ${name}`, new Map([...values].map(([year, { place }]) => [year, place])), span, inlining)
  }
  return years
}

type SeriesSchema = z.ZodType<z.output<typeof seriesReference> & { term?: number | undefined }>

function schemaOf(name: string): SeriesSchema | undefined {
  if (isMarketSeries(name)) return historyBySeries.shape[name].unwrap()
  return cohortSeries(name) || ['curve', 'declared', 'bookReturn'].includes(name) ? seriesReference : undefined
}

async function oneSeries(
  name: string,
  value: unknown,
  inlining: Inlining,
): Promise<(HistoryData & { term?: number | undefined }) | undefined> {
  const [path, schema, from] = [[...PATH, name], schemaOf(name), inlining.start]
  const reference = schema && inlining.check(schema, value, path)
  if (reference === undefined) return undefined
  const data = await inlining.read(path, reference.file, (file) =>
    readHistorySeries(name, { ...reference, file, from }),
  )
  if (data === undefined || (data.series.get(name) ?? data.curves).size > 0)
    return data && { ...data, term: reference.term }
  inlining.problems.push({ path, message: noFigures(reference.file, data, from) })
  return undefined
}

async function fromEachSeries(value: Record<string, unknown>, inlining: Inlining): Promise<Gathered | undefined> {
  const names = Object.keys(value).filter(schemaOf)
  const others = Object.fromEntries(Object.entries(value).filter(([key]) => !names.includes(key)))
  const shared = inlining.check(historyBySeries, others, PATH)
  const series: HistoryData['series'] = new Map()
  const gathered: HistoryData = { series, rows: new Map(), curves: new Map() }
  let term = shared?.term
  for (const name of names) {
    const data = await oneSeries(name, value[name], inlining)
    for (const [key, values] of data?.series ?? []) series.set(key, values)
    if (data?.curves.size) gathered.curves = data.curves
    gathered.before ??= data?.before
    term = data?.term ?? term
  }
  if (shared === undefined || series.size + Math.min(1, gathered.curves.size) < names.length) return undefined
  const years = commonYears(gathered, shared.otherwise !== undefined, inlining)
  if (years.length === 0) {
    const spans = [...new Map([...series, ...marketYears(gathered)])].map(
      ([name, values]) => `${name} has ${spanOf(values.keys())}`,
    )
    inlining.problems.push({ path: PATH, message: `no year has all the series: ${spans.join('; ')}` })
  }
  for (const { details } of inlining.readings.slice(-names.length))
    details.push({ label: 'years used', value: spanOf(years) })
  return { ...gathered, years, term, otherwise: shared.otherwise, curveKeys: shared.curves }
}

/** Turns `{file}`, or a file for each series, into the rows of an inline history. */
export async function inlineHistory(value: Record<string, unknown>, inlining: Inlining): Promise<unknown> {
  const before = inlining.problems.length
  const gathered = await ('file' in value ? fromOneFile(value, inlining) : fromEachSeries(value, inlining))
  if (gathered === undefined || inlining.problems.length > before) return REPORTED
  const { series, rows, years, term, otherwise, before: opening } = gathered
  if (opening) {
    const reading = inlining.readingOf(opening.place)
    if (reading) reading.rateBefore = { rate: opening.value, term: opening.term ?? term ?? 0 }
  }
  const named = new Map([...gathered.curves].filter(([year]) => years.includes(year)))
  const curves = await readClosingCurves(named, gathered.curveKeys, inlining)
  if (inlining.problems.length > before) return REPORTED
  if (term !== undefined && !series.has('rate')) {
    inlining.problems.push({
      path: [...PATH, 'term'],
      message: 'is the term of `rate`, but the history has no such series',
    })
  }
  inlining.trace([...PATH, 'years'], ([index, key]) => {
    const year = years[Number(index)]
    if (year === undefined) return undefined
    const place = (key === 'curve' ? named : series.get(String(key)))?.get(year)?.place ?? rows.get(year)
    return place && { ...place, field: key === undefined || key === 'year' ? 'history' : `history.${key}` }
  })
  const observed = years.map((year) => {
    const figures = [...series].flatMap(([name, values]) => (values.has(year) ? [[name, values.get(year)?.value]] : []))
    return {
      year,
      ...(term !== undefined && series.get('rate')?.has(year) && { term }),
      ...Object.fromEntries(figures),
      ...(curves.has(year) && { curve: curves.get(year) }),
    }
  })
  return { years: observed, ...(otherwise && { otherwise }) }
}
