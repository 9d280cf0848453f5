import { existsSync } from 'node:fs'
import { type Document, isMap, isScalar, isSeq, LineCounter, type Pair, parseDocument, type YAMLMap } from 'yaml'
import { InputError } from '../common/errors.js'
import { readTextFile } from '../files/formats/text.js'
import type { Path } from './draft.js'
import { isRecord } from './fields.js'
import { keepNamesAsTyped } from './yaml/names.js'
import { slipsIn } from './yaml/slips.js'

/** Room for the export of the largest book, whose files are written out in it. The parser takes about a second a MB. */
const MAX_BYTES = 20_000_000
const MAX_VALUES = 2_000_000
const MAX_DEPTH = 32

export interface ScenarioDocument {
  content: unknown
  /** The line of a field, or of the nearest field around it. */
  lineOf: (path: Path) => number | undefined
  /** The content as release 0.1.0 read it, if that differs: it took a name such as 007 for a number. */
  formerContent?: (() => unknown) | undefined
}

export async function readDocument(file: string): Promise<ScenarioDocument> {
  const lineCounter = new LineCounter()
  const meant = ['.yaml', '.yml', '.json']
    .map((ending) => file + ending)
    .find((path) => !existsSync(file) && existsSync(path))
  if (meant !== undefined) throw new InputError({ file, message: `no such file; did you mean ${meant}?` })
  const text = await readTextFile(file, MAX_BYTES)
  const settings = { lineCounter, merge: true, uniqueKeys: false, prettyErrors: false, logLevel: 'error' } as const
  const document = parseDocument(text, settings)
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line
  const slips = slipsIn(document, text)
  if (slips.length > 0) {
    const firstOnLine = new Map(slips.toReversed().map(({ offset, message }) => [lineAt(offset), message]))
    const problems = [...firstOnLine].map(([line, message]) => ({ file, line, message }))
    throw new InputError(problems.sort((a, b) => a.line - b.line).slice(0, 10))
  }
  const toJs = (parsed: Document): unknown => expand(file, () => parsed.toJS({ maxAliasCount: 10_000 }))
  const isRespelt = keepNamesAsTyped(document)
  const content = toJs(document)
  if (!isRecord(content)) {
    throw new InputError({ file, line: 1, message: 'is not a scenario: it needs the keys `market` and `cohorts`' })
  }
  return {
    content,
    lineOf: (path) => lineAt(offsetOf(document.contents, path) ?? 0),
    formerContent: isRespelt
      ? () => toJs(parseDocument(text, { ...settings, lineCounter: new LineCounter() }))
      : undefined,
  }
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

const pairs = new WeakMap<YAMLMap, Map<string, Pair>>()

function pairsOf(map: YAMLMap): Map<string, Pair> {
  const byKey = pairs.get(map) ?? new Map(map.items.map((pair) => [String(isScalar(pair.key) && pair.key.value), pair]))
  pairs.set(map, byKey)
  return byKey
}

function offsetOf(node: unknown, [key, ...rest]: Path): number | undefined {
  if (key === undefined) return undefined
  if (isSeq(node)) {
    const item = node.items[Number(key)] as { range?: number[] } | undefined
    return offsetOf(item, rest) ?? item?.range?.[0]
  }
  const pair = isMap(node) ? pairsOf(node).get(String(key)) : undefined
  return pair && isScalar(pair.key) ? (offsetOf(pair.value, rest) ?? pair.key.range?.[0]) : undefined
}
