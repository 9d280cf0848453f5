import { once } from 'node:events'
import type { Command } from 'commander'
import type { Serving } from '../../../store/serve/serve.js'
import { type DbOptions, dbOption, jsonOption, wholeNumber, withExamples } from '../../options.js'
import { type Blocks, type OutputOptions, paragraph, print } from '../../output.js'
import { untilInterrupted } from '../../progress.js'
import { facts } from '../../table.js'

function describe({ url, host, port, database, user, password, copiedAt }: Omit<Serving, 'close'>): Blocks {
  const time = `${copiedAt.slice(0, 19).replace('T', ' ')} UTC`
  return [
    `${paragraph(`Serving a read-only copy of the store, taken just now at ${time}, to this machine alone:`)}\n${url}`,
    facts(
      [
        ['Host', host],
        ['Port', `${port}`],
        ['Database', database],
        ['User', user],
        ['Password', password],
        ['Encryption', 'off'],
      ],
      '  ',
    ),
    paragraph('What is recorded from now on is not in the copy: start serve again to see it. Ctrl-C stops it.'),
  ]
}

async function action(options: DbOptions & OutputOptions & { port?: number }): Promise<void> {
  const { serve } = await import('../../../store/serve/serve.js')
  const { close, ...serving } = await untilInterrupted(() => serve(options))
  const stopped = Promise.race(['SIGINT', 'SIGTERM'].map((name) => once(process, name)))
  print(options, { json: serving, text: () => describe(serving) })
  await stopped
  await close()
}

export function register(program: Command): void {
  const command = program
    .command('serve')
    .summary('let psql, DBeaver, pandas or Power BI read the embedded store')
    .description(
      "Serve a read-only copy of the embedded store over PostgreSQL's protocol, until Ctrl-C. Only this machine " +
        'can connect, with the password that is printed. No client can alter the record or hold up a run.',
    )
    .option(
      '--port <n>',
      'the port to listen on (default: 5433, or any free one if that is taken)',
      wholeNumber(0, 65_535),
    )
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(action)
  withExamples(command, 'serve', 'serve --port 6000')
}
