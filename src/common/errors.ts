import { hidePasswords } from './passwords.js'

/** One mistake in what the user gave us, with as much of its place as is known. */
export interface Problem {
  file?: string
  sheet?: string
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  line?: number
  column?: string
  /** A scenario field or a command-line option, such as `cohorts.0.guarantee`. */
  field?: string
  message: string
}

export function describeProblem({ file, sheet, line, column, field, message }: Problem): string {
  const source = sheet === undefined && file !== undefined && line !== undefined ? `${file}:${line}` : file
  const cell = [
    source,
    sheet === undefined ? undefined : `sheet "${sheet}"`,
    line === undefined || source !== file ? undefined : `row ${line}`,
    column === undefined ? undefined : `column "${column}"`,
  ]
  return [cell.filter(Boolean).join(', '), field, message].filter(Boolean).join(': ')
}

function withoutPasswords(problem: Problem): Problem {
  const parts = Object.entries(problem).map(([key, part]) => [
    key,
    typeof part === 'string' ? hidePasswords(part) : part,
  ])
  return Object.fromEntries(parts)
}

/** The user's input is wrong and nothing was changed. The command exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError'
  readonly problems: readonly Problem[]

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : 'message' in problems ? [problems] : problems
    const shown = list.map(withoutPasswords)
    super(shown.map(describeProblem).join('\n'))
    this.problems = shown
  }
}

/** The input was fine, but the work failed for a reason that one line explains. The command exits with status 1. */
export class OperationError extends Error {
  override readonly name = 'OperationError'

  constructor(message?: string, options?: ErrorOptions) {
    super(message && hidePasswords(message), options)
  }
}
