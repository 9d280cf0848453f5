import { test } from 'vitest'
import { RELEASES, releasedStore } from './released.js'

test.each(RELEASES)(
  'the embedded store that %s wrote is rebuilt, forked, resumed, advanced and extended',
  (version) => {
    const store = releasedStore(version)
    return store.inItsFolder(async (db) => {
      await store.rebuildAll(db)
      await store.forkAll(db, 0)
      await store.resumeAll(db)
      await store.advanceAll(db)
      await store.extendEnsemble(db)
      await store.expectOldYearsKept(db)
    })
  },
)
