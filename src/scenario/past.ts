// What a recorded run tells the loading of its own amended scenario.
import type { CurveKeys } from './file-references.js'
import type { InputFile } from './inline/input-file.js'

/** As much of an event as is needed here. */
export interface PastEvent {
  type: string
  year: number
  data: object
}

/** How the run's curve files were read. Release 0.1.0 recorded the files alone. */
export function curveKeysOf(events: readonly PastEvent[]): CurveKeys | 'unknown' | undefined {
  const inputs = events.flatMap(({ data }) => ('inputs' in data ? (data.inputs as InputFile[]) : []))
  const known = inputs.findLast(({ curveKeys }) => curveKeys !== undefined)?.curveKeys as CurveKeys | undefined
  return known ?? (inputs.some(({ field }) => field.endsWith('market.rates.curve')) ? 'unknown' : undefined)
}
