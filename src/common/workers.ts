import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { PACKAGE_ROOT } from './package.js'

/**
 * Where a worker's module is, given its path in src/, and how to start it. A thread always runs the build, since it
 * cannot load TypeScript. It takes none of Node's options from the caller, whose `--input-type` would stop it.
 */
export function workerModule(path: string): { url: URL; execArgv: string[] } {
  return { url: pathToFileURL(join(PACKAGE_ROOT, 'dist', 'src', `${path}.js`)), execArgv: [] }
}
