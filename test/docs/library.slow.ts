import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { scratchFolder } from '../support/cli.js'
import { freshServer } from '../support/databases.js'
import { blocksOf, linesMissing, PAGES } from './pages.js'

const folder = scratchFolder()

/** Other TypeScript in the manual is a fragment of the source, and not a program. */
const programs = PAGES.flatMap((page) => blocksOf(page, 'ts').map((block) => ({ page, ...block }))).filter(({ code }) =>
  code.includes("from 'cliquet'"),
)

test("the manual's programs compile against the built package, and the library page's run", async () => {
  const env = { ...process.env, CLIQUET_DB: await freshServer() }
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, env, encoding: 'utf8' })
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(PACKAGE_ROOT, join(folder, 'node_modules/cliquet'), 'junction')
  for (const [index, { code }] of programs.entries()) writeFileSync(join(folder, `${index}.mts`), code)
  const compilerOptions = {
    strict: true,
    noUncheckedIndexedAccess: true,
    module: 'NodeNext',
    target: 'ES2023',
    types: [],
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.mts'] }))
  expect(node(join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc'))).toMatchObject({ stdout: '', status: 0 })

  const own = [...programs.entries()].filter(([, { page }]) => page === 'docs/library.md')
  expect(own.length).toBeGreaterThan(3)
  for (const [index, { code, output = '' }] of own) {
    const { status, stdout, stderr } = node(`${index}.mjs`)
    expect({ status, stderr, missing: linesMissing(output, stdout) }, code).toEqual({
      status: 0,
      stderr: '',
      missing: [],
    })
    expect(stdout, code).toMatch(/\d/)
    expect(stdout, code).not.toMatch(/undefined|NaN/)
  }
})
