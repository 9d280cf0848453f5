import { InputError, type Problem } from '../common/errors.js'
import { count, FILE_LIMITS } from './limits.js'

/** Trimmed text, or a workbook's number. A blank is the empty text. */
export type Cell = string | number

export interface Row {
  line: number
  cells: Cell[]
}

/** A text file or a sheet, before anything is known of its layout. Empty rows are left out. */
export interface Grid {
  file: string
  sheet?: string
  format: string
  /** Between the cells of a text file. */
  separator?: string
  rows: Row[]
  /** If rows and columns have changed places: the file's line for each column. */
  turnedFrom?: number[]
}

export type Place = Omit<Problem, 'message'>

export function placeOf({ file, sheet }: Pick<Grid, 'file' | 'sheet'>, line?: number, column?: string): Place {
  return {
    file,
    ...(sheet !== undefined && { sheet }),
    ...(line !== undefined && { line }),
    ...(column !== undefined && { column }),
  }
}

export function cellAt(row: Row | undefined, index: number): Cell {
  return row?.cells[index] ?? ''
}

export function filled(row: Row): Cell[] {
  return row.cells.filter((cell) => cell !== '')
}

/** A cell on one line, short enough for a message and with nothing that could act on a terminal. */
export function textOf(cell: Cell, length = 120): string {
  const text = String(cell)
    .slice(0, 4 * length)
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim()
  return text.length > length ? `${text.slice(0, length).replace(/\p{Cs}$/u, '')}…` : text
}

export function quoted(cell: Cell): string {
  return cell === '' ? 'a blank' : `"${textOf(cell, 60)}"`
}

/** Full-width digits and odd spaces become plain ones. A footnote's ¹ does not, or 5¹ would be 51. */
export function normalized(text: string): string {
  return /^[ -~]*$/.test(text) ? text : text.replace(/\P{No}+/gu, (part) => part.normalize('NFKC'))
}

/** Headings are the same whatever their letter case and spacing. */
export function folded(cell: Cell): string {
  return normalized(textOf(cell, 500)).toLowerCase()
}

export function listed(items: readonly string[], most = 60): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '')
}

export function refuse(place: Place, message: string): never {
  throw new InputError({ ...place, message })
}

/** Gathers a file's mistakes, so that they are reported together and a wrong column does not flood the screen. */
export class Mistakes {
  private readonly problems: Problem[] = []
  private total = 0

  add(place: Place, message: string): undefined {
    if (this.total++ < FILE_LIMITS.problems) this.problems.push({ ...place, message })
    return undefined
  }

  /** Runs a step that may refuse, and keeps its problems instead of stopping. */
  attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step()
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const { message, ...place } of error.problems) this.add(place, message)
      return undefined
    }
  }

  throwIfAny(): void {
    const [first] = this.problems
    if (first === undefined) return
    const more = this.total - this.problems.length
    const rest =
      more > 0 ? [{ ...placeOf({ file: first.file ?? '' }), message: `and ${count(more)} more mistakes` }] : []
    throw new InputError([...this.problems, ...rest])
  }
}
