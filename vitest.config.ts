import { defineConfig } from 'vitest/config'
import { NODE_FLAGS } from './test/support/engine.js'

export const settings = {
  // Generous, because a timeout here guards against hangs and says nothing about speed.
  testTimeout: 240_000,
  hookTimeout: 240_000,
  execArgv: NODE_FLAGS,
  restoreMocks: true,
  unstubEnvs: true,
}

/** For a whole run. Among a project's settings, `maxWorkers` would overrule the command line. */
export const wholeRun = {
  globalSetup: ['test/support/database-setup.ts'],
  maxWorkers: 2,
  // The databases of a run are tens of thousands of files to delete.
  teardownTimeout: 120_000,
}

// Files share their modules, which spares loading them for each. One that calls `vi.mock` cannot.
const MOCKING = ['test/store/later-build.test.ts', 'test/ensemble/run-ensemble.test.ts']

export default defineConfig({
  test: {
    ...wholeRun,
    projects: [
      { test: { ...settings, name: 'isolated', include: MOCKING } },
      { test: { ...settings, name: 'all', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
    ],
  },
})
