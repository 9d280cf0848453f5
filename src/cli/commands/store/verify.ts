import type { Command } from 'commander'
import { formatCount, plainText, plural } from '../../../common/format.js'
import { sumBy } from '../../../common/numbers.js'
import type { RunVerdict, VerifyResult } from '../../../store/operations.js'
import { csvOption, type DbOptions, dbOption, jsonOption, notEmpty, withExamples } from '../../options.js'
import { type Blocks, note, type OutputOptions, paragraph, print } from '../../output.js'
import { withProgress } from '../../progress.js'
import { commandLine, nextCommands } from '../../suggest.js'
import { table } from '../../table.js'

type Options = DbOptions & OutputOptions & { head?: string }

const LISTED = 20

function describeSound(runs: RunVerdict[], { head }: Options): Blocks {
  if (runs.length === 0) return ['The store has no runs.']
  const events = sumBy(runs, (verdict) => verdict.events)
  const kept =
    head === undefined
      ? ''
      : runs.length > 1 && runs.some(({ headHash }) => headHash !== head.trim().toLowerCase())
        ? ' Together they give the hash that was kept.'
        : ' The log ends on the given hash.'
  return [
    runs.length <= LISTED &&
      table(runs, [
        { heading: 'Run', cell: ({ run }) => run, align: 'left' },
        { heading: 'Events', cell: (verdict) => formatCount(verdict.events) },
        { heading: 'Head hash', cell: ({ headHash }) => headHash ?? '', align: 'left' },
      ]),
    paragraph(
      `Verified ${plural(runs.length, 'run')} of ${plural(events, 'event')}: the hash chain holds, every year ` +
        `balances, and the tables match the events.${kept}`,
    ),
  ]
}

function describeFaults(faulty: RunVerdict[], options: Options): Blocks {
  const lines = faulty.slice(0, LISTED).map(({ run, fault }) => plainText(`${run}: ${fault?.message}`))
  const mendable = faulty.filter(({ fault }) => fault?.check === 'projection')
  const damaged = faulty.some(({ fault }) => fault?.check !== 'projection' && fault?.check !== 'head')
  // One damaged log stops a rebuild of all runs, so the sound one is then named.
  const named = mendable.filter(({ events }) => events > 0 && (damaged || mendable.length === 1))[0]?.run
  const rebuild = commandLine(named === undefined ? ['rebuild'] : ['rebuild', named], options)
  return [
    [...lines, ...(faulty.length > LISTED ? [`… and ${faulty.length - LISTED} more; --csv lists all.`] : [])].join(
      '\n',
    ),
    damaged &&
      paragraph('A damaged log or ensemble cannot be mended. Remove it, then import an archive of it or run it again.'),
    mendable.length > 0 && nextCommands([['Derive the tables afresh from the events', rebuild]]),
  ]
}

function csvRows({ runs }: VerifyResult): Record<string, unknown>[] {
  return runs.map(({ fault, ...verdict }) => ({ ...verdict, ok: fault === null, ...fault }))
}

export function register(program: Command): void {
  const command = program
    .command('verify')
    .description("check the hash chain, each year's balance sheet, and the tables against the events")
    .argument('[run]', 'a run or an ensemble (default: all runs)')
    .option('--head <hash>', 'a head hash kept elsewhere, which catches a rewritten or shortened log', notEmpty)
    .addOption(dbOption())
    .addOption(jsonOption())
    .addOption(csvOption('one row for each run'))
    .action(async (run: string | undefined, options: Options) => {
      const { verify } = await import('../../../store/operations.js')
      const result = await withProgress(({ onProgress }) => verify(run, { ...options, onProgress }))
      const faulty = result.runs.filter(({ fault }) => fault !== null)
      print(options, {
        json: result,
        csv: () => csvRows(result),
        columns: ['run', 'events', 'headHash', 'ok', 'check', 'seq', 'year', 'message'],
        text: () => (result.ok ? describeSound(result.runs, options) : describeFaults(faulty, options)),
      })
      if (result.ok) return
      note(`error: ${formatCount(faulty.length)} of ${plural(result.runs.length, 'run')} failed verification`)
      process.exitCode = 1
    })
  withExamples(command, 'verify', 'verify portfolio --head HASH')
}
