import { writeFileSync } from 'node:fs'
import { Socket } from 'node:net'
import type { Writable } from 'node:stream'
import { CommanderError } from 'commander'
import { describeProblem, InputError, OperationError } from '../common/errors.js'
import { lacksAddressSpace, reasonOf } from '../common/system-errors.js'
import { note } from './output.js'
import { withoutPassword } from './suggest.js'

const FAILED = 1
const BAD_INPUT = 2

/** Says on standard error what went wrong, and gives the exit status. Only a fault of our own gets a stack trace. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT
  if (error instanceof InputError) {
    for (const problem of error.problems) note(`error: ${describeProblem(problem)}`)
    return BAD_INPUT
  }
  if (error instanceof OperationError || (error instanceof Error && 'syscall' in error)) {
    note(`error: ${error.message}`)
    return FAILED
  }
  if (lacksAddressSpace(error)) {
    note(`error: ${reasonOf(error)}`)
    return FAILED
  }
  note('error: this is a fault in cliquet itself. Please report it, with the command and these lines:')
  for (const line of String(error instanceof Error ? error.stack : error).split('\n')) note(line)
  return FAILED
}

/** Node writes to a file once, and takes no notice if only a part went in. */
function writeInFull(stream: Writable): void {
  stream._write = (chunk, _, done) => {
    try {
      writeFileSync(process.stdout.fd, chunk)
    } catch (error) {
      return done(error as Error)
    }
    done()
  }
}

/** Output is whole or the command fails. But a reader that has seen enough, such as `head`, may close the pipe. */
export function watchOutput(): void {
  if (!((process.stdout as Writable) instanceof Socket)) writeInFull(process.stdout)
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      process.exitCode = reportFailure(new OperationError(`cannot write the output: ${reasonOf(error)}`))
  })
  // With standard error gone there is nowhere left to complain, and the work can still finish.
  process.stderr.on('error', () => {})
}

/** Commander quotes what was typed, which may be a URL with its password. */
export function reportUsage(message: string): void {
  for (const line of message.trimEnd().split('\n')) note(line.replace(/[a-z]+:\/\/.*[^']/i, withoutPassword))
}

/** Such as Node's own, when a library touches `fetch` under a limit on address space. */
export function watchStrayErrors(): void {
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)))
}
