import { stringify } from 'yaml'
import { formatCount, listOf, plainText, plural, yearSpan } from '../common/format.js'
import type { PortfolioEvent } from '../portfolio/events.js'
import type { Recorded } from '../review/operations.js'
import { listCohorts } from '../scenario/entries.js'
import { type InputFile, identify } from '../scenario/inline/input-file.js'
import type { Scenario } from '../scenario/schema.js'
import { scenarioWithDefaults } from '../scenario/stored.js'
import { historyKind } from './answer.js'
import { martingaleFact } from './martingale.js'
import type { Provenance } from './page/data.js'
import { warningsOf } from './warnings.js'

type History = readonly PortfolioEvent[]

/** The latest, with every amendment. */
export function scenarioOf(events: History): Scenario {
  const [latest] = events
    .flatMap(({ type, data }) => (type === 'PortfolioOpened' || type === 'ScenarioAmended' ? [data.scenario] : []))
    .slice(-1)
  if (latest === undefined) throw new Error('a run begins with its scenario')
  return latest
}

function inputsOf(events: History): InputFile[] {
  const all = events.flatMap(({ type, data }) =>
    type === 'PortfolioOpened' || type === 'ScenarioAmended' ? data.inputs : [],
  )
  return [...new Map(all.map((input) => [JSON.stringify([input.field, input.file, input.sha256]), input])).values()]
}

export function outline(scenario: Scenario): string {
  const { market, solvencyTest, valuation } = scenario
  return [
    plural(listCohorts(scenario).length, 'cohort'),
    `rates: ${market.rates.model}`,
    `solvency test: ${solvencyTest}`,
    `new business: ${valuation.newBusiness}`,
  ].join('; ')
}

function pathsOf(events: History): string {
  const counts = events.flatMap(({ type, data }) => (type === 'PortfolioValued' ? [data.paths] : []))
  if (counts.length === 0) return 'None yet'
  return `${[...new Set([Math.min(...counts), Math.max(...counts)])].map(formatCount).join(' to ')} for each valuation`
}

/** Each version with the year from which it ran, where there was more than one. */
function enginesOf(events: History): string {
  return events
    .flatMap(({ type, year, data }) => {
      if (type === 'PortfolioOpened') return [data.engineVersion]
      return type === 'EngineChanged' ? [`${data.to} from ${year}`] : []
    })
    .join(', then ')
}

export function createdOn({ createdAt }: { createdAt: string }): string {
  return `${createdAt.slice(0, 16).replace('T', ' ')} UTC`
}

interface Sources {
  /** By label. One that is null does not apply. */
  facts: Record<string, string | null>
  hashes: Record<string, string>
  inputs: InputFile[]
  scenario: Scenario
  /** The warnings that arose while years were played. */
  played?: string[]
}

export function provenanceFrom({ facts, hashes, inputs, scenario, played }: Sources): Provenance {
  return {
    facts: [
      ...Object.entries({ ...facts, 'Martingale test': martingaleFact(scenarioWithDefaults(scenario)) }).flatMap(
        ([label, value]) => (value === null ? [] : [{ label, value: plainText(value) }]),
      ),
      ...Object.entries(hashes).map(([label, value]) => ({ label, value, isHash: true })),
    ],
    inputs: identify(inputs),
    warnings: warningsOf(scenarioWithDefaults(scenario), inputs, played),
    scenario: stringify(scenario, { aliasDuplicateObjects: false }),
  }
}

/** What is needed to tell where a run's figures come from, and to make them again. */
export function provenanceOf({ info, events }: Recorded): Provenance {
  const scenario = scenarioOf(events)
  const amended = [...new Set(events.flatMap(({ type, year }) => (type === 'ScenarioAmended' ? [`${year}`] : [])))]
  const years = info.lastYear < info.startYear ? 'none yet' : yearSpan(info.startYear, info.lastYear)
  const facts = {
    Run: info.run,
    'Forked from': info.forkedFrom,
    Ensemble: info.ensemble,
    Years: `${years}, ${info.status}`,
    Scenario: outline(scenario),
    'Amended in': amended.length > 0 ? listOf(amended) : null,
    History: historyKind(scenario),
    Seed: info.seed,
    Paths: pathsOf(events),
    'Engine version': enginesOf(events),
    Created: createdOn(info),
    Events: formatCount(info.events),
  }
  const played = events.flatMap(({ type, data }) => (type === 'YearClosed' ? (data.warnings ?? []) : []))
  return provenanceFrom({ facts, hashes: { 'Head hash': info.headHash }, inputs: inputsOf(events), scenario, played })
}
