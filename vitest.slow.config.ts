import { defineConfig } from 'vitest/config'
import { globalSetup, maxWorkers, settings } from './vitest.config.js'

// Tests that are slow by nature: kills, many processes and full-size examples. `.ci/run` runs them, and `npm test` does not.
export default defineConfig({ test: { ...settings, maxWorkers, globalSetup, include: ['test/**/*.slow.ts'] } })
