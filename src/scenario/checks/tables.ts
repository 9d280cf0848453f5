// A table from a file may stop short of what the cohorts need: in its ages, or in its years.
import { range } from '../../common/numbers.js'
import { deathRate, type RateTable } from '../../mortality/table.js'
import type { Remark } from '../draft.js'
import { listCohorts } from '../entries.js'
import type { InputFile } from '../inline/input-file.js'
import type { Scenario } from '../schema.js'

/** A table that goes this far leaves out too little to matter, and so does one that fewer lives than this outlive. */
const OLD_ENOUGH = 110
const FEW = 0.01

interface Use {
  name: string
  table: RateTable
  entryAge: number
  joins: number
  /** The years in which the cohort is under the table. */
  years: number[]
}

/** The age at which the table leaves nobody alive, and the share of the cohort that gets there within its term. */
function cutOff({ table, entryAge, joins, years }: Use): { age: number; share: number } | undefined {
  let share = 1
  for (const year of years) {
    const rate = deathRate(table, { entryAge, duration: year - joins, year }) ?? 0
    if (rate === 1) return { age: entryAge + year - joins, share }
    share *= 1 - rate
  }
  return undefined
}

function doubtsOn(uses: Use[], { openAge }: InputFile): string[] {
  const cut = uses
    .flatMap((use) => {
      const end = cutOff(use)
      return end && end.age < OLD_ENOUGH && end.share >= FEW ? [{ ...end, name: use.name }] : []
    })
    .sort((a, b) => b.share - a.share)
  const doubts = cut.slice(0, 1).map(({ age, share, name }) => {
    const cause = openAge === undefined ? 'the table ends early' : `"${openAge}" is an open group`
    const others = cut.length > 1 ? `, and so it is in ${cut.length - 1} more` : ''
    const lives = `the ${(100 * share).toFixed(2)}% of the cohort "${name}" who reach ${age}`
    return `${cause}: ${lives} are all taken to die in that year${others}; use a table that goes on to the oldest ages`
  })
  const lastYear = uses[0]?.table.byYear?.lastYear ?? Number.POSITIVE_INFINITY
  const later = uses.filter(({ years }) => (years.at(-1) ?? lastYear) > lastYear)
  return later.length === 0
    ? doubts
    : [...doubts, `the table ends in ${lastYear}, and that year's rates are used in all later years`]
}

export function cautionOnTables(scenario: Scenario, inputs: readonly InputFile[]): Remark[] {
  const files = new Map(inputs.filter(({ field }) => field.endsWith('.table')).map((input) => [input.field, input]))
  if (files.size === 0) return []
  const general = [
    { field: 'mortality.table', table: scenario.mortality.table, from: scenario.start },
    ...scenario.plan.map(({ year, mortality }, index) => ({
      field: `plan.${index}.mortality.table`,
      table: mortality?.table,
      from: Math.min(...[year].flat()),
    })),
  ]
  const uses = new Map([...files.keys()].map((field) => [field, [] as Use[]]))
  for (const { name, joins, entry, path } of listCohorts(scenario)) {
    const own = entry.table && [{ field: `cohorts.${path[1]}.table`, table: entry.table, from: scenario.start }]
    for (const { field, table, from } of own ?? general) {
      if (table?.model !== 'rates' || entry.age === undefined) continue
      const years = range(Math.max(from, joins), joins + entry.term - 1)
      uses.get(field)?.push({ name, table, entryAge: entry.age, joins, years })
    }
  }
  return [...files].flatMap(([field, input]) =>
    doubtsOn(uses.get(field) ?? [], input).map((message) => ({ path: field.split('.'), message })),
  )
}
