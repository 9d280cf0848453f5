import { parseDocument } from 'yaml'
import type { Problem } from '../common/errors.js'
import { nearest } from '../common/nearest.js'
import { type Path, REPORTED } from './draft.js'
import { cohortName } from './entries.js'
import { isRecord, listYears, years } from './fields.js'
import { keepNamesAsTyped } from './yaml/names.js'

/** `path=value` texts as `--set` takes them, or values by path. */
export type Overrides = readonly string[] | Readonly<Record<string, unknown>>

export interface Overridden {
  document: unknown
  paths: Path[]
  problems: Problem[]
  /** Those that may name a cohort of a file, and must wait until it has been read. */
  deferred: ReturnType<typeof overrideList>
}

class Refusal extends Error {}
class NotReadYet extends Error {}

export function overrideList(overrides: Overrides = []): (string | [field: string, value: unknown])[] {
  return Array.isArray(overrides) ? [...overrides] : Object.entries(overrides)
}

/** Reads a value as YAML, so that `20%`, `fair`, `2025..2030` and `{defaultProbability: 2%}` all work. */
export function readValue(text: string, key?: string): unknown {
  try {
    const document = parseDocument(text, { logLevel: 'error' })
    if (document.errors.length > 0) throw document.errors[0]
    keepNamesAsTyped(document, key)
    return document.toJS()
  } catch {
    throw new Refusal(`cannot read the value ${JSON.stringify(text)}; check its brackets and quotes`)
  }
}

/** The value that the last override of exactly this field gives it. */
export function valueSet(overrides: Overrides | undefined, field: string): unknown {
  const own = overrideList(overrides).findLast(
    (each) => (typeof each === 'string' ? each.split('=') : each)[0]?.trim() === field,
  )
  return typeof own === 'string' ? readValue(own.slice(own.indexOf('=') + 1)) : own?.[1]
}

export function applyOverrides(original: unknown, overrides: ReturnType<typeof overrideList>): Overridden {
  const result: Overridden = { document: original, paths: [], problems: [], deferred: [] }
  for (const override of overrides) {
    const [field = '', ...rest] = typeof override === 'string' ? override.split('=') : [override[0]]
    try {
      if (typeof override === 'string' && rest.join('=').trim() === '') {
        throw new Refusal('write it as path=value, such as fund.stocks=20%; the value null removes a key')
      }
      const value =
        typeof override === 'string' ? readValue(rest.join('='), field.trim().split('.').at(-1)) : override[1]
      const located = locate(result.document, field.trim().split('.'))
      result.document = withValue(located.document, located.path, value)
      result.paths.push(located.path)
    } catch (error) {
      if (error instanceof NotReadYet) result.deferred.push(override)
      else if (error instanceof Refusal) result.problems.push({ file: '--set', field, message: error.message })
      else throw error
    }
  }
  return result
}

/** A list entry is picked by its position from 0. Failing that, a cohort is picked by name and a plan step by year. */
function locate(document: unknown, keys: string[]): { document: unknown; path: Path } {
  const [list, entry, ...rest] = keys
  if (keys.some((key) => key === '' || key === '__proto__')) throw new Refusal('is not a path such as fund.stocks')
  if (!isRecord(document) || entry === undefined || (list !== 'cohorts' && list !== 'plan'))
    return { document, path: keys }
  const entries = document[list] ?? []
  if (!Array.isArray(entries)) return { document, path: keys }
  if (entry === '+' || (/^\d+$/.test(entry) && Number(entry) <= entries.length)) {
    return {
      document: { ...document, [list]: entries },
      path: [list, entry === '+' ? entries.length : Number(entry), ...rest],
    }
  }
  const picked = list === 'plan' ? stepOfYear(entries, entry) : cohortNamed(entries, entry, document.start ?? 0)
  return { document: { ...document, [list]: picked.entries }, path: [list, ...picked.path, ...rest] }
}

interface Picked {
  entries: unknown[]
  path: Path
}

/** A step of its own at the end, where it takes precedence over any range that covers the year. */
function stepOfYear(entries: unknown[], key: string): Picked {
  if (!/^-?\d+$/.test(key)) throw new Refusal('pick a plan step by its position from 0, or by its year')
  const covers = (step: unknown): boolean => isRecord(step) && yearsOf(step.year).includes(Number(key))
  const index = entries.findLastIndex(covers)
  const last = entries[index]
  if (isRecord(last) && yearsOf(last.year).length === 1) return { entries, path: [index] }
  return { entries: [...entries, { year: Number(key) }], path: [entries.length] }
}

