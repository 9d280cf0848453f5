import { type CsvRow, toCsv } from '../common/csv.js'
import { describeProblem, type Problem } from '../common/errors.js'
import { plainText } from '../common/format.js'
import { hidePasswords } from '../common/passwords.js'
import { widthOf, windowWidth, withAll, wrapped } from './window.js'

export interface OutputOptions {
  json?: boolean | undefined
  csv?: boolean | undefined
  /** False where the command has `--all`, and it was not given. */
  all?: boolean | undefined
}

/** Blocks of text, which are set apart by blank lines. Empty ones are left out. */
export type Blocks = readonly (string | false | undefined)[]

/** A command's result in each of its forms. Only the one that is asked for is made. */
export interface Output {
  json: unknown
  csv?: () => readonly CsvRow[]
  /** The CSV's columns, where there may be no row to take them from. */
  columns?: readonly string[]
  text: () => Blocks
}

/** The one way to standard output, so that `--json` and `--csv` are never mixed with anything else. */
export function print({ json, csv, all }: OutputOptions, output: Output): void {
  if (json) process.stdout.write(`${JSON.stringify(output.json, null, 2)}\n`)
  else if (csv && output.csv) process.stdout.write(toCsv(output.csv(), output.columns))
  else process.stdout.write(`${joinBlocks(withAll(all, output.text))}\n`)
}

export function joinBlocks(blocks: Blocks): string {
  const fitted = (block: string): string =>
    block.includes('\n') || widthOf(block) <= windowWidth() ? block : paragraph(block)
  return blocks.flatMap((block) => (block ? fitted(block) : [])).join('\n\n')
}

const LINE_WIDTH = 100

/** Sentences made harmless and wrapped. In a pipe the width is fixed, so that the output is the same everywhere. */
export function paragraph(text: string, indent = '', hanging = indent): string {
  const room = Math.min(LINE_WIDTH, windowWidth()) - Math.max(indent.length, hanging.length)
  return indent + wrapped(plainText(text), room, Number.isFinite(windowWidth())).join(`\n${hanging}`)
}

/** A title with its table or list directly below. */
export function section(title: string, body: string): string {
  return `${paragraph(title)}\n${body}`
}

/** One line on standard error. */
export function note(message: string): void {
  process.stderr.write(`${plainText(hidePasswords(message))}\n`)
}

export function warn(warning: Problem): void {
  const lines = wrapped(plainText(`warning: ${describeProblem(warning)}`), windowWidth(process.stderr) - 2)
  process.stderr.write(`${lines.join('\n  ')}\n`)
}
