import { text as readAll } from 'node:stream/consumers'
import { type Command, InvalidArgumentError } from 'commander'
import { decimalsFor, NO_FIGURE, plural } from '../../../common/format.js'
import type { QueryResult } from '../../../store/query.js'
import { csvOption, type DbOptions, dbOption, jsonOption, withExamples } from '../../options.js'
import { type Blocks, type OutputOptions, print } from '../../output.js'
import { type Column, table } from '../../table.js'

type Cells = QueryResult['rows'][number]

const DIGITS = 7
const JSON_WIDTH = 60

function parseSeconds(text: string): number {
  if (Number(text) > 0) return Number(text)
  throw new InvalidArgumentError('It must be a number of seconds above 0.')
}

/** No thousands separators, because a whole number may be a year. A small figure never shows as 0. */
function numberText(value: number, decimals: number): string {
  const fixed = value.toFixed(decimals)
  return value !== 0 && Number(fixed) === 0 ? value.toExponential(1) : fixed
}

function columnOf(heading: string, { columns, rows }: QueryResult): Column<Cells> {
  const numbers = rows.map((row) => row[heading]).filter((value) => typeof value === 'number')
  let decimals = numbers.every(Number.isInteger) ? 0 : Math.max(1, decimalsFor(numbers, DIGITS))
  while (decimals > 0 && numbers.every((value) => Number(value.toFixed(decimals - 1)) === value)) decimals -= 1
  function cell({ [heading]: value }: Cells): string {
    if (value === null) return NO_FIGURE
    if (typeof value === 'number') return numberText(value, decimals)
    if (typeof value !== 'object') return String(value)
    const json = JSON.stringify(value)
    return json.length > JSON_WIDTH && columns.length > 1 ? `${json.slice(0, JSON_WIDTH - 1)}…` : json
  }
  return { heading, cell, align: numbers.length > 0 ? 'right' : 'left' }
}

function describe(result: QueryResult): Blocks {
  const columns = result.columns.map((heading) => columnOf(heading, result))
  return [table(result.rows, columns), plural(result.rows.length, 'row')]
}

export function register(program: Command): void {
  const command = program
    .command('sql')
    .description('run a read-only SQL query on the store')
    .argument('<query>', 'one statement, or - to read it from standard input')
    .option('--timeout <seconds>', 'stop the query after this long (default: 60)', parseSeconds)
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(async (query: string, options: DbOptions & OutputOptions & { timeout?: number }) => {
      const { sqlTable } = await import('../../../store/operations.js')
      const result = await sqlTable(query === '-' ? await readAll(process.stdin) : query, options)
      const { columns, rows } = result
      print(options, { json: rows, csv: () => rows, columns, text: () => describe(result) })
    })
  withExamples(
    command,
    'sql "select run, year, assets, equity from balance_sheets"',
    'sql - --csv < query.sql',
  ).addHelpText(
    'after',
    '\nTables: runs, events, cohorts, onboardings, balance_sheets, cohort_years,\n' +
      'valuations, experience_updates, reserve_updates, defaults, transfers,\n' +
      'transfer_flows and more; docs/sql.md has them all.',
  )
}