function yearsOf(given: unknown): number[] {
  return listYears(years.safeParse(given).data ?? [])
}

/** A cohort that shares its entry with other years is first given an entry of its own. `names` gathers those passed. */
function findCohort(entries: unknown[], name: string, start: unknown, names: string[]): Picked | undefined {
  for (const [index, entry] of entries.entries()) {
    if (!isRecord(entry) || 'file' in entry) continue
    if (Array.isArray(entry.modelPoints)) {
      const row = findCohort(entry.modelPoints, name, start, names)
      if (row === undefined) continue
      return { entries: entries.with(index, { modelPoints: row.entries }), path: [index, 'modelPoints', ...row.path] }
    }
    const joins = yearsOf(entry.joins ?? start)
    const nameIn = (year: number): string => cohortName(entry.name?.toString(), year, joins.length > 1)
    names.push(...joins.map(nameIn))
    const year = joins.find((candidate) => nameIn(candidate) === name)
    if (year === undefined) continue
    if (joins.length === 1) return { entries, path: [index] }
    const [only, ...more] = joins.filter((other) => other !== year)
    const others =
      only !== undefined && more.length === 0 ? { joins: only, name: nameIn(only) } : { joins: [only, ...more] }
    return {
      entries: [...entries.with(index, { ...entry, ...others }), { ...entry, joins: year, name }],
      path: [entries.length],
    }
  }
  return undefined
}

function cohortNamed(entries: unknown[], name: string, start: unknown): Picked {
  const names: string[] = []
  const picked = findCohort(entries, name, start, names)
  if (picked) return picked
  // A bare text is a file's path. One that could not be read has its own error.
  const unread = (entry: unknown): boolean =>
    entry === REPORTED || typeof entry === 'string' || (isRecord(entry) && 'file' in entry)
  if (entries.some(unread)) throw new NotReadYet()
  const known = names.length === 0 ? '' : `; the nearest names are ${nearest(name, names).join(', ')}`
  throw new Refusal(
    `there is no such cohort: pick one by its position (0 to ${entries.length - 1}) or its name${known}`,
  )
}

/** Applies what was deferred to a document whose files have been read. A value that it sets is no longer the file's. */
export function afterReading<Read extends { document: unknown; origin: (path: Path) => unknown }>(
  read: Read,
  overridden: Overridden,
): Read {
  const { document, paths, problems } = applyOverrides(read.document, overridden.deferred)
  overridden.paths.push(...paths)
  overridden.problems.push(...problems)
  const wasSet = (path: Path): boolean => paths.some((set) => set.every((key, index) => key === path[index]))
  return { ...read, document, origin: (path: Path) => (wasSet(path) ? undefined : read.origin(path)) }
}

/** The keys that a `file` takes the place of, by the field that holds them. A stored scenario has all its data inline. */
const INLINE_DATA = new Map([
  ['history', /^(?:years|rate|stocks|cash|bonds|fund|\w+:.+)$/s],
  ['curve', /^[\d.]+$/],
  ['table', /^(?:model|level|growth|ultimate|select)$/],
  ['cohorts', /^modelPoints$/],
])

/** Copies along the path, because YAML aliases make several entries share one object. */
function withValue(node: unknown, [key, ...rest]: Path, value: unknown, parent?: Path[number]): unknown {
  if (key === undefined) return value
  const removes = rest.length === 0 && (value === null || value === undefined)
  if (Array.isArray(node)) {
    const index = key === '+' ? node.length : Number(key)
    if (!Number.isInteger(index) || index < 0 || index > node.length) {
      throw new Refusal(`"${key}" is not a position in a list of ${node.length}; they count from 0`)
    }
    return removes ? node.toSpliced(index, 1) : node.toSpliced(index, 1, withValue(node[index], rest, value, parent))
  }
  const fields = isRecord(node) ? node : {}
  if (removes) return Object.fromEntries(Object.entries(fields).filter(([name]) => name !== key))
  const data = key === 'file' ? INLINE_DATA.get(String(parent)) : undefined
  const kept = Object.entries(fields).filter(([name]) => !data?.test(name))
  return { ...Object.fromEntries(kept), [key]: withValue(fields[key], rest, value, key) }
}
