import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { settings, wholeRun } from '../../vitest.config.js'

// These need Chromium and LibreOffice, so they run apart from `npm test`.
export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    ...settings,
    ...wholeRun,
    include: ['test/report/*.browser.ts'],
    expect: { poll: { timeout: 30_000 } },
  },
})
