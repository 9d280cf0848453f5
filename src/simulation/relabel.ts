import type { Labels } from '../common/labels.js'
import { relabel } from '../store/labels.js'
import type { Store } from '../store/store.js'
import { type Recording, type RecordOptions, record } from './record.js'
import type { RunResult } from './results.js'

/** `record`, under these labels: a new run begins with them, and one that is there already gets them first. */
export async function recordLabelled(
  store: Store,
  recording: Recording & { labels: Labels },
  options: RecordOptions,
): Promise<RunResult> {
  const { run, version, begin, labels } = recording
  if (begin) return record(store, recording, options)
  if (version === 0) {
    return record(store, { ...recording, begin: (events) => store.append(run, 0, events, { labels }) }, options)
  }
  const relabelled = await relabel(store, run, labels)
  return { ...(await record(store, recording, options)), ...(relabelled && { relabelled }) }
}
