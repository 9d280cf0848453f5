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

export const globalSetup = ['test/support/database-setup.ts']

// Not among a project's settings, where it would overrule `--maxWorkers`.
export const maxWorkers = 2

// Files share their modules, which spares loading them for each. One that calls `vi.mock` cannot.
const MOCKING = ['test/store/later-build.test.ts', 'test/ensemble/run-ensemble.test.ts']

export default defineConfig({
  test: {
    globalSetup,
    maxWorkers,
    projects: [
      { test: { ...settings, name: 'isolated', include: MOCKING } },
      { test: { ...settings, name: 'all', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
    ],
  },
})
