import { type CsvRow, toCsv } from '../common/csv.js'
import { describeProblem, type Problem } from '../common/errors.js'
import { plainText } from '../common/format.js'
import { hidePasswords } from '../common/passwords.js'

export interface OutputOptions {
  json?: boolean | undefined
  csv?: boolean | undefined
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
export function print({ json, csv }: OutputOptions, output: Output): void {
  if (json) process.stdout.write(`${JSON.stringify(output.json, null, 2)}\n`)
  else if (csv && output.csv) process.stdout.write(toCsv(output.csv(), output.columns))
  else process.stdout.write(`${joinBlocks(output.text())}\n`)
}

export function joinBlocks(blocks: Blocks): string {
  return blocks.filter(Boolean).join('\n\n')
}

const LINE_WIDTH = 100

/** Sentences made harmless and wrapped. In a pipe the width is fixed, so that the output is the same everywhere. */
export function paragraph(text: string, indent = '', hanging = indent): string {
  const width = Math.max(40, Math.min(LINE_WIDTH, process.stdout.columns || LINE_WIDTH))
  const lines: string[] = []
  // A figure stays on one line with its standard error.
  for (const word of plainText(text).split(/(?<!±) (?!±)/)) {
    const last = lines.at(-1)
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`
    else lines.push((last === undefined ? indent : hanging) + word)
  }
  return lines.join('\n')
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
  note(`warning: ${describeProblem(warning)}`)
}
