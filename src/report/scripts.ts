// The scripts of a page: the libraries' published builds, and our own code as the build has bundled it.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { PACKAGE_ROOT } from '../common/package.js'

export const PAGE_BUNDLE: string = join(PACKAGE_ROOT, 'dist', 'page.js')

/** Both packages resolve to a file one folder below their root. Their licence asks for its notice in every copy. */
function library(entry: string, build: string): string {
  const read = (file: string): string => readFileSync(join(dirname(entry), '..', file), 'utf8')
  return `/*\n${read('LICENSE')}*/\n${read(join('dist', build))}`
}

/** In the order in which they must run. d3 is Plot's dependency and not ours, so it is sought from where Plot is. */
export function pageScripts(): string[] {
  const plot = createRequire(import.meta.url).resolve('@observablehq/plot')
  const d3 = createRequire(plot).resolve('d3')
  return [library(d3, 'd3.min.js'), library(plot, 'plot.umd.min.js'), readFileSync(PAGE_BUNDLE, 'utf8')]
}
