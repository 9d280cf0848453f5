export interface Fault {
  /** What failed. `rebuild` mends a `projection`, and nothing else. */
  check: 'chain' | 'events' | 'balance' | 'head' | 'projection' | 'ensemble'
  seq: number | null
  year: number | null
  message: string
}

export interface RunVerdict {
  run: string
  events: number
  /** The hash of the last event found. */
  headHash: string | null
  /** The first fault, or null if all holds. */
  fault: Fault | null
}
