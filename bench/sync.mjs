// Measures what syncing costs the embedded store, after `npm run build`:
//
//   node bench/sync.mjs [--histories 8]
//
// Each command creates a store in the temporary folder, which must be on a real disk. Every thread notes how long it
// waits for a sync. On a busy machine that wait includes the wait for the disk and for a core.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'

const { histories } = parseArgs({ options: { histories: { type: 'string', default: '8' } } }).values

const STOPWATCH = `
const fs = require('node:fs')
const { fsync, fsyncSync } = fs
const note = (...figures) => fs.appendFileSync('times', JSON.stringify(figures) + '\\n')
fs.fsyncSync = (fd) => {
  const began = performance.now()
  fsyncSync(fd)
  note('sync', performance.now() - began)
}
// Syncs that overlap count their time once.
let [underWay, began] = [0, 0]
fs.fsync = (fd, done) => {
  if (underWay++ === 0) began = performance.now()
  fsync(fd, (error) => {
    note('sync', --underWay === 0 ? performance.now() - began : 0)
    done(error)
  })
}
require('node:module').syncBuiltinESMExports()
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => note('end', performance.now(), (process.cpuUsage().user + process.cpuUsage().system) / 1000))
}`

function measure(what, ...words) {
  const cwd = mkdtempSync(join(tmpdir(), 'cliquet-bench-'))
  writeFileSync(join(cwd, 'stopwatch.cjs'), STOPWATCH)
  const env = { ...process.env, CLIQUET_DB: 'store', NODE_OPTIONS: '--require ./stopwatch.cjs' }
  execFileSync(process.execPath, words, { cwd, env, stdio: 'pipe' })
  const notes = readFileSync(join(cwd, 'times'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  rmSync(cwd, { recursive: true })
  const syncs = notes.filter(([kind]) => kind === 'sync')
  const [[, wall, processor], waited] = [
    notes.find(([kind]) => kind === 'end'),
    syncs.reduce((sum, [, time]) => sum + time, 0),
  ]
  const seconds = (time) => `${(time / 1000).toFixed(2)} s`
  const share = (100 * waited) / wall
  console.log(
    `${what}: ${syncs.length} syncs in ${seconds(waited)}; wall ${seconds(wall)}, processor ${seconds(processor)}; ${share.toFixed(1)}% of the wall time`,
  )
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`)
measure('npm start', resolve('scripts/start.mjs'))
measure(
  `${histories} histories`,
  resolve('dist/src/cli/main.js'),
  'run',
  resolve('examples/portfolio.yaml'),
  '--histories',
  histories,
)
