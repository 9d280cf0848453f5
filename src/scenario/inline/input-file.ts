/** A file that a scenario was built from. It is recorded with the run. */
export interface InputFile {
  /** The scenario field that names it, such as `mortality.table`. */
  field: string
  /** The file's own name, without its folder: where it lay must not change the head hash. */
  file: string
  sha256: string
  /** On a curve's file: the keys with which the curves of later year ends are read. */
  curveKeys?: Record<string, unknown> | undefined
  /** On a mortality table's file: the label of a last age that stands for all older ones, such as 85+. */
  openAge?: string | undefined
  /** On a history's file: its rate for the year before `start`, which the scenario does not hold. */
  rateBefore?: { rate: number; term: number } | undefined
  /** What was said of the file when it was read. */
  warnings?: string[] | undefined
}

/** What a file was taken for, as `check` shows it. */
export interface FileReading extends InputFile {
  format: string
  /** Sheet, column, unit, compounding, range and a few values, as they apply. */
  details: { label: string; value: string }[]
}

/** What tells one file from another. Runs of earlier releases record no more than this. */
export function identify(files: readonly InputFile[] = []): InputFile[] {
  return files.map(({ field, file, sha256 }) => ({ field, file, sha256 }))
}
