// Ensembles in docs/performance.md, after `npm run build`: node bench/ensemble.mjs [thousand] [workers] [size]
// It starts a throwaway PostgreSQL server, and exits 1 if a target is missed. The machine should be idle.
import { spawn } from 'node:child_process'
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { tsImport } from 'tsx/esm/api'
import { auditEnsemble, outlook, runEnsemble } from '../dist/src/index.js'
import { recordHistory } from '../dist/src/store/ensembles/histories.js'
import { openPresence } from '../dist/src/store/ensembles/presence.js'
import { findEnsemble, selectDefinition } from '../dist/src/store/ensembles/registry.js'
import { withStore } from '../dist/src/store/open.js'
import { PROJECTION_NAMES } from '../dist/src/store/tables.js'

const { onServer, startServer, stopServer } = await tsImport('../test/support/server.ts', import.meta.url)

const COMMAND = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url))
const EXAMPLE = fileURLToPath(new URL('../examples/portfolio.yaml', import.meta.url))

const market = {
  rates: { model: 'vasicek', initial: 0.03, mean: 0.0448, speed: 0.246, volatility: 0.0189, riskPrice: -0.272 },
  stocks: { volatility: 0.2, correlation: -0.1, drift: 0.08 },
}
const CLOSED = {
  start: 2025,
  market,
  fund: { stocks: 0.2, bonds: 0.7, equity: 30 },
  cohorts: [{ term: 10, premium: 100, guarantee: 0.015, participation: 0.8 }],
  valuation: { paths: 256 },
}
const RECURSIVE = {
  start: 2025,
  market,
  fund: { stocks: 0.17, bonds: 0.7, equity: 1000 },
  cohorts: [{ joins: '2025..2030', term: 12, premium: 100, guarantee: 'fair', participation: 0.9 }],
  valuation: { paths: 16384 },
}

const scratch = mkdtempSync(join(tmpdir(), 'cliquet-bench-'))
// Under root the server runs as another user, who must be able to reach its folder.
chmodSync(scratch, 0o711)
const children = []
let server

const show = (label, text) => console.log(`  ${label.padEnd(44)}${text}`)
const percent = (share) => `${(100 * share).toFixed(2)}%`

function target(label, text, met) {
  show(label, `${text}${met ? '' : '  MISSED'}`)
  if (!met) process.exitCode = 1
}

async function timed(work) {
  const [began, cpu] = [performance.now(), process.cpuUsage()]
  await work()
  const { user, system } = process.cpuUsage(cpu)
  return { seconds: (performance.now() - began) / 1000, cpuSeconds: (user + system) / 1e6 }
}

/** Starts the command, which on exit adds its own peak memory and CPU time to standard error. */
function start(...words) {
  const probe = `import { isMainThread } from 'node:worker_threads'
    if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`
  const child = spawn(process.execPath, [
    '--import',
    `data:text/javascript,${encodeURIComponent(probe)}`,
    COMMAND,
    ...words,
  ])
  children.push(child)
  const started = { child, log: '' }
  child.stdout.resume()
  child.stderr.on('data', (text) => {
    started.log += text
  })
  started.finished = new Promise((resolve) => child.on('close', resolve)).then((status) => {
    if (status !== 0) throw new Error(`cliquet ${words[0]} exited ${status}: ${started.log}`)
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(started.log.trim().split('\n').at(-1))
    return { megabytes: (maxRSS * 1024) / 1e6, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 }
  })
  return started
}

async function newDatabase(name) {
  server ??= await startServer(scratch)
  await onServer(server, `create database ${name}`)
  return server.replace(/postgres$/, name)
}

async function thousand() {
  console.log('A closed book of 10 years, on the embedded store with all cores')
  const file = join(scratch, 'closed.json')
  writeFileSync(file, JSON.stringify(CLOSED))
  const peaks = []
  for (const histories of [100, 1000]) {
    const db = join(scratch, `store-${histories}`)
    // Made beforehand, because the memory that creating it takes would hide any growth.
    await withStore({ db }, (store) => store.database(), { create: true })
    const { seconds } = await timed(async () => {
      peaks.push((await start('run', file, '--histories', `${histories}`, '--db', db).finished).megabytes)
    })
    show(`${histories} histories`, `${seconds.toFixed(1)} s, peak memory ${peaks.at(-1).toFixed(0)} MB`)
  }
  target('Ratio of peak memory (at most 1.5)', (peaks[1] / peaks[0]).toFixed(2), peaks[1] <= 1.5 * peaks[0])
  const { value: seen, of } = (await auditEnsemble('closed', { db: join(scratch, 'store-1000') })).defaultFrequency
  const { value, se } = (await outlook(CLOSED, { paths: 2 ** 18 })).defaultProbability
  const gap = Math.abs(seen - value) / Math.sqrt((value * (1 - value)) / of + se ** 2)
  show('Default frequency, and outlook', `${percent(seen)}, and ${percent(value)} ± ${percent(se)}`)
  target('Standard errors apart (at most 4)', gap.toFixed(2), gap <= 4)
}

async function drain(store, scenario, histories, crew) {
  const name = 'timed'
  await runEnsemble(scenario, { db: store, name, histories, detach: true })
  while ((await findEnsemble(store, name)).status === 'incomplete') {
    await Promise.race([setTimeout(100), ...crew.map(({ finished }) => finished)])
  }
}

