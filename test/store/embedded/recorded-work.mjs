// Creates a store and records two runs in it, noting each year at the moment that it is reported.
import { sql } from 'kysely'
import { run } from '../../../dist/src/simulation/run.js'
import { withStore } from '../../../dist/src/store/open.js'

const [scenario, folder, earlier, later] = process.argv.slice(2)

function record(name, db, afterYear = () => {}) {
  function onProgress({ done }) {
    globalThis.noteStep('reported', name, done)
    afterYear(done)
  }
  return run(JSON.parse(scenario), { name, db, threads: 1, onProgress })
}

await record(earlier, folder)
await withStore({ db: folder }, async (store) => {
  const { db } = await store.database()
  // What a large book brings about by itself: new files of the write-ahead log, and checkpoints that recycle them.
  const twoFiles = `select pg_switch_wal(); select pg_logical_emit_message(false, 'test', ''); select pg_switch_wal()`
  await record(later, store, (done) => sql.raw(`${done % 2 === 0 ? 'checkpoint; ' : ''}${twoFiles}`).execute(db))
})
