import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { bundlePage } from '../../scripts/page.mjs'
import { pageScripts } from '../../src/report/scripts.js'
import { scratchFolder } from '../support/cli.js'

const entry = join(scratchFolder(), 'main.ts')

function bundled(source) {
  writeFileSync(entry, source)
  return bundlePage(entry)
}

test("the page's code uses the Plot that is in the page, and leaves no name behind", async () => {
  const page = { Plot: { dot: () => 'a dot' }, seen: [] }
  runInNewContext(
    await bundled("import * as Plot from '@observablehq/plot'\nvar own = Plot.dot()\nseen.push(own)"),
    page,
  )
  expect(page).toEqual({ Plot: page.Plot, seen: ['a dot'] })
})

test.each(['node:fs', 'zod'])('an import of %s is refused', async (name) => {
  await expect(bundled(`import '${name}'`)).rejects.toThrow(`a page does not have ${name}`)
})

test('each library comes with its licence, and no script can end its element', () => {
  const [d3, plot, own] = pageScripts()
  expect(d3).toMatch(/^\/\*\nCopyright .* Mike Bostock\s+Permission to use/)
  expect(plot).toMatch(/^\/\*\nCopyright .* Observable, Inc\.\s+Permission to use/)
  expect(own).toContain('globalThis.Plot')
  expect(d3 + plot + own).not.toMatch(/<\/script|<!--/i)
})
