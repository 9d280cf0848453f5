import { existsSync } from 'node:fs'
import { isMap, isScalar, isSeq, LineCounter, parseDocument } from 'yaml'
import { InputError } from '../common/errors.js'
import { readTextFile } from '../files/formats/text.js'
import type { Path } from './draft.js'
import { isRecord } from './fields.js'

/** Room for the export of the largest book, whose files are written out in it. The parser takes about a second a MB. */
const MAX_BYTES = 20_000_000
const MAX_VALUES = 2_000_000
const MAX_DEPTH = 32

export interface ScenarioDocument {
  content: unknown
  /** The line of a field, or of the nearest field around it. */
  lineOf: (path: Path) => number | undefined
}

export async function readDocument(file: string): Promise<ScenarioDocument> {
  const lineCounter = new LineCounter()
  const meant = ['.yaml', '.yml', '.json']
    .map((ending) => file + ending)
    .find((path) => !existsSync(file) && existsSync(path))
  if (meant !== undefined) throw new InputError({ file, message: `no such file; did you mean ${meant}?` })
  const text = await readTextFile(file, MAX_BYTES)
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' })
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line
  if (document.errors.length > 0) {
    const firstOnLine = new Map(document.errors.toReversed().map(({ pos, message }) => [lineAt(pos[0]), message]))
    const problems = [...firstOnLine].map(([line, message]) => ({ file, line, message: `not valid YAML: ${message}` }))
    throw new InputError(problems.toReversed().slice(0, 10))
  }
  const content = expand(file, () => document.toJS({ maxAliasCount: 10_000 }))
  if (!isRecord(content)) {
    throw new InputError({ file, line: 1, message: 'is not a scenario: it needs the keys `market` and `cohorts`' })
  }
  return { content, lineOf: (path) => lineAt(offsetOf(document.contents, path) ?? 0) }
}

/** Aliases share their objects, so a small file can stand for a huge or endless one. */
function expand(file: string, toJs: () => unknown): unknown {
  let values = 0
  const count = (node: unknown, depth: number): void => {
    if (++values > MAX_VALUES || depth > MAX_DEPTH)
      throw new RangeError('it expands to too many or too deeply nested values')
    if (typeof node === 'object' && node !== null) for (const child of Object.values(node)) count(child, depth + 1)
  }
  try {
    const content = toJs()
    count(content, 0)
    return content
  } catch (error) {
    throw new InputError({ file, message: `cannot be read: ${(error as Error).message}` })
  }
}

function offsetOf(node: unknown, [key, ...rest]: Path): number | undefined {
  if (key === undefined) return undefined
  if (isSeq(node)) {
    const item = node.items[Number(key)] as { range?: number[] } | undefined
    return offsetOf(item, rest) ?? item?.range?.[0]
  }
  const pair = isMap(node)
    ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
    : undefined
  return pair && isScalar(pair.key) ? (offsetOf(pair.value, rest) ?? pair.key.range?.[0]) : undefined
}
