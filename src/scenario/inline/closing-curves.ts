// The curves that observed years close with. They are read like the scenario's own, so a year end needs only a path.
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { Problem } from '../../common/errors.js'
import { type Path, REPORTED } from '../draft.js'
import { type CurveKeys, curveReference } from '../file-references.js'
import type { Inlining } from './context.js'
import { curvePoints, keepCurveKeys } from './tables.js'

type Place = Omit<Problem, 'message'>

const NOT_RECORDED = 'this run does not record the sheet and column that its own curve was read from'

/** An inline row's `curve`: a path, or `{file}` with keys that replace the scenario's. */
export async function inlineClosingCurve(
  value: Record<string, unknown>,
  path: Path,
  inlining: Inlining,
): Promise<unknown> {
  const own = inlining.check(curveReference, value, path)
  if (own === undefined) return REPORTED
  const { curveKeys } = inlining
  if (curveKeys !== 'unknown') return curvePoints({ ...curveKeys, ...own }, path, inlining)
  if (Object.keys(own).length > 1) return curvePoints(own, path, inlining)
  inlining.problems.push({ path, message: `${NOT_RECORDED}; write {file: ${own.file}, sheet: …, column: …}` })
  return REPORTED
}

/** A path in a cell is looked for beside the file that holds it, and then where the scenario's files are. */
function folderFor(file: string, place: Place, path: Path, inlining: Inlining): string | undefined {
  const folder = dirname(place.file ?? '')
  const [beside, usual] = [inlining.locate(file, path, folder), inlining.locate(file, path)]
  if (!existsSync(usual) || resolve(usual) === resolve(beside)) return folder
  if (!existsSync(beside)) return undefined
  // It is not kept with the run, since it depends on where the files lie.
  inlining.warnings.push({ ...place, message: `could be ${beside} or ${usual}; the first is read` })
  return folder
}

/** The points of each file that a history's `curve` column names. `given` is the history's key `curves`. */
export async function readClosingCurves(
  named: ReadonlyMap<number, { file: string; place: Place }>,
  given: CurveKeys | undefined,
  inlining: Inlining,
): Promise<Map<number, unknown>> {
  const curves = new Map<number, unknown>()
  const [first] = named.values()
  const { curveKeys } = inlining
  if (first === undefined) {
    const message = 'says how curve files are read, but the history has no `curve` column that names one'
    if (given) inlining.warnings.push({ path: ['history', 'curves'], message })
    return curves
  }
  if (curveKeys === 'unknown' && given === undefined) {
    const advice = `give them once, as in --set "history.curves={sheet: RFR_spot_no_VA, column: Euro}", or --set "history.curves={}" if it needed no keys`
    inlining.problems.push({ ...first.place, message: `${NOT_RECORDED}; ${advice}` })
    return curves
  }
  const keys = { ...(curveKeys !== 'unknown' && curveKeys), ...given }
  for (const [year, { file, place }] of named) {
    const path = ['history', 'curve', year]
    const folder = folderFor(file, place, path, inlining)
    const points = await curvePoints({ ...keys, file }, path, inlining, { place, folder })
    if (points !== REPORTED) keepCurveKeys(keys, inlining)
    curves.set(year, points)
  }
  return curves
}
