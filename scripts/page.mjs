// Bundles the code that runs in a report's page.
import { build } from 'esbuild'

// Plot is in the page already, with its licence. Any other package would come in without one, so it is refused.
const plotAlone = {
  name: 'plot-alone',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined
      if (path === '@observablehq/plot') return { path, namespace: 'global' }
      return { errors: [{ text: `a page does not have ${path}` }] }
    })
    bundler.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents: 'module.exports = globalThis.Plot' }))
  },
}

/** A module and all that it imports, as the text of one script. */
export async function bundlePage(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: 'iife',
    target: 'es2023',
    charset: 'utf8',
    write: false,
    logLevel: 'silent',
    plugins: [plotAlone],
  })
  return outputFiles[0].text
}
