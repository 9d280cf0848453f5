// Global setup. It only makes a scratch folder: the first test that needs a database prepares it there for all.
import { chmodSync, mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { dropTestDatabases, stopServer } from './server.js'

export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), 'cliquet-test-'))
  // Under root the server runs as another user, who must be able to reach its folder.
  chmodSync(scratch, 0o711)
  process.env.CLIQUET_TEST_SCRATCH = scratch
  return async () => {
    await dropTestDatabases(scratch)
    stopServer(scratch)
    await rm(scratch, { recursive: true, force: true })
  }
}