async function speedUp(label, scenario, histories) {
  console.log(`${histories} histories of ${label} on a server, from queueing to the last one recorded`)
  const times = []
  for (const count of [1, 2]) {
    const db = await newDatabase(`workers_${count}_${histories}`)
    const crew = Array.from({ length: count }, () => start('worker', '--threads', '1', '--db', db))
    while (!crew.every(({ log }) => log.includes('takes histories'))) {
      await Promise.race([setTimeout(50), ...crew.map(({ finished }) => finished)])
    }
    const { seconds } = await withStore({ db }, (store) => timed(() => drain(store, scenario, histories, crew)))
    for (const { child } of crew) child.kill('SIGTERM')
    const used = await Promise.all(crew.map(({ finished }) => finished))
    const cpu = used.reduce((total, { cpuSeconds }) => total + cpuSeconds, 0)
    show(`One-thread workers: ${count}`, `${seconds.toFixed(1)} s (${cpu.toFixed(1)} CPU s with their start)`)
    times.push(seconds)
  }
  target('Speed-up (at least 1.6)', (times[0] / times[1]).toFixed(2), times[0] >= 1.6 * times[1])
}

// A minute's work or more: in its first seconds a lone worker also uses the other core, to compile its code.
async function workers() {
  await speedUp('examples/portfolio.yaml', EXAMPLE, 48)
  await speedUp('six fair cohorts', RECURSIVE, 300)
}

const TABLES = ['runs', 'events', ...PROJECTION_NAMES]

async function footprint(db) {
  const total = (figure) => TABLES.map(figure).join(' + ')
  const [row] = await onServer(
    db,
    `select ${total((table) => `(select count(*) from ${table})`)} as rows, (select count(*) from events) as events,
       (select count(*) from transfers) as transfers, pg_current_wal_insert_lsn() - '0/0' as wal,
       ${total((table) => `pg_total_relation_size('${table}')`)} as bytes`,
  )
  return Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value)]))
}

/** Writes histories that were already played again and again, to time the store alone. */
/** An audit refuses a history whose seed is not that of its number. */
function renumbered([opening, ...later], history) {
  const { scenario } = opening.data
  const seed = scenario.seed.replace(/\d+$/, history)
  return [{ ...opening, data: { ...opening.data, scenario: { ...scenario, seed } } }, ...later]
}

async function storeCopies(store, played, copies) {
  const { db } = await store.database()
  const definition = await selectDefinition(db, 'copies')
  const { seconds, cpuSeconds } = await timed(async () => {
    for (let copy = 1; copy <= copies; copy++)
      await recordHistory(db, definition, copy, renumbered(played[copy % played.length], copy))
  })
  return { milliseconds: (1000 * seconds) / copies, own: (1000 * cpuSeconds) / copies }
}

async function size() {
  const [histories, copies, jobs] = [4, 60, 100_000]
  console.log('One history of examples/portfolio.yaml, on a server')
  const first = await newDatabase('played')
  const used = await start('run', EXAMPLE, '--histories', `${histories}`, '--threads', '2', '--db', first).finished
  show(`CPU time, mean of ${histories}`, `${(used.cpuSeconds / histories).toFixed(1)} s`)
  show('Peak memory of a two-thread worker', `${used.megabytes.toFixed(0)} MB`)
  const played = await withStore({ db: first }, (store) =>
    Promise.all(Array.from({ length: histories }, (_, index) => store.readEvents(`portfolio/${index + 1}`))),
  )
  const db = await newDatabase('copies')
  await runEnsemble(EXAMPLE, { db, name: 'copies', histories: copies, detach: true })
  const before = await footprint(db)
  const { milliseconds, own } = await withStore({ db }, (store) => storeCopies(store, played, copies))
  const after = await footprint(db)
  const each = (key) => (after[key] - before[key]) / copies
  show(
    'Rows',
    `${each('rows').toFixed(0)}: ${each('events').toFixed(0)} events, ${each('transfers').toFixed(0)} transfers`,
  )
  show(
    'Disk with indexes; write-ahead log',
    `${(each('bytes') / 1e6).toFixed(2)} MB; ${(each('wal') / 1e6).toFixed(2)} MB`,
  )
  show(`Storing, mean of ${copies}`, `${milliseconds.toFixed(0)} ms, of which the worker's CPU ${own.toFixed(0)} ms`)
  const reading = await timed(() => auditEnsemble('copies', { db }))
  show('Its part in an audit of the ensemble', `${((1000 * reading.seconds) / copies).toFixed(1)} ms`)
  const queueing = await timed(() => runEnsemble(EXAMPLE, { db, name: 'queued', histories: jobs, detach: true }))
  const [{ bytes }] = await onServer(db, `select pg_total_relation_size('graphile_worker._private_jobs') as bytes`)
  show(`Queueing ${jobs} histories`, `${queueing.seconds.toFixed(1)} s, ${(bytes / 1e6).toFixed(0)} MB`)
  await withStore({ db }, async (store) => {
    const presence = await openPresence(await store.database())
    const { seconds } = await timed(() => presence.sweep()).finally(() => presence.end())
    show("Searching them for dead workers' jobs", `${(1000 * seconds).toFixed(0)} ms`)
  })
}

const PARTS = { thousand, workers, size }
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)
try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, load average ${loadavg()[0].toFixed(1)}`)
  for (const name of wanted) {
    if (!Object.hasOwn(PARTS, name)) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}, not ${name}`)
    await PARTS[name]()
  }
} finally {
  for (const child of children) child.kill('SIGKILL')
  stopServer(scratch)
  rmSync(scratch, { recursive: true, force: true })
}
