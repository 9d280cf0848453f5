import { InputError, OperationError } from '../common/errors.js'
import { type Failure, isDiskFull, reasonOf } from '../common/system-errors.js'

/** There is nothing to read at a location, and nothing was created there. */
export class NoStoreError extends InputError {
  constructor(location: string) {
    super(`there is no store at ${location}; "cliquet run SCENARIO" creates one, and --db names another`)
  }
}

export const NEEDS_UTF8 = "cliquet needs UTF-8: create database NAME encoding 'UTF8' locale 'C' template template0"

const READ_ONLY = '25006'
const NOT_PERMITTED = '42501'

export function lacksRights(error: unknown): boolean {
  return [READ_ONLY, NOT_PERMITTED].includes((error as Failure | undefined)?.code ?? '')
}

/** By SQLSTATE. */
const ADVICE: Record<string, string> = {
  '42P07': 'Give cliquet a database of its own',
  '22P05': NEEDS_UTF8,
  '55P03': 'Another session keeps a transaction open on the store; end it and try again',
  [NOT_PERMITTED]:
    'Connect as the role that owns the database, or have it grant what is missing: a new store needs CREATE on the ' +
    'database and on the schema public, and writing needs ALL on its tables',
}

/** Whether the connection is of no more use. A server may translate the severity, but not the code. */
export function isFatal(error: unknown): boolean {
  const { severity, code = '' } = error as Failure
  return severity === undefined || severity === 'FATAL' || severity === 'PANIC' || /^(080|57P)/.test(code)
}

/** One plain line for whatever went wrong between us and the database. */
export function explainFailure(
  error: unknown,
  { location, url }: { location: string; url: string | undefined },
  stage: 'connecting' | 'working',
): Error {
  if (error instanceof OperationError || error instanceof InputError) return error
  const reason = reasonOf(error)
  const failed = (message: string): Error => new OperationError(message, { cause: error })
  const kept = 'Only whole years were recorded, and the same command resumes'
  if (isDiskFull(error)) return failed(`the disk that holds ${location} is full. ${kept} once there is room`)
  if (stage === 'connecting') {
    return failed(`cannot ${url === undefined ? 'open the store' : 'connect to'} ${location}: ${reason}`)
  }
  const { code = '' } = error as Failure
  if (code === READ_ONLY) {
    return failed(
      `this role may only read ${location}, or the server is a standby. To write, connect as the role that created the store`,
    )
  }
  if (!isFatal(error))
    return failed([`the database at ${location} refused: ${reason}`, ADVICE[code] ?? []].flat().join('. '))
  const what = url === undefined ? `the store ${location} stopped` : `lost the connection to ${location}`
  return failed(`${what} (${reason}). ${kept}`)
}
