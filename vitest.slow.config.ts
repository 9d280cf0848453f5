import { defineConfig } from 'vitest/config'
import { settings, wholeRun } from './vitest.config.js'

// Tests that are slow by nature: kills, many processes and full-size examples. `.ci/run` runs them, and `npm test` does not.
export default defineConfig({ test: { ...settings, ...wholeRun, include: ['test/**/*.slow.ts'] } })
