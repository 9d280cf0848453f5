import { describeProblem, InputError, type Problem } from '../common/errors.js'
import { formatCount } from '../common/format.js'
import { LIMITS } from '../common/limits.js'
import { rate } from '../scenario/fields.js'
import type { ScenarioOptions } from '../scenario/load.js'
import { overrideList, readValue } from '../scenario/overrides.js'

/** `path=a,b,c` texts as `--vary` takes them, or lists of values by path. Several paths make a grid. */
export type Vary = readonly string[] | Readonly<Record<string, readonly unknown[]>>

/** A path and one of its values, as `--set` would take it. */
export type Setting = readonly [path: string, text: string]

type GridRow<Loaded> = Loaded & { settings: Setting[] }

type Loader<Loaded> = (changes: ScenarioOptions) => Promise<Loaded>

/** More mistakes than this are the same few again, and the rest of the grid is not searched. */
const MAX_PROBLEMS = 20

/** Splits at the commas outside brackets and quotes, so that `{defaultProbability: 1%, min: 0}` is one value. */
function splitValues(list: string): string[] {
  const values = ['']
  let depth = 0
  for (const [token] of list.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'|./gs)) {
    if (token === '{' || token === '[') depth++
    if (token === '}' || token === ']') depth--
    values.push(...(token === ',' && depth === 0 ? [''] : [values.pop() + token]))
  }
  return values.map((value) => value.trim())
}

function axesOf(vary: Vary): [path: string, values: string[]][] {
  if (!Array.isArray(vary)) {
    const lists = Object.entries(vary as Record<string, unknown[]>)
    return lists.map(([path, values]) => [path, values.map((value) => JSON.stringify(value))])
  }
  return vary.map((text: string) => {
    const [path = '', ...rest] = text.split('=')
    return [path.trim(), splitValues(rest.join('='))]
  })
}

/** Every combination, with the last path changing fastest. */
export function gridOf(vary: Vary, { paths }: ScenarioOptions = {}): Setting[][] {
  const axes = axesOf(vary)
  const problems = axes.flatMap(([field, values], index): Problem[] => {
    const refuse = (message: string): Problem[] => [{ file: '--vary', field, message }]
    if (values.length === 0 || values.includes('')) return refuse('write it as path=a,b,c, with no empty value')
    if (axes.findIndex(([other]) => other === field) < index) return refuse('is varied twice')
    const fixed = paths !== undefined && /^valuation\.(paths|precision)$/.test(field)
    return fixed ? refuse('cannot vary while --paths fixes it') : []
  })
  const rows = axes.reduce((count, [, values]) => count * values.length, 1)
  if (rows > LIMITS.varyRows) {
    problems.push({
      file: '--vary',
      message: `makes ${formatCount(rows)} rows; the limit is ${formatCount(LIMITS.varyRows)}`,
    })
  }
  if (problems.length > 0) throw new InputError(problems)
  return axes.reduce<Setting[][]>(
    (grid, [path, values]) => grid.flatMap((row) => values.map((text): Setting[] => [...row, [path, text]])),
    [[]],
  )
}

export function describeSettings(settings: readonly Setting[]): string {
  return settings.map((setting) => setting.join('=')).join(', ')
}

const anyRate = rate({ min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY })

/** A setting's value as JSON gives it, with percentages as decimals. */
export function settingValue(text: string): unknown {
  const withDecimals = (_key: string, value: unknown): unknown => anyRate.safeParse(value).data ?? value
  return JSON.parse(JSON.stringify(readValue(text)), withDecimals)
}

async function loadRow<Loaded>(
  load: Loader<Loaded>,
  options: ScenarioOptions,
  settings: Setting[],
): Promise<GridRow<Loaded> | InputError> {
  const given = overrideList(options.set).map((set) =>
    typeof set === 'string' ? set : `${set[0]}=${JSON.stringify(set[1] ?? null)}`,
  )
  try {
    const set = [...given, ...settings.map((setting) => setting.join('='))]
    return { settings, ...(await load({ set, paths: options.paths })) }
  } catch (error) {
    if (error instanceof InputError) return error
    throw error
  }
}

/** Checks every row before any is computed. A mistake that a varied value brings in names its first row. */
export async function loadGrid<Loaded>(
  load: Loader<Loaded>,
  vary: Vary,
  options: ScenarioOptions,
): Promise<GridRow<Loaded>[]> {
  const rows: GridRow<Loaded>[] = []
  const mistakes = new Map<string, { problem: Problem; settings: Setting[] }>()
  for (const settings of gridOf(vary, options)) {
    const row = await loadRow(load, options, settings)
    if (!(row instanceof InputError)) rows.push(row)
    for (const problem of row instanceof InputError ? row.problems : []) {
      if (!mistakes.has(describeProblem(problem))) mistakes.set(describeProblem(problem), { problem, settings })
    }
    if (mistakes.size >= MAX_PROBLEMS) break
  }
  if (mistakes.size === 0) return rows
  const unvaried = await loadRow(load, options, [])
  const anyway = new Set(unvaried instanceof InputError ? unvaried.problems.map(describeProblem) : [])
  throw new InputError(
    [...mistakes].map(([text, { problem, settings }]) => {
      if (anyway.has(text)) return problem
      const file = problem.file === '--set' ? { file: '--vary' } : {}
      return { ...problem, ...file, message: `${problem.message} (with ${describeSettings(settings)})` }
    }),
  )
}
