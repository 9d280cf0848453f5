import type { ObservedYear } from '../history-schema.js'
import { isOpen } from '../open-term.js'
import { endOf, type Review } from '../review.js'
import { checkCohortSeries, type Row } from './cohort-series.js'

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
  checkCurves(used, review)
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

function checkCurves(rows: Row[], { draft, steps, refuse }: Review): void {
  for (const { row, path } of rows.filter(({ row }) => row.curve !== undefined)) {
    const changed = steps.findLast(({ year, market }) => year <= row.year && market?.rates?.model !== undefined)
    const model = (changed?.market ?? draft.market)?.rates?.model
    if (model !== undefined && model !== 'hull-white') {
      refuse([...path, 'curve'], `a closing curve needs the hull-white model, and this is ${model}; give \`rate\``)
    } else if (row.rate !== undefined) {
      refuse([...path, 'rate'], `${row.year} has a \`curve\`, which sets its rates; give one or the other`)
    }
  }
}
