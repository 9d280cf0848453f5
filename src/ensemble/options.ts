import type { RunOptions } from '../simulation/run.js'

export interface EnsembleOptions extends RunOptions {
  /** How many histories the ensemble is to have. Recorded ones are kept, even beyond this. */
  histories: number
  /** Only queues the histories, for the workers of a server. */
  detach?: boolean | undefined
  /** Stops the work once the histories under way are recorded. */
  signal?: AbortSignal | undefined
}

export interface StartsOptions extends Omit<EnsembleOptions, 'histories'> {
  /** Years of the scenario's observed series, such as `1929..2000`. Each is the start of one history. */
  starts: string
}
