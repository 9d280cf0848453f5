import { basename, isAbsolute, join } from 'node:path'
import type { z } from 'zod'
import { describeProblem, InputError, type Problem } from '../../common/errors.js'
import type { Reading } from '../../files/reading.js'
import { draftOf, type Path, type Remark } from '../draft.js'
import type { FileReading } from './input-file.js'

type Place = Omit<Problem, 'message'>

/** Where a value came from, given its path below the field that names the file. */
type Tracer = (below: Path) => Place | undefined

/** What is gathered while one document's files are read. */
export class Inlining {
  readonly readings: FileReading[] = []
  readonly problems: (Remark | Problem)[] = []
  readonly warnings: (Remark | Problem)[] = []
  private readonly tracers: { path: Path; trace: Tracer }[] = []

  constructor(
    private readonly folderOf: (path: Path) => string,
    /** The scenario's first year, unless it is written wrongly. */
    readonly start: number | undefined,
  ) {}

  /** A reference's keys, or undefined once its mistakes have been noted. */
  check<Schema extends z.ZodType>(schema: Schema, value: unknown, path: Path): z.output<Schema> | undefined {
    const problems: Remark[] = []
    const draft = draftOf(schema, value, path, { problems, warnings: [], typed: () => true })
    this.problems.push(...problems)
    return problems.length === 0 ? (draft as z.output<Schema>) : undefined
  }

  /** A scenario that was written on Windows must find its files anywhere. */
  locate(file: string, path: Path): string {
    const portable = file.replaceAll('\\', '/')
    return isAbsolute(portable) ? file : join(this.folderOf([...path, 'file']), portable)
  }

  /** Runs a reader for the reference at `path`, and notes what it found or why it refused. */
  async read<Data>(
    path: Path,
    file: string,
    reader: (file: string) => Promise<Reading<Data>>,
  ): Promise<Data | undefined> {
    const located = this.locate(file, path)
    try {
      const { data, sha256, format, details, warnings } = await reader(located)
      const shown = Object.entries(details).flatMap(([label, value]) => (value ? [{ label, value }] : []))
      this.readings.push({ field: path.join('.'), file: basename(located), sha256, format, details: shown })
      for (const warning of warnings) this.warnings.push(warning)
      return data
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const { field, ...problem } of error.problems) {
        // A wrong `file`, `sheet` or `column` is mended in the scenario, so it is traced to its line there.
        const remark = field && { path: [...path, ...field.split('.')], message: describeProblem(problem) }
        this.problems.push(remark || problem)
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
