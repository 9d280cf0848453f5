// Columns of text, set side by side.
import { range } from '../common/numbers.js'
import { widthOf, wrapped } from './window.js'

export interface TextColumn {
  heading: string
  cells: string[]
  isText: boolean
  /** The group that it is in. Its columns share one object. */
  group: { title: string } | undefined
  lesser: number
  /** A heading or text that is longer goes on in the next line. */
  width: number
}

function gapsOf(columns: readonly TextColumn[]): string[] {
  return columns.map(({ group }, index) => (index === 0 ? '' : group === columns[index - 1]?.group ? '  ' : ' | '))
}

/** Each group's title must fit above its columns, so the first of them grows by what is lacking. */
function widthsOf(columns: readonly TextColumn[]): number[] {
  return columns.map(({ group, width }, index) => {
    if (group === undefined || group === columns[index - 1]?.group) return width
    const room = columns.reduce((total, each) => total + (each.group === group ? each.width + 2 : 0), -2)
    return width + Math.max(0, widthOf(group.title) - room)
  })
}

export function gridWidth(columns: readonly TextColumn[]): number {
  return widthsOf(columns).reduce((total, width) => total + width, gapsOf(columns).join('').length)
}

/** The titles of groups, each where its first column begins. */
function groupTitles(columns: readonly TextColumn[], widths: number[], gaps: string[]): string[] {
  let [line, position] = ['', 0]
  for (const [index, { group }] of columns.entries()) {
    const gap = gaps[index] ?? ''
    if (group && group !== columns[index - 1]?.group) line += ' '.repeat(position - widthOf(line)) + gap + group.title
    position += gap.length + (widths[index] ?? 0)
  }
  return columns.some(({ group }) => group?.title) ? [line.trimEnd()] : []
}

export function grid(columns: readonly TextColumn[]): string {
  const [widths, gaps] = [widthsOf(columns), gapsOf(columns)]
  const line = (cells: string[]): string =>
    cells
      .map((text, index) => {
        const padding = ' '.repeat(Math.max(0, (widths[index] ?? 0) - widthOf(text)))
        return gaps[index] + (columns[index]?.isText ? text + padding : padding + text)
      })
      .join('')
      .trimEnd()
  function lines(cells: string[], isHeading = false): string[] {
    const parts = cells.map((text, index) => {
      const width = widths[index] ?? 0
      return widthOf(text) > width ? wrapped(text.trimEnd(), width, true) : [text]
    })
    const height = Math.max(1, ...parts.map(({ length }) => length))
    // A heading stands on its rule, and a cell hangs from the top of its row.
    return range(0, height - 1).map((row) =>
      line(parts.map((own) => own[isHeading ? row - height + own.length : row] ?? '')),
    )
  }
  return [
    ...groupTitles(columns, widths, gaps),
    ...lines(
      columns.map(({ heading }) => heading),
      true,
    ),
    line(widths.map((width) => '-'.repeat(width))),
    ...(columns[0]?.cells ?? []).flatMap((_, row) => lines(columns.map(({ cells }) => cells[row] ?? ''))),
  ].join('\n')
}
