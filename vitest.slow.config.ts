import { defineConfig } from 'vitest/config'
import { globalSetup, settings } from './vitest.config.js'

// Tests that are slow by nature: kills, many processes and full-size examples. `.ci/run` runs them, and `npm test` does not.
export default defineConfig({ test: { ...settings, globalSetup, include: ['test/**/*.slow.ts'] } })
