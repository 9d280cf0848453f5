import { concatMap, defer, map, type Observable } from 'rxjs'
import { withStore } from '../store/open.js'
import type { RecordedEvent, StoreOptions } from '../store/store.js'
import { replaySteps } from './stream.js'

/** Emits a recorded run's events, once its whole chain of hashes has been checked. It never simulates or writes. */
export function replayEvents(run: string, options: StoreOptions = {}): Observable<RecordedEvent> {
  return defer(() => withStore(options, (store) => store.readEvents(run))).pipe(
    concatMap((events) => replaySteps(events)),
    map(({ event }) => event),
  )
}
