import { Command } from 'commander'
import { ENGINE_VERSION } from '../common/package.js'
import * as calibrate from './commands/analysis/calibrate.js'
import * as check from './commands/analysis/check.js'
import * as init from './commands/analysis/init.js'
import * as martingale from './commands/analysis/martingale.js'
import * as outlook from './commands/analysis/outlook.js'
import * as reproduce from './commands/analysis/reproduce.js'
import * as solvency from './commands/analysis/solvency.js'
import * as value from './commands/analysis/value.js'
import * as audit from './commands/review/audit.js'
import * as diff from './commands/review/diff.js'
import * as exportRun from './commands/review/export.js'
import * as replay from './commands/review/replay.js'
import * as report from './commands/review/report.js'
import * as advance from './commands/simulation/advance.js'
import * as fork from './commands/simulation/fork.js'
import * as run from './commands/simulation/run.js'
import * as worker from './commands/simulation/worker.js'
import * as importRun from './commands/store/import.js'
import * as rebuild from './commands/store/rebuild.js'
import * as remove from './commands/store/remove.js'
import * as runs from './commands/store/runs.js'
import * as serve from './commands/store/serve.js'
import * as sql from './commands/store/sql.js'
import * as verify from './commands/store/verify.js'
import { reportFailure, reportUsage } from './failure.js'
import { commandFirst, withExamples } from './options.js'

/** In the order of the help. Each imports the library inside its action, so that the help comes at once. */
const COMMANDS: { register: (program: Command) => void }[] = [
  init,
  check,
  value,
  outlook,
  solvency,
  calibrate,
  martingale,
  run,
  worker,
  runs,
  replay,
  audit,
  sql,
  serve,
  advance,
  fork,
  diff,
  report,
  exportRun,
  importRun,
  verify,
  rebuild,
  remove,
  reproduce,
]

function newProgram(): Command {
  const program = new Command('cliquet')
    .description('Simulates a with-profits life insurance portfolio year by year, and audits who paid whom.')
    .version(ENGINE_VERSION)
    .configureOutput({ outputError: reportUsage })
    .exitOverride()
  for (const { register } of COMMANDS) register(program)
  withExamples(program, 'init', 'run portfolio.yaml', 'audit portfolio', 'audit --help')
  return program
}

/** Does what a command line asks. A failure is reported, and sets the exit status. */
export async function runCommand(words: string[]): Promise<void> {
  try {
    await newProgram().parseAsync(commandFirst(words), { from: 'user' })
  } catch (error) {
    process.exitCode = reportFailure(error)
  }
}
