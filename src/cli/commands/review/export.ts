import type { Command } from 'commander'
import { plainText, plural } from '../../../common/format.js'
import type { ExportOptions, ExportResult } from '../../../report/export.js'
import { byOption, dbOption, jsonOption, notEmpty, withExamples } from '../../options.js'
import { type OutputOptions, print, warn } from '../../output.js'
import { untilInterrupted } from '../../progress.js'

function describe({ format, file, rows, headHash }: ExportResult): string {
  const tables = plural(Object.keys(rows).length, 'table')
  const what = {
    xlsx: `a workbook with ${tables} and the scenario`,
    csv: `${tables} as CSV files, and the scenario`,
    jsonl: `an archive of ${plural(rows.events ?? 0, 'event')}, which import reads`,
  }
  return `Wrote ${what[format]}:\n${plainText(file)}\nHead hash: ${headHash}`
}

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('write a run as a workbook, as CSV files, or as an archive for another store')
    .argument('<run>', "the run's name, or an ensemble's for an archive")
    .option(
      '-o, --output <path>',
      'a .xlsx workbook, a folder for CSV files, or a .jsonl archive (default: RUN.xlsx)',
      notEmpty,
    )
    .addOption(byOption('cohort'))
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(async (run: string, options: ExportOptions & OutputOptions) => {
      const { exportRun } = await import('../../../report/export.js')
      const result = await untilInterrupted(() => exportRun(run, options))
      for (const message of result.notes) warn({ message })
      print(options, { json: result, text: () => [describe(result)] })
    })
  withExamples(
    command,
    'export portfolio -o portfolio.xlsx',
    'export portfolio -o tables',
    'export portfolio -o portfolio.jsonl',
  )
}
