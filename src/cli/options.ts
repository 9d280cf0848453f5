import { type Command, InvalidArgumentError, Option } from 'commander'
import { formatCount } from '../common/format.js'
import { GROUPINGS, type GroupingOptions } from '../common/generations.js'
import { LIMITS } from '../common/limits.js'
import type { OutputOptions } from './output.js'

export interface DbOptions {
  db?: string | undefined
}

export interface ScenarioFlags {
  set?: string[] | undefined
  paths?: number | undefined
  threads?: number | undefined
}

/** A parser for an option that takes a whole number. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^[+-]?\d+$/.test(text.trim()) ? Number(text) : Number.NaN
    if (value >= min && value <= max) return value
    throw new InvalidArgumentError(`It must be a whole number from ${formatCount(min)} to ${formatCount(max)}.`)
  }
}

export function parseYear(text: string): number {
  if (/^-?\d{1,6}$/.test(text.trim())) return Number(text)
  throw new InvalidArgumentError('It must be a year, such as 2030.')
}

/** An empty value is usually a shell variable that was never set, and must not fall back on a default. */
export function notEmpty(text: string): string {
  if (text.trim() !== '') return text
  throw new InvalidArgumentError('It must not be empty.')
}

/** A parser for an option that may be given several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

export function dbOption(): Option {
  const about = 'a PostgreSQL URL or an embedded store (default: CLIQUET_DB, else ./.cliquet)'
  return new Option('--db <url|folder>', about).argParser(notEmpty)
}

export function jsonOption(): Option {
  return new Option('--json', 'print JSON, unrounded')
}

export function csvOption(rows?: string): Option {
  return new Option('--csv', `print CSV, unrounded${rows === undefined ? '' : `: ${rows}`}`).conflicts('json')
}

/** Its default is false, by which a table knows that it may leave something out. */
export function allOption(about = 'show every row and column, whatever the size of the window'): Option {
  return new Option('--all', about).default(false, 'only what fits')
}

export function byOption(usual = 'cohort, but text groups more than 40'): Option {
  const about = `take cohorts together by their group or year of joining (default: ${usual})`
  return new Option('--by <grouping>', about).choices(GROUPINGS)
}

/** Text for people groups a wide book by itself. JSON and CSV do so only on request. */
export function groupingFor({ by, json, csv }: GroupingOptions & OutputOptions): GroupingOptions['by'] {
  return by ?? (json || csv ? undefined : 'auto')
}

export function setOption(about = 'override a scenario field, such as fund.stocks=20%'): Option {
  return new Option('--set <path=value>', `${about}; may be repeated`).argParser(repeated)
}

export function pathsOption(): Option {
  return new Option('--paths <n>', 'paths for each valuation').argParser(wholeNumber(1, LIMITS.paths))
}

export function threadsOption(): Option {
  const about = 'threads to use, which never changes a figure (default: all cores)'
  return new Option('--threads <n>', about).argParser(wholeNumber(1, LIMITS.threads))
}

/** Ends a command's help with examples, each given without the leading `cliquet`. */
export function withExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  cliquet ${example}`)
  return command.addHelpText('after', `\n${examples.length > 1 ? 'Examples' : 'Example'}:\n${lines.join('\n')}`)
}

/** Moves `--db`, `--json` and `--csv` from before the command's name to just after it, where they are declared. */
export function commandFirst(args: readonly string[]): string[] {
  let count = 0
  while (/^--(json$|csv$|db$|db=)/.test(args[count] ?? '')) count += args[count] === '--db' ? 2 : 1
  const end = count + (args[count] === 'calibrate' ? 2 : 1)
  return [...args.slice(count, end), ...args.slice(0, count), ...args.slice(end)]
}
