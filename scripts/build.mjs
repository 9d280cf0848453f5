// Builds dist/: the kernel, the TypeScript, its data files, the report's script, the JSON Schema and a blank store.
import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { buildKernel } from './kernel.mjs'
import { writeKernelLayout } from './kernel-layout.mjs'
import { bundlePage } from './page.mjs'

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc')

// The blank store takes seconds to make and is named after the database's version, so a rebuild keeps it.
const built = existsSync('dist') ? readdirSync('dist', { recursive: true }).map((name) => join('dist', name)) : []
const blank = built
  .filter((path) => basename(path).startsWith('blank-'))
  .map((path) => [basename(path), readFileSync(path)])
rmSync('dist', { recursive: true, force: true })
const { status } = spawnSync(process.execPath, [tsc], { stdio: 'inherit' })
if (status !== 0) process.exit(status ?? 1)
writeKernelLayout('src/valuation/kernel/layout.ts', await import('../dist/src/valuation/job/layout.js'))
await buildKernel('src/valuation/kernel.wasm')

const isData = (path) => (statSync(path).isDirectory() ? !path.endsWith('kernel') : !path.endsWith('.ts'))
cpSync('src', 'dist/src', { recursive: true, filter: isData })
chmodSync('dist/src/cli/main.js', 0o755)

const { PAGE_BUNDLE } = await import('../dist/src/report/scripts.js')
writeFileSync(PAGE_BUNDLE, await bundlePage('src/report/page/main.ts'))

const { scenarioJsonSchema } = await import('../dist/src/scenario/json-schema.js')
writeFileSync('dist/scenario.schema.json', `${JSON.stringify(scenarioJsonSchema(), null, 1)}\n`)

const { BLANK_CLUSTER, writeBlankCluster } = await import('../dist/src/store/embedded/cluster.js')
const kept = new Map(blank).get(basename(BLANK_CLUSTER.pathname))
if (kept) writeFileSync(BLANK_CLUSTER, kept)
else await writeBlankCluster()
