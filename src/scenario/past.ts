// What a recorded run tells the loading of its own amended scenario.
import { recheck } from './checks/recorded.js'
import type { YearFault } from './checks/scenario.js'
import type { CurveKeys } from './file-references.js'
import type { InputFile } from './inline/input-file.js'
import type { Scenario } from './schema.js'
import { scenarioWithDefaults } from './stored.js'

/** As much of an event as is needed here. */
export interface PastEvent {
  type: string
  year: number
  data: object
}

export function recordedInputs(events: readonly PastEvent[]): InputFile[] {
  return events.flatMap(({ data }) => ('inputs' in data ? (data.inputs as InputFile[]) : []))
}

/** How the run's curve files were read. Release 0.1.0 recorded the files alone. */
export function curveKeysOf(events: readonly PastEvent[]): CurveKeys | 'unknown' | undefined {
  const inputs = recordedInputs(events)
  const known = inputs.findLast(({ curveKeys }) => curveKeys !== undefined)?.curveKeys as CurveKeys | undefined
  return known ?? (inputs.some(({ field }) => field.endsWith('market.rates.curve')) ? 'unknown' : undefined)
}

/** The faults that the run has recorded just as they are. A fork that plays such a year again keeps the excuse. */
export function onRecord(faults: readonly YearFault[], events: readonly PastEvent[]): YearFault[] {
  const stored = events.flatMap(({ data }) => ('scenario' in data ? [data.scenario as Scenario] : [])).at(-1)
  if (faults.length === 0 || stored === undefined) return []
  const keyOf = ({ year, path, message }: YearFault): string => JSON.stringify([year, path.at(-1), message])
  const lastYear = events.findLast(({ type }) => type === 'YearClosed')?.year ?? Number.NEGATIVE_INFINITY
  const known = new Set(
    recheck(scenarioWithDefaults(stored))
      .faults.filter(({ year }) => year <= lastYear)
      .map(keyOf),
  )
  return faults.filter((fault) => known.has(keyOf(fault)))
}
