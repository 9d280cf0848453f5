// Creates a store and records runs in it, noting each year at the moment that it is reported.
import { run } from '../../../dist/src/simulation/run.js'

const [scenario, db, ...names] = process.argv.slice(2)
for (const name of names) {
  const onProgress = ({ done }) => globalThis.noteStep('reported', name, done)
  await run(JSON.parse(scenario), { name, db, threads: 1, onProgress })
}
