import { formatAmount, formatCount, formatPercent, NO_FIGURE } from '../../common/format.js'
import { button, type Child, el, fill, withAttributes } from './dom.js'
import { placesFor } from './money.js'
import { growers } from './paper.js'

type Figure<Row> = (row: Row) => number | null | undefined

export interface Column<Row> {
  heading: string
  isText?: boolean
  /** Gives the cells' format once it has seen all the rows, or nothing if no row has this figure. */
  cells: (rows: readonly Row[]) => ((row: Row) => Child) | undefined
}

const PAGE_ROWS = 500
const PAPER_ROWS = 2_000

/** Text up to this long stays on one line. */
const SHORT = 22

export function text<Row>(heading: string, cell: (row: Row) => Child): Column<Row> {
  return { heading, isText: true, cells: (rows) => (rows.some(cell) ? cell : undefined) }
}

export function years<Row extends { year: number }>(): Column<Row> {
  return text('Year', ({ year }) => `${year}`)
}

function figures<Row>(
  heading: string,
  figure: Figure<Row>,
  formatFor: (values: number[]) => (value: number) => string,
): Column<Row> {
  const cells = (rows: readonly Row[]): ((row: Row) => Child) | undefined => {
    const values = rows.flatMap((row) => figure(row) ?? [])
    if (values.length === 0) return undefined
    const format = formatFor(values)
    return (row) => {
      const value = figure(row)
      return value === null || value === undefined ? NO_FIGURE : format(value)
    }
  }
  return { heading, cells }
}

export function amounts<Row>(heading: string, figure: Figure<Row>, { signed = false, digits = 5 } = {}): Column<Row> {
  return figures(heading, figure, (values) => {
    const decimals = placesFor(values, digits)
    return (value) => formatAmount(value, { decimals, signed })
  })
}

export function gains<Row>(heading: string, figure: Figure<Row>): Column<Row> {
  return amounts(heading, figure, { signed: true })
}

export function errors<Row>(figure: Figure<Row>): Column<Row> {
  return amounts('Standard error', figure, { digits: 2 })
}

export function rates<Row>(heading: string, figure: Figure<Row>, decimals = 2): Column<Row> {
  return figures(heading, figure, () => (value) => formatPercent(value, { decimals }))
}

function cellOf(selector: string, content: Child): HTMLElement {
  const cell = el(selector, content)
  const text = cell.textContent ?? ''
  const pieces = selector.startsWith('th') ? text.split(' ') : [text]
  if (pieces.some(({ length }) => length > SHORT)) cell.classList.add('long')
  return cell
}

/** A column that no row has is left out. A long table grows on request. */
export function table<Row>(rows: readonly Row[], all: readonly Column<Row>[]): HTMLElement {
  if (rows.length === 0) return el('p.note', 'There is nothing to list.')
  const columns = all.flatMap(({ heading, isText, cells }) => {
    const cell = cells(rows)
    return cell ? [{ heading, kind: isText ? 'text' : 'number', cell }] : []
  })
  const headings = columns.map(({ heading, kind }) => withAttributes(cellOf(`th.${kind}`, heading), { scope: 'col' }))
  const body = el('tbody')
  const grow = (): void => {
    const next = rows.slice(body.childElementCount, body.childElementCount + PAGE_ROWS)
    body.append(
      ...next.map((row) =>
        el(
          'tr',
          ...columns.map(({ heading, kind, cell }) =>
            withAttributes(cellOf(`td.${kind}`, cell(row)), { 'data-heading': heading }),
          ),
        ),
      ),
    )
    more.hidden = body.childElementCount === rows.length
    const count = `${formatCount(body.childElementCount)} of ${formatCount(rows.length)} rows`
    more.textContent = `Show more (${count} so far)`
    fill(cut, !more.hidden && `Only the first ${count} are printed. “cliquet export” writes them all.`)
  }
  const [more, cut] = [button('', grow), el('p.note.on-paper')]
  grow()
  const frame = el('div.table', el('table', el('thead', el('tr', ...headings)), body), more, cut)
  growers.set(frame, () => {
    while (body.childElementCount < Math.min(rows.length, PAPER_ROWS)) grow()
  })
  return withAttributes(frame, { tabindex: '0' })
}
