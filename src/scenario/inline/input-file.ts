/** A file that a scenario was built from. It is recorded with the run. */
export interface InputFile {
  /** The scenario field that names it, such as `mortality.table`. */
  field: string
  /** The file's own name, without its folder: where it lay must not change the head hash. */
  file: string
  sha256: string
}

/** What a file was taken for, as `check` shows it. */
export interface FileReading extends InputFile {
  format: string
  /** Sheet, column, unit, compounding, range and a few values, as they apply. */
  details: { label: string; value: string }[]
}
