// The figures of examples/germany.yaml in docs/validation.md. It needs no store.
//   node bench/germany.mjs [SEEDS] [PATHS]
// With SEEDS, it goes on from the end of 2024 under each seed, through the years of fair terms.
// german-industry.csv: life insurers' net return on investments (GDV), and their declared rate without terminal
// bonuses (Assekurata and press reports; definitions vary).
import { readFileSync } from 'node:fs'
import { formatPercent } from '../dist/src/common/format.js'
import { mean, range } from '../dist/src/common/numbers.js'
import { ENGINE_VERSION } from '../dist/src/common/package.js'
import { findEvent } from '../dist/src/portfolio/events.js'
import { openPortfolio } from '../dist/src/portfolio/opening.js'
import { summariseAudit } from '../dist/src/review/audit-summary.js'
import { replayYears } from '../dist/src/review/replay-years.js'
import { loadScenario } from '../dist/src/scenario/load.js'
import { playYear } from '../dist/src/simulation/year.js'
import { germanyAnswer, germanyFigures } from '../scripts/germany-answer.mjs'
import { here } from './measure.mjs'

const [seeds = 0, paths] = process.argv.slice(2).map(Number)
const [LAST_OBSERVED, LAST_FAIR] = [2024, 2034]

async function play(position, until) {
  const events = []
  let { state, preface = [] } = position
  while (state === undefined || (state.status === 'open' && state.year <= until)) {
    const year = await playYear({ state, preface }, { threads: 1 })
    events.push(...year.events)
    ;[state, preface] = [year.state, []]
  }
  return { state, events }
}

function compareWithIndustry(years) {
  const [, ...rows] = readFileSync(here('german-industry.csv'), 'utf8').trim().split('\n')
  for (const [figure, column] of [
    ['fundReturn', 1],
    ['bookReturn', 1],
    ['declaredRate', 2],
  ]) {
    const gaps = rows
      .map((row) => row.split(',').map(Number.parseFloat))
      .filter((row) => Number.isFinite(row[column]))
      .map((row) => 100 * years.find(({ year }) => year === row[0])[figure] - row[column])
    const rms = Math.sqrt(mean(gaps.map((gap) => gap ** 2)))
    console.log(
      `${figure}: ${rms.toFixed(2)} points off (root mean square; mean ${mean(gaps).toFixed(2)}) in ${gaps.length} years`,
    )
  }
}

function answer(title, events) {
  const audit = summariseAudit(events)
  const share = formatPercent(germanyFigures(audit).collective, { decimals: 1 })
  console.log(
    [`\n${title}`, ...germanyAnswer(audit).slice(0, 3), `Net flows without the shareholders: ${share}`].join('\n'),
  )
}

async function trySeeds(state) {
  const counts = new Map()
  for (const seed of range(1, seeds)) {
    const { events } = await play({ state: { ...state, scenario: { ...state.scenario, seed } } }, LAST_FAIR)
    for (const year of range(LAST_OBSERVED + 1, LAST_FAIR)) {
      const own = events.filter((event) => event.year === year)
      const [{ converged }, { fair, findings }] = [findEvent(own, 'TermsSolved'), findEvent(own, 'OnboardingCompleted')]
      const reason =
        findings.length > 0 ? `not fair: ${findings[0].replace(/-?\d[\d,.]*/g, 'N')}` : 'FAILED: no reason given'
      const outcome = converged ? (fair ? 'fair' : reason) : 'FAILED: the solver did not converge'
      counts.set(outcome, (counts.get(outcome) ?? 0) + 1)
      if (outcome.startsWith('FAILED')) console.log(`seed ${seed}, ${year}: ${outcome}. ${findings.join(' ')}`)
    }
  }
  console.log(`\n${seeds} seeds on ${state.scenario.valuation.paths} paths:`)
  for (const [outcome, count] of counts) console.log(`${count} ${outcome}`)
  if ([...counts.keys()].some((outcome) => outcome.startsWith('FAILED'))) process.exitCode = 1
}

const { scenario } = await loadScenario(here('../examples/germany.yaml'), { paths })
const opening = openPortfolio(scenario, { inputs: [], engineVersion: ENGINE_VERSION })
const observed = await play({ preface: [opening] }, LAST_OBSERVED)
compareWithIndustry(replayYears(observed.events))
answer(`At the end of ${LAST_OBSERVED}, with the future at its market value:`, observed.events)
if (seeds > 0) await trySeeds(observed.state)
else answer('After the run-off:', [...observed.events, ...(await play(observed, Number.POSITIVE_INFINITY)).events])
const { user, system } = process.cpuUsage()
console.log(`\n${((user + system) / 1e6).toFixed(1)} s of CPU`)
