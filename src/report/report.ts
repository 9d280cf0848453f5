import { resolve } from 'node:path'
import { InputError } from '../common/errors.js'
import type { GroupingOptions } from '../common/generations.js'
import { type FileKind, writeWhole } from '../common/whole-files.js'
import { type StoreOptions, withStore } from '../store/open.js'
import { ownFileName } from './output-file.js'

export interface ReportOptions extends StoreOptions {
  /** The file to write, which replaces only a web page. By default it is named after the run, in the current folder. */
  output?: string | undefined
  /** A second run or ensemble, to set beside the first. */
  against?: string | undefined
  /** Further ensembles, to rank them all. It needs `against`. */
  alsoAgainst?: readonly string[] | undefined
  /** By default `auto`, which groups a book of more than 40 cohorts. */
  by?: GroupingOptions['by']
}

export interface ReportResult {
  run: string
  against: string | null
  /** An absolute path. */
  file: string
  bytes: number
}

const PAGE: FileKind = {
  name: 'a web page',
  matches: (start, file) => /\.html?$/i.test(file) || /^\s*<(!doctype )?html/i.test(start),
}

/** Writes one self-contained HTML page about a run or an ensemble. */
export async function report(run: string, options: ReportOptions = {}): Promise<ReportResult> {
  const [{ htmlOf }, { readPage }] = await Promise.all([import('./document.js'), import('./read-page.js')])
  const { against, alsoAgainst = [] } = options
  if (against === undefined && alsoAgainst.length > 0) {
    throw new InputError('a report has one subject; name the others after --against, as in: report A --against B C')
  }
  const others = against === undefined ? [] : [against, ...alsoAgainst]
  const [page, output] = await withStore(options, async (store) => {
    const read = await readPage(store, run, others, options.by)
    if (options.output !== undefined) return [read, options.output] as const
    const stems = await Promise.all([run, ...others.slice(0, 1)].map((name) => ownFileName(store, name)))
    const more = alsoAgainst.length > 0 ? `-and-${alsoAgainst.length}-more` : ''
    return [read, `${stems.join('-against-')}${more}.html`] as const
  })
  const html = htmlOf(page)
  await writeWhole(output, html, PAGE)
  return { run, against: against ?? null, file: resolve(output), bytes: Buffer.byteLength(html) }
}
