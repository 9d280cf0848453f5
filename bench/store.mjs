// Times the store, after `npm run build`: how its operations grow with a run's size and with other runs beside it.
//
//   node bench/store.mjs [--others 1000] [--repeats 5]
//
// It uses new embedded stores. Operations are timed on an open store, since start-up would flatter every ratio.
// The two sides of a ratio take turns, and each counts with the least processor time, all threads, of its repeats.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { LIMITS } from '../dist/src/common/limits.js'

// Ten times the example's events take more years than a scenario may have.
LIMITS.years = 400
const { exportArchive, rebuild, remove, replay, run, sql, verify } = await import('../dist/src/index.js')
const { openStore } = await import('../dist/src/store/open.js')
const { splitYears } = await import('../dist/src/store/log/whole-years.js')

const { values } = parseArgs({
  options: { others: { type: 'string', default: '1000' }, repeats: { type: 'string', default: '5' } },
})
const [others, repeats] = [Number(values.others), Number(values.repeats)]
const scratch = mkdtempSync(join(tmpdir(), 'cliquet-bench-'))
const location = join(scratch, 'store')

/** The example's shape, with terms that need no solving and equity that rules out a default. */
function book(joiners, term, annuities) {
  const annuity = { product: 'endowment', age: 65, lives: 100, term: 25, payFrom: 1, benefit: 5, interest: 0.05 }
  return {
    start: 2025,
    market: {
      rates: { model: 'vasicek', initial: 0.03, mean: 0.04, speed: 0.25, volatility: 0.01 },
      stocks: { volatility: 0.2 },
    },
    mortality: { table: { model: 'gompertz', level: 0.00003, growth: 1.1 }, pricing: { mean: 1, variance: 0.01 } },
    fund: { stocks: 0.17, bonds: 0.7, equity: 1e6 },
    cohorts: [
      { joins: `2025..${2024 + joiners}`, term, lives: 100, premium: 10, guarantee: 0.01, participation: 0.9 },
      { ...annuity, name: 'annuity', joins: Array.from({ length: annuities }, (_, index) => 2025 + 35 * index) },
    ],
    plan: [{ year: `2025..${2024 + joiners}`, equity: 10 }],
    valuation: { paths: 64 },
  }
}

async function timed(work) {
  const before = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000
}

async function least(...works) {
  const best = works.map(() => Number.POSITIVE_INFINITY)
  for (let round = 0; round < repeats; round++) {
    for (const [index, work] of works.entries()) best[index] = Math.min(best[index], await timed(work))
  }
  return best
}

const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`
const compare = (what, [a, b]) =>
  console.log(`  ${what.padEnd(8)} ${ms(a)}, then ${ms(b)}: ${(b / a).toFixed(2)} times`)

let db
async function open() {
  db = await openStore(location, { create: true })
  await db.database()
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}. Processor time:`)
console.log(`Create: ${ms(await timed(open))}. Close: ${ms(await timed(db.close))}. Open: ${ms(await timed(open))}.`)

const small = await run(book(20, 20, 1), { db, name: 'small', threads: 1 })
const events = await db.readEvents('small')
const years = splitYears(events)
const appending = await timed(async () => {
  for (const year of years) await db.append('yearly', year[0].seq - 1, year)
})
await remove('yearly', { db })
console.log(`Append: ${ms(appending / years.length)} a year, over ${years.length} years.`)

const large = await run(book(334, 12, 9), { db, name: 'large', threads: 1 })
const size = async (name) =>
  (await sql(`select sum(length(data::text)) from events where run = '${name}'`, { db }))[0].sum
const growth = ((await size('large')) / (await size('small'))).toFixed(1)
console.log(`${small.events} events, then ${large.events} with ${growth} times the data:`)
const archive = (name, options) => exportArchive(name, join(scratch, 'run.jsonl'), options)
for (const [what, operation] of Object.entries({ replay, verify, rebuild, export: archive })) {
  // Ten small ones in a row meet as much garbage collection as one large one; a single one may meet none.
  const tenSmall = async () => {
    for (let count = 0; count < 10; count++) await operation('small', { db })
  }
  const [ten, one] = await least(tenSmall, () => operation('large', { db }))
  compare(what, [ten / 10, one])
}
await remove('large', { db })

// Ten years each keep the filling to a minute or two.
for (let number = 1; number <= others; number++) await db.append(`other-${number}`, 0, years.slice(0, 10).flat())

const alone = await openStore(join(scratch, 'alone'), { create: true })
await alone.append('small', 0, events)
const flows = (name, options) => sql(`select sum(amount) from transfer_flows where run = '${name}'`, options)
console.log(`Alone, then among ${others} other runs:`)
for (const [what, operation] of Object.entries({ replay, flows })) {
  compare(what, await least(...[alone, db].map((store) => () => operation('small', { db: store }))))
}

await Promise.all([alone.close(), db.close()])
rmSync(scratch, { recursive: true })
