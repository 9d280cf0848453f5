// Times loading a scenario with 10,000 and 100,000 model points, each in a new process, after `npm run build`.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import seedrandom from 'seedrandom'

const REPEATS = 5

async function writePoints(file, rows) {
  const random = seedrandom.alea('model points')
  const between = (low, high) => low + Math.floor(random() * (high - low + 1))
  const points = Array.from({ length: rows }, (_, id) => [
    id,
    between(20, 65),
    between(5, 20),
    between(1, 9999) / 10,
    between(1e3, 5e5),
  ])
  const table = [['id', 'age', 'term', 'lives', 'premium'], ...points]
  if (file.endsWith('.csv')) writeFileSync(file, table.join('\n'))
  else await (await import('write-excel-file/node')).default(table).toFile(file)
  return points.reduce((total, point) => total + point[3], 0)
}

/** The time includes importing the loader and the readers, as a command's does. */
async function load(file) {
  const began = performance.now()
  const { loadScenario } = await import('../dist/src/scenario/load.js')
  const { scenario } = await loadScenario({
    market: { rates: { model: 'constant', rate: 0.02 }, stocks: { volatility: 0.2 } },
    mortality: { table: { model: 'gompertz', level: 0.00003, growth: 1.098 } },
    cohorts: [{ file, guarantee: 0.01, participation: 0.9 }],
  })
  const { modelPoints } = scenario.cohorts[0]
  const lives = modelPoints.reduce((total, cohort) => total + cohort.lives, 0)
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage()
  const usage = { cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1000 }
  return { seconds: (performance.now() - began) / 1000, ...usage, cohorts: modelPoints.length, lives }
}

async function measure(file, rows) {
  const policies = await writePoints(file, rows)
  const once = () => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--load', file]))
  const median = Array.from({ length: REPEATS }, once).sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1]
  if (Math.abs(median.lives / policies - 1) > 1e-12) throw new Error(`${policies} policies became ${median.lives}`)
  console.log(
    `${rows.toLocaleString('en-US')} rows of ${extname(file)}: ${median.seconds.toFixed(2)} s (${median.cpu.toFixed(2)} s of CPU), ${median.megabytes.toFixed(0)} MB, ${median.cohorts} cohorts, all policies kept`,
  )
  return median.seconds
}

if (process.argv[2] === '--load') {
  console.log(JSON.stringify(await load(process.argv[3])))
} else {
  const folder = mkdtempSync(join(tmpdir(), 'cliquet-bench-'))
  try {
    console.log(`Model points, median of ${REPEATS}, on ${cpus()[0]?.model} with Node ${process.versions.node}`)
    const small = await measure(join(folder, 'points.csv'), 10_000)
    const large = await measure(join(folder, 'points.csv'), 100_000)
    await measure(join(folder, 'points.xlsx'), 100_000)
    console.log(`Ten times the rows take ${(large / small).toFixed(1)} times as long`)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
