// What an analysis starts from: a scenario, or a recorded run at one of its years.

import { statSync } from 'node:fs'
import { InputError, type Problem } from '../common/errors.js'
import type { GroupingOptions } from '../common/generations.js'
import type { Labels } from '../common/labels.js'
import { ENGINE_VERSION } from '../common/package.js'
import { fold } from '../portfolio/evolve.js'
import { openPortfolio } from '../portfolio/opening.js'
import type { Portfolio } from '../portfolio/state.js'
import { loadScenario, type ScenarioOptions, type ScenarioSource } from '../scenario/load.js'
import type { WorkOptions } from '../simulation/results.js'
import type { StoreOptions } from '../store/store.js'

export interface BookOptions extends WorkOptions, StoreOptions, GroupingOptions {
  /** For a run, the year at whose start it is taken. By default the next open one. */
  year?: number | undefined
}

export interface Book {
  /** The run that it comes from, if any. */
  run?: string
  /** Before the year's step 1. */
  opening: Portfolio
  labels: Labels
  warnings: Problem[]
}

/** The book with some changes to its scenario. A run is read once, however often this is called. */
export type BookLoader = (changes: ScenarioOptions) => Promise<Book>

function fromScenario(source: ScenarioSource, year: number | undefined): BookLoader {
  return async (changes) => {
    const { scenario, labels, warnings } = await loadScenario(source, changes)
    if (year !== undefined && year !== scenario.start) {
      const message = `a scenario is valued at its start, ${scenario.start}; for ${year}, run it and give the run's name`
      throw new InputError({ field: '--year', message })
    }
    const opening = fold(undefined, [openPortfolio(scenario, { inputs: [], engineVersion: ENGINE_VERSION })])
    return { opening, labels, warnings }
  }
}

/** A folder is no rival to a run: `export` writes one under the run's name. */
function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory()
  } catch {
    return false
  }
}

/** An existing file wins over a run of the same name, and then the database is not even loaded. */
export async function findBook(source: ScenarioSource, options: BookOptions): Promise<BookLoader> {
  const asScenario = fromScenario(source, options.year)
  if (typeof source !== 'string' || isFile(source)) return asScenario
  const meantAsFile = /\.(ya?ml|json)$/i.test(source)
  if (meantAsFile && options.db === undefined && options.year === undefined) return asScenario
  const books = await (await import('./run-book.js')).booksOfRun(source, options)
  if ('load' in books) return books.load
  const similar = ['.yaml', '.yml', '.json'].map((ending) => source + ending).find(isFile)
  const advice = similar === undefined ? '' : `; did you mean ${similar}?`
  throw new InputError([{ file: source, message: `no such file${advice}` }, ...(meantAsFile ? [] : books.problems)])
}

/** A scenario at its start, or a run at `year`, with `set` and `paths` applied. */
export async function openBook(source: ScenarioSource, options: BookOptions): Promise<Book> {
  const book = await (await findBook(source, options))(options)
  for (const warning of book.warnings) options.onWarning?.(warning)
  return book
}
