// Bundles the code that runs in a report's page.
import { join } from 'node:path'
import { build } from 'esbuild'

// Plot is in the page already, with its licence. Any other package would come in without one, so it stays outside.
const plotAlone = {
  name: 'plot-alone',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined
      if (path === '@observablehq/plot') return { path, namespace: 'global' }
      return { path, external: true }
    })
    bundler.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents: 'module.exports = globalThis.Plot' }))
  },
}

// A module of which the page uses nothing is left out, and with it the packages that it imports.
const onlyWhatIsUsed = {
  name: 'only-what-is-used',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/\.js$/, '.ts')),
      sideEffects: false,
    }))
  },
}

/** A module and all that it imports, as the text of one script. */
export async function bundlePage(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    format: 'iife',
    target: 'es2023',
    charset: 'utf8',
    write: false,
    logLevel: 'silent',
    metafile: true,
    plugins: [plotAlone, onlyWhatIsUsed],
  })
  const [needed] = Object.values(metafile.outputs).flatMap(({ imports }) => imports)
  if (needed) throw new Error(`a page does not have ${needed.path}`)
  return outputFiles[0].text
}
