import { basename, isAbsolute, join } from 'node:path'
import type { z } from 'zod'
import { describeProblem, InputError, type Problem } from '../../common/errors.js'
import type { Reading } from '../../files/reading.js'
import { draftOf, type Path, type Remark } from '../draft.js'
import type { CurveKeys } from '../file-references.js'
import type { ScenarioSet } from '../sets/scenario-set.js'
import type { FileReading } from './input-file.js'

type Place = Omit<Problem, 'message'>

/** Where a value came from, given its path below the field that names the file. */
type Tracer = (below: Path) => Place | undefined

/** Keeps a warning with its file's record. It names no folder, because the head hash covers it. */
function keepWarning(reading: FileReading, warning: Problem): void {
  reading.warnings = [...(reading.warnings ?? []), describeProblem({ ...warning, file: reading.file })]
}

/** What is gathered while one document's files are read. */
export class Inlining {
  readonly readings: FileReading[] = []
  readonly problems: (Remark | Problem)[] = []
  readonly warnings: (Remark | Problem)[] = []
  /** By the entry of `cohorts`: the columns of its file that give no key. */
  readonly unusedColumns = new Map<string, string>()
  /** What `history.scenarios` holds. */
  set: ScenarioSet | undefined
  /** `mortality.table`, once it has been read. */
  table: unknown
  private readonly byPath = new Map<string, FileReading>()
  /** Whether the scenario has `bonus`, which changes a cliquet's defaults. */
  hasBonus = false
  private readonly tracers: { path: Path; trace: Tracer }[] = []

  constructor(
    private readonly folderOf: (path: Path) => string,
    /** The scenario's first year, unless it is written wrongly. */
    readonly start: number | undefined,
    /** How the scenario's own curve was read from a file; `unknown` for a run that did not record it. */
    public curveKeys?: CurveKeys | 'unknown' | undefined,
  ) {}

  /** A warning about a file that has been read. */
  warn(warning: Problem): void {
    this.warnings.push(warning)
    const reading = this.readingOf(warning)
    if (reading) keepWarning(reading, warning)
  }

  readingOf({ file = '' }: Place): FileReading | undefined {
    return this.byPath.get(file)
  }

  /** A reference's keys, or undefined once its mistakes have been noted. */
  check<Schema extends z.ZodType>(schema: Schema, value: unknown, path: Path): z.output<Schema> | undefined {
    const problems: Remark[] = []
    const draft = draftOf(schema, value, path, { problems, warnings: [], typed: () => true })
    this.problems.push(...problems)
    return problems.length === 0 ? (draft as z.output<Schema>) : undefined
  }

  /** A scenario that was written on Windows must find its files anywhere. */
  locate(file: string, path: Path, folder = this.folderOf([...path, 'file'])): string {
    const portable = file.replaceAll('\\', '/')
    return isAbsolute(portable) ? file : join(folder, portable)
  }

  /** Runs a reader for the reference at `path`, and notes what it found or why it refused. */
  async read<Data>(
    path: Path,
    file: string,
    reader: (file: string) => Promise<Reading<Data>>,
    /** Where another file names this one: that cell, and the folder to look in. */
    namedIn?: { place: Place; folder: string | undefined },
  ): Promise<Data | undefined> {
    const located = this.locate(file, path, namedIn?.folder)
    try {
      const { data, sha256, format, details, warnings } = await reader(located)
      const shown = Object.entries(details).flatMap(([label, value]) => (value ? [{ label, value }] : []))
      const reading = { field: path.join('.'), file: basename(located), sha256, format, details: shown }
      this.readings.push(reading)
      this.byPath.set(located, reading)
      for (const warning of warnings) this.warn(warning)
      return data
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const { field, ...problem } of error.problems) {
        // A wrong `file`, `sheet` or `column` is mended in the scenario, so it is traced to its line there.
        const remark = field && { path: [...path, ...field.split('.')], message: describeProblem(problem) }
        const advice =
          field && field !== 'file' ? ` (under \`history.curves\`, as in --set history.curves.${field}=…)` : ''
        const inCell = namedIn && { ...namedIn.place, message: `${describeProblem(problem)}${advice}` }
        this.problems.push(inCell ?? (remark || problem))
      }
      return undefined
    }
  }

  trace(path: Path, trace: Tracer): void {
    this.tracers.push({ path, trace })
  }

  origin(path: Path): Place | undefined {
    const tracer = this.tracers.findLast((entry) => entry.path.every((key, index) => `${path[index]}` === `${key}`))
    return tracer?.trace(path.slice(tracer.path.length))
  }
}
