import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../src/common/package.js'

test("the built package's declarations keep all that was released", () => {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc')
  const args = [tsc, '--project', 'test/contract', '--pretty', 'false', '--listFiles']
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: PACKAGE_ROOT, encoding: 'utf8' })
  expect(stdout.split('\n').filter((line) => line.includes('error TS'))).toEqual([])
  expect(status).toBe(0)
  for (const file of ['dist/src/index.d.ts', 'released/types-0.1.0.ts']) expect(stdout).toContain(file)
})
