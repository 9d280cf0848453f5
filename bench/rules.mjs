// Three onboarding rules on the book of the example `fair`: how they rank, what --vary costs against three separate
// ensembles, and how soon `outcomes` answers.  node bench/rules.mjs [HISTORIES] [PATHS] [rules|outcomes]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { here, timed } from './measure.mjs'

const [HISTORIES = '100', PATHS = '256', PART] = process.argv.slice(2)
const RULES = ['fair', 'neutral', '17%']
const folder = mkdtempSync(join(tmpdir(), 'cliquet-rules-'))

const REPORT_CPU =
  'data:text/javascript,process.on("exit",()=>{const u=process.cpuUsage();console.error("cpu",u.user+u.system)})'

/** On an embedded store, so that the CPU time includes the database's. */
function cliquet(store, ...args) {
  const command = [
    '--import',
    REPORT_CPU,
    here('../dist/src/cli/main.js'),
    ...args,
    '--db',
    join(folder, store),
    '--json',
  ]
  const { wall, stdout, stderr } = timed(process.execPath, command)
  const cpu = Math.max(...[...stderr.matchAll(/cpu (\d+)/g)].map(([, micros]) => micros / 1e6))
  return { result: JSON.parse(stdout), wall, cpu }
}

const percent = ({ value, se }) => `${(100 * value).toFixed(3)}% ± ${(100 * se).toFixed(3)}%`

function rules() {
  const run = ['run', here('../examples/fair.yaml'), '--set', 'history=simulated', '--histories', HISTORIES]
  const small = ['--paths', PATHS, '--threads', '1']
  const varied = cliquet('varied', ...run, ...small, '--vary', `plan.1.stocks=${RULES}`)
  const { rules } = cliquet('varied', 'diff', ...varied.result.map(({ ensemble }) => ensemble)).result
  for (const [index, { figures, dominatedBy }] of rules.entries()) {
    const kinds = `${percent(figures.decidedUnevenness)} decided, ${percent(figures.unevenness)} in all`
    console.log(`stocks: ${RULES[index]}: unevenness ${kinds}${dominatedBy.length > 0 ? '; dominated' : ''}`)
  }
  const gap = rules[1].differences.decidedUnevenness
  console.log(`neutral less fair, decided: ${percent(gap)}, or ${(gap.value / gap.se).toFixed(1)} paired errors`)
  if (gap.value > -4 * gap.se) process.exitCode = 1
  const apart = RULES.map((rule) => cliquet('apart', ...run, ...small, '--set', `plan.1.stocks=${rule}`))
  const cpu = apart.reduce((total, each) => total + each.cpu, 0)
  console.log(
    `3 × ${HISTORIES} histories on ${PATHS} paths: ${varied.cpu.toFixed(1)} s of CPU with --vary, ` +
      `${cpu.toFixed(1)} s apart; the ratio is ${(varied.cpu / cpu).toFixed(2)}`,
  )
}

/** `outcomes` has a row for each party, however long the history. So this book has as many parties, and few years. */
function outcomes() {
  const cohort = (_, index) => ({
    name: `c${index}`,
    term: 1,
    premium: 100,
    guarantee: index / 400,
    participation: 0.9,
  })
  const book = {
    start: 2025,
    market: { rates: { model: 'constant', rate: 0.03 }, stocks: { volatility: 0.2 } },
    fund: { stocks: 0.2, equity: 100 },
    cohorts: Array.from({ length: 10 }, cohort),
  }
  writeFileSync(join(folder, 'tiny.json'), JSON.stringify(book))
  cliquet('many', 'run', join(folder, 'tiny.json'), '--histories', '1000', '--paths', '16', '--threads', '1')
  for (const table of ['outcomes', 'unevenness']) {
    const query = `select ${table}.* from ${table} join runs using (run) where ensemble = 'tiny'`
    const { result, wall, cpu } = cliquet('many', 'sql', query)
    console.log(`${table}: ${result.length} rows in ${wall.toFixed(1)} s (${cpu.toFixed(1)} s of CPU), with start-up`)
  }
}

try {
  if (PART !== 'outcomes') rules()
  if (PART !== 'rules') outcomes()
} finally {
  rmSync(folder, { recursive: true })
}
