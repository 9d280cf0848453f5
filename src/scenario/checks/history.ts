import { likelyMeant } from '../../common/nearest.js'
import type { Path } from '../draft.js'
import { cohortSeries, type ObservedYear } from '../history-schema.js'
import { isOpen } from '../open-term.js'
import { PRODUCT_RULES } from '../products.js'
import { endOf, type Review } from '../review.js'

interface Row {
  row: ObservedYear
  path: Path
}

export function checkHistory(review: Review): void {
  const { draft, start, refuse, sound } = review
  if (typeof draft.history !== 'object' || draft.history.years === undefined) return
  const rows = draft.history.years
    .flatMap((row, index): Row[] =>
      row?.year === undefined ? [] : [{ row: row as ObservedYear, path: ['history', 'years', index] }],
    )
    .sort((a, b) => a.row.year - b.row.year)
  if (rows.length < draft.history.years.length || !sound(['start'])) return
  const used = rows.filter(({ row }) => row.year >= start)
  if (used[0]?.row.year !== start && draft.history.otherwise === undefined && !review.stored) {
    const span = rows.length === 0 ? 'has no years' : `runs from ${rows[0]?.row.year} to ${rows.at(-1)?.row.year}`
    refuse(['history'], `the history ${span}, and must include \`start\` (${start})`)
  }
  if (draft.history.otherwise === undefined) checkGaps(used, review)
  checkRepeats(used, review)
  const lastYear = Math.min(draft.until ?? Number.POSITIVE_INFINITY, Math.max(...review.cohorts.map(endOf)) - 1)
  for (const row of used.filter(({ row }) => row.year <= lastYear)) checkStocks(row, review)
  if (sound(['cohorts'])) checkCohortSeries(used, review)
}

function checkGaps(rows: Row[], { refuse }: Review): void {
  for (const [index, { row, path }] of rows.entries()) {
    const before = rows[index - 1]?.row.year ?? row.year
    if (row.year > before + 1)
      refuse([...path, 'year'], `a gap in the years: ${before + 1} is missing between ${before} and ${row.year}`)
  }
}

function checkRepeats(rows: Row[], { refuse }: Review): void {
  for (const [index, { row, path }] of rows.entries()) {
    if (rows[index - 1]?.row.year === row.year) refuse([...path, 'year'], `${row.year} is given twice`)
  }
}

function checkStocks({ row, path }: Row, { draft, steps, refuse, sound }: Review): void {
  const share =
    steps.findLast((step) => step.year <= row.year && step.stocks !== undefined)?.stocks ?? draft.fund?.stocks
  if (row.stocks === undefined && row.fund === undefined && sound(path) && (isOpen(share) || (share ?? 0) > 0)) {
    refuse([...path, 'stocks'], `the fund holds stocks in ${row.year}, so that year needs \`stocks\` or \`fund\``)
  }
}

function checkCohortSeries(rows: Row[], { cohorts, refuse }: Review): void {
  const byName = new Map(cohorts.map((cohort) => [cohort.name, cohort]))
  const mostLives = new Map(cohorts.map(({ name, entry }) => [name, entry.lives ?? 1]))
  const refused = new Set<string>()
  const fault = (key: string, value: number, year: number): string | undefined => {
    const { series, cohort: name } = cohortSeries(key) ?? {}
    if (name === undefined) return undefined
    const cohort = byName.get(name)
    if (cohort?.entry.product === undefined) {
      const meant = likelyMeant(name, byName.keys())
      return `there is no cohort "${name}"${meant === undefined ? '' : `; did you mean "${meant}"?`}`
    }
    if (series === 'credited') {
      return PRODUCT_RULES[cohort.entry.product].credits ? undefined : `"${name}" is not credited a yearly rate`
    }
    if (value === 0) return undefined
    if (cohort.entry.age === undefined) return `"${name}" has no \`age\`, so it cannot have deaths`
    if (year < cohort.joins || year >= endOf(cohort)) return `"${name}" is not in force in ${year}`
    const lives = mostLives.get(name) ?? 0
    mostLives.set(name, lives - value)
    return value > lives * (1 + 1e-12)
      ? `${value} deaths in ${year}, but "${name}" has at most ${lives} lives left`
      : undefined
  }
  for (const { row, path } of rows) {
    for (const [key, value] of Object.entries(row).filter(([key]) => !refused.has(key))) {
      const message = typeof value === 'number' ? fault(key, value, row.year) : undefined
      if (message === undefined) continue
      refuse([...path, key], message)
      refused.add(key)
    }
  }
}
