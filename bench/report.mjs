// The report of 100 cohorts over 100 years: its size, and the time that Chromium takes to open it.
// Every cohort is in force in every year, which is the largest page that such a book can give.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { tsImport } from 'tsx/esm/api'
import { report } from '../dist/src/report/report.js'
import { run } from '../dist/src/simulation/run.js'
import { withStore } from '../dist/src/store/open.js'

const { launchBrowser, layoutFaults, openFile } = await tsImport('../test/support/browser.ts', import.meta.url)

const [MAX_MEGABYTES, MAX_SECONDS, OPENINGS] = [5, 3, 5]

const BOOK = {
  start: 2025,
  market: {
    rates: { model: 'vasicek', initial: 0.03, mean: 0.0448, speed: 0.246, volatility: 0.0189 },
    stocks: { volatility: 0.2, drift: 0.08 },
  },
  mortality: { table: { model: 'gompertz', level: 0.000026743, growth: 1.098 }, pricing: { mean: 1, variance: 0.01 } },
  fund: { stocks: 0.1, bonds: 0.3, equity: 900_000_000 },
  cohorts: Array.from({ length: 100 }, (_, index) => ({
    name: `group-${index + 1}`,
    term: 100,
    age: index % 10,
    lives: 1000 + 13 * index,
    premium: 1200,
    premiumYears: 30,
    guarantee: index / 10_000,
    participation: 0.6 + index / 400,
  })),
  valuation: { paths: 64 },
}

/** The seconds from the start of navigation to the first frame with every chart, and the processor's share of them. */
async function open(browser, file) {
  const { page, problems } = await openFile(browser, file)
  const wall = await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now() / 1000)))),
  )
  const session = await page.context().newCDPSession(page)
  await session.send('Performance.enable')
  const { metrics } = await session.send('Performance.getMetrics')
  const faults = [...problems, ...(await layoutFaults(page))]
  if (faults.length > 0) throw new Error(faults.join('\n'))
  await page.close()
  return { wall, processor: metrics.find(({ name }) => name === 'ProcessTime').value }
}

async function writeReport(db, output) {
  const { status, startYear, lastYear } = await run(BOOK, { db, name: 'wide' })
  if (status !== 'finished' || lastYear - startYear !== 99) throw new Error(`the run is ${status} in ${lastYear}`)
  return report('wide', { db, output, by: 'cohort' })
}

const folder = mkdtempSync(join(tmpdir(), 'cliquet-bench-'))
const browser = await launchBrowser()
try {
  const work = (db) => writeReport(db, join(folder, 'wide.html'))
  const { file, bytes } = await withStore({ db: join(folder, 'store') }, work, { create: true })
  const openings = []
  for (let count = 0; count < OPENINGS; count++) openings.push(await open(browser, file))
  const median = (field) => openings.map((each) => each[field]).sort((a, b) => a - b)[(OPENINGS - 1) / 2]
  const [megabytes, seconds] = [bytes / 1e6, median('wall')]
  console.log(`Report of 100 cohorts over 100 years, in Chromium ${browser.version()}; median of ${OPENINGS} openings`)
  console.log(`  size   ${megabytes.toFixed(2)} MB (limit ${MAX_MEGABYTES})`)
  console.log(
    `  opens  ${seconds.toFixed(2)} s (limit ${MAX_SECONDS}), with ${median('processor').toFixed(2)} s of processor time`,
  )
  if (megabytes >= MAX_MEGABYTES || seconds >= MAX_SECONDS) process.exitCode = 1
} finally {
  await browser.close()
  rmSync(folder, { recursive: true, force: true })
}
