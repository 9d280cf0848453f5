import type { z } from 'zod'
import type { RateTable } from '../../mortality/table.js'
import { type Path, REPORTED } from '../draft.js'
import { isRecord } from '../fields.js'
import { type CurveKeys, curveReference, tableReference } from '../file-references.js'
import type { Inlining } from './context.js'
import { NO_END, withTermForLife } from './own-table.js'

type TableReference = z.output<typeof tableReference>

/** `start` is 0 unless given. */
const calendarStart = ({ start }: Inlining): number | undefined =>
  start !== undefined && start > 1000 ? start : undefined

async function inlineTrend(
  { file, by, sheet, where, year, ageOffset, decimalMark }: TableReference,
  trend: NonNullable<TableReference['trend']>,
  path: Path,
  inlining: Inlining,
): Promise<Pick<RateTable, 'trend' | 'scale'> | undefined> {
  const refuse = (field: Path, message: string): undefined => void inlining.problems.push({ path: field, message })
  if (by !== undefined) return refuse(path, 'would improve a table by year a second time; give `by` or `trend`')
  // Two thousand years of trend in reverse would kill everyone at once.
  if (inlining.start !== undefined && Math.abs(inlining.start - trend.baseYear) > 200) {
    return refuse(
      [...path, 'baseYear'],
      `is ${trend.baseYear}, but \`start\` is ${inlining.start}; a trend needs calendar years`,
    )
  }
  const { readTrend } = await import('../../files/mortality/trend.js')
  const isBesideTable = trend.file === undefined
  const inherited = isBesideTable && { sheet, where, year, ageOffset, decimalMark }
  const options = { ...inherited, ...trend, start: calendarStart(inlining), isBesideTable }
  return inlining.read(path, trend.file ?? file, (located) => readTrend({ ...options, file: located }))
}

export async function inlineTable(
  value: unknown,
  path: Path,
  inlining: Inlining,
): Promise<RateTable | typeof REPORTED> {
  const reference = inlining.check(tableReference, value, path)
  if (reference === undefined) return REPORTED
  const { readMortalityTable } = await import('../../files/mortality/read.js')
  const start = calendarStart(inlining)
  const table = await inlining.read(path, reference.file, (file) => readMortalityTable({ ...reference, file, start }))
  const reading = inlining.readings.at(-1)
  if (reading && table?.openAge !== undefined) reading.openAge = table.openAge
  const improvement = reference.trend ? await inlineTrend(reference, reference.trend, [...path, 'trend'], inlining) : {}
  if (table === undefined || improvement === undefined) return REPORTED
  inlining.trace(path, () => ({ file: inlining.locate(reference.file, path) }))
  return { model: 'rates', ...table.rates, ...improvement }
}

export function withWholeLifeTerm(entry: unknown, path: Path, inlining: Inlining): unknown {
  if (!isRecord(entry)) return entry
  const settled = withTermForLife(entry, inlining.table)
  if (!settled && (entry.table ?? inlining.table) !== REPORTED)
    inlining.problems.push({ path: [...path, 'term'], message: NO_END })
  return settled ?? { ...entry, term: REPORTED }
}

export async function curvePoints(
  reference: z.output<typeof curveReference>,
  path: Path,
  inlining: Inlining,
  namedIn?: Parameters<Inlining['read']>[3],
): Promise<Record<string, number> | typeof REPORTED> {
  const { readCurve } = await import('../../files/curve.js')
  const points = await inlining.read(path, reference.file, (file) => readCurve({ ...reference, file }), namedIn)
  if (points === undefined) return REPORTED
  const places = new Map(points.map(({ term, place }) => [String(term), place]))
  inlining.trace(path, ([term]) => places.get(String(term)))
  return Object.fromEntries(points.map(({ term, rate }) => [term, rate]))
}

/** Records, with the file just read, how the curves of later year ends are to be read. */
export function keepCurveKeys(keys: CurveKeys, inlining: Inlining): void {
  const reading = inlining.readings.at(-1)
  if (reading) reading.curveKeys = keys
}

/** The first curve that comes from a file is the scenario's own. */
export async function inlineCurve(value: unknown, path: Path, inlining: Inlining): Promise<unknown> {
  const reference = inlining.check(curveReference, value, path)
  if (reference === undefined) return REPORTED
  const points = await curvePoints(reference, path, inlining)
  if (path[0] === 'plan' && inlining.curveKeys !== undefined) return points
  const { file: _, ...keys } = reference
  inlining.curveKeys = keys
  if (points !== REPORTED) keepCurveKeys(keys, inlining)
  return points
}
