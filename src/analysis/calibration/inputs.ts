import { basename } from 'node:path'
import { InputError, type Problem } from '../../common/errors.js'
import type { Reading } from '../../files/reading.js'
import type { FileReading } from '../../scenario/inline/input-file.js'

export interface CalibrationOptions {
  /** A workbook's sheet, by name or by number from 1. */
  sheet?: string | number | undefined
  onWarning?: ((warning: Problem) => void) | undefined
}

export interface Calibration {
  /** What each file was taken for. */
  files: FileReading[]
  warnings: Problem[]
}

const flagOf = (key: string, prefix: string): string => `--${prefix}${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`

/** The readers ask for a scenario's keys, such as `unit: percent`. Here the user has flags in their place. */
function withFlags({ field, message, ...place }: Problem, prefix: string): Problem {
  const picks = (_: string, pairs: string): string =>
    pairs
      .replace(
        /(?:^|, )("[^"]*"|[^:]+): ("[^"]*"|[^,]+)/g,
        (_pair, key, value) => ` --${prefix}where "${`${key}=${value}`.replaceAll('"', '')}"`,
      )
      .trim()
  const flagged = message
    .replace(/`where: \{(.*?)\}`/, picks)
    .replace(
      /`([a-zA-Z]+)(?:: ([\w.-]+))?`/g,
      (_, key: string, value = 'true') => flagOf(key, prefix) + (value === 'true' ? '' : ` ${value}`),
    )
  return {
    ...place,
    message:
      field === undefined || field === 'file' ? flagged : `${flagged} (${flagOf(field.replace(/\..*/s, ''), prefix)})`,
  }
}

/** Gathers what a calibration read and what it warns of. */
export class Inputs implements Calibration {
  readonly files: FileReading[] = []
  readonly warnings: Problem[] = []

  constructor(private readonly options: CalibrationOptions) {}

  warn(warning: Problem): void {
    this.warnings.push(warning)
    this.options.onWarning?.(warning)
  }

  /** `prefix` begins the names of this file's flags. */
  async read<Data>(field: string, file: string, reading: Promise<Reading<Data>>, prefix = ''): Promise<Data> {
    const { data, sha256, format, details, warnings } = await reading.catch((error) => {
      throw error instanceof InputError ? new InputError(error.problems.map((each) => withFlags(each, prefix))) : error
    })
    const shown = Object.entries(details).flatMap(([label, value]) => (value ? [{ label, value }] : []))
    this.files.push({ field, file: basename(file), sha256, format, details: shown })
    for (const warning of warnings) this.warn(withFlags(warning, prefix))
    return data
  }
}

/** A program may pass what the command line would have refused. */
export function checkWord(field: string, value: string | undefined, words: readonly string[]): void {
  if (value === undefined || words.includes(value)) return
  throw new InputError({ field, message: `must be ${words.join(' or ')}, not "${value}"` })
}

export function checkRange(field: string, value: number | undefined, { min, max }: { min: number; max: number }): void {
  if (value === undefined || (value >= min && value <= max)) return
  throw new InputError({ field, message: `must be a number from ${min} to ${max}, not ${value}` })
}

/** A scenario needs a stock volatility, even where the data say nothing of one. */
export const ASSUMED_STOCKS = { volatility: 0.2 }
