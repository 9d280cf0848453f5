import type { z } from 'zod'
import type { RateTable } from '../../mortality/table.js'
import { type Path, REPORTED } from '../draft.js'
import { type CurveKeys, curveReference, tableReference } from '../file-references.js'
import type { Inlining } from './context.js'

export async function inlineTable(
  value: unknown,
  path: Path,
  inlining: Inlining,
): Promise<RateTable | typeof REPORTED> {
  const reference = inlining.check(tableReference, value, path)
  if (reference === undefined) return REPORTED
  const { readMortalityTable, readTrend } = await import('../../files/mortality/read.js')
  const rates = await inlining.read(path, reference.file, (file) => readMortalityTable({ ...reference, file }))
  inlining.trace(path, () => ({ file: inlining.locate(reference.file, path) }))
  const { trend } = reference
  if (trend === undefined) return rates ? { model: 'rates', ...rates } : REPORTED

  const options = trend.file === undefined ? { sheet: reference.sheet, ...trend } : trend
  const trendPath = [...path, 'trend']
  const improvement = await inlining.read(trendPath, trend.file ?? reference.file, (file) =>
    readTrend({ ...options, file }),
  )
  if (rates === undefined || improvement === undefined) return REPORTED
  inlining.readings.at(-1)?.details.push({ label: 'applied as', value: `q·exp(−F·(year − ${trend.baseYear}))` })
  // `start` is 0 unless given, and two thousand years of trend in reverse would kill everyone at once.
  if (inlining.start !== undefined && Math.abs(inlining.start - trend.baseYear) > 200) {
    const message = `is ${trend.baseYear}, but \`start\` is ${inlining.start}; a trend needs calendar years`
    inlining.problems.push({ path: [...trendPath, 'baseYear'], message })
  }
  return { model: 'rates', ...rates, trend: { baseYear: trend.baseYear, ...improvement } }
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
  if (reading) reading.curveKeys = keys as Record<string, string | number>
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
