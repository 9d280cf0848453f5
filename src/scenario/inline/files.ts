import type { Problem } from '../../common/errors.js'
import type { Path, Remark } from '../draft.js'
import { isRecord } from '../fields.js'
import { inlineClosingCurve } from './closing-curves.js'
import { Inlining } from './context.js'
import type { FileReading } from './input-file.js'
import { inlineCurve, inlineTable, withWholeLifeTerm } from './tables.js'

export interface InlinedFiles {
  /** The document with each file replaced by its inline form, or by `REPORTED` where it could not be read. */
  document: unknown
  readings: FileReading[]
  /** A remark is traced to the scenario's line. A problem already names its place in the file that was read. */
  problems: (Remark | Problem)[]
  warnings: (Remark | Problem)[]
  /** The file and row that a value of the inlined document came from; undefined if the scenario itself gave it. */
  origin: (path: Path) => Omit<Problem, 'message'> | undefined
  unusedColumns: ReadonlyMap<string, string>
  set: Inlining['set']
}

type Inliner = (value: unknown, path: Path) => Promise<unknown>

const EACH = Symbol('each item')

/** A copy of `node` in which `inline` has replaced whatever lies at the end of `route`. */
async function replaceAt(
  node: unknown,
  route: (string | typeof EACH)[],
  inline: Inliner,
  path: Path = [],
): Promise<unknown> {
  const [step, ...rest] = route
  if (step === undefined) return inline(node, path)
  if (step !== EACH) {
    if (!isRecord(node) || node[step] === undefined) return node
    return { ...node, [step]: await replaceAt(node[step], rest, inline, [...path, step]) }
  }
  if (!Array.isArray(node)) return node
  const items: unknown[] = []
  for (const [index, item] of node.entries()) items.push(await replaceAt(item, rest, inline, [...path, index]))
  return items
}

/** A reference whose `file` is misspelt or forgotten is still told by its other keys, and gets the right message. */
function isReference(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && Object.keys(value).some((key) => /^(?:files?|path|sheet|columns?)$/i.test(key))
}

const namesSet = (value: unknown): value is Record<string, unknown> => isRecord(value) && 'scenarios' in value

function namesHistoryFiles(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && ('file' in value || (!('years' in value) && Object.keys(value).some(isSeries)))
}

const isSeries = (key: string): boolean =>
  /^(?:rate|stocks?|cash|bonds?|fund|curve|declared|bookReturn|(?:deaths|surrenders|credited):.+)$/s.test(key)

/** A bare path stands for `{file: path}`. */
function expanded(value: unknown): unknown {
  return typeof value === 'string' && /\.(?:csv|tsv|txt|xml|xls[xm]?)$/i.test(value) ? { file: value } : value
}

/** Reads every file that a scenario document names, relative to the folder of the field that names it. */
export async function inlineFiles(
  document: unknown,
  folderOf: (path: Path) => string,
  curveKeys?: Inlining['curveKeys'],
): Promise<InlinedFiles> {
  const start = isRecord(document) ? (document.start ?? 0) : undefined
  const inlining = new Inlining(folderOf, Number.isInteger(start) ? Number(start) : undefined, curveKeys)
  inlining.hasBonus = isRecord(document) && document.bonus !== undefined
  const where =
    (
      applies: typeof isReference,
      inline: (value: Record<string, unknown>, path: Path, inlining: Inlining) => Promise<unknown>,
    ): Inliner =>
    async (given, path) => {
      const value = expanded(given)
      return applies(value) ? inline(value, path, inlining) : given
    }
  // The readers are loaded only when a file is named, which keeps start-up short.
  const cohorts = where(isReference, async (...given) => (await import('./cohorts.js')).inlineCohorts(...given))
  const history = where(namesHistoryFiles, async (value) =>
    (await import('./history.js')).inlineHistory(value, inlining),
  )
  const set = where(namesSet, async (value) => (await import('../sets/inline-set.js')).inlineSet(value, inlining))
  const keepTable: Inliner = async (table) => {
    inlining.table = table
    return table
  }
  const places: [(string | typeof EACH)[], Inliner][] = [
    [['market', 'rates', 'curve'], where(isReference, inlineCurve)],
    [['mortality', 'table'], where(isReference, inlineTable)],
    [['mortality', 'table'], keepTable],
    [['cohorts', EACH, 'table'], where(isReference, inlineTable)],
    [['cohorts', EACH], cohorts],
    [['cohorts', EACH], async (entry, path) => withWholeLifeTerm(entry, path, inlining)],
    [['plan', EACH, 'market', 'rates', 'curve'], where(isReference, inlineCurve)],
    [['plan', EACH, 'mortality', 'table'], where(isReference, inlineTable)],
    [['history', 'years', EACH, 'curve'], where(isReference, inlineClosingCurve)],
    [['history'], set],
    [['history'], history],
  ]
  let inlined = document
  for (const [route, inline] of places) inlined = await replaceAt(inlined, route, inline)
  const { readings, problems, warnings, unusedColumns } = inlining
  return {
    document: inlined,
    readings,
    problems,
    warnings,
    unusedColumns,
    set: inlining.set,
    origin: (path) => inlining.origin(path),
  }
}
