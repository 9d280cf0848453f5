// Waits that end on an event. The test's own time limit ends one that is in vain.
import type { EventEmitter } from 'node:events'
import pg from 'pg'

/** Looks at the condition now, and again after each such event from any of the sources. */
export async function when(sources: EventEmitter[], event: string, condition: () => unknown) {
  let wake = () => {}
  const listener = () => wake()
  for (const source of sources) source.on(event, listener)
  try {
    for (;;) {
      // Made before the look, so that an event during it is not lost.
      const woken = new Promise<void>((resolve) => {
        wake = resolve
      })
      if (await condition()) return
      await woken
    }
  } finally {
    for (const source of sources) source.off(event, listener)
  }
}

/** A connection that emits `notification` after each commit that changed a row of the table. The caller ends it. */
export async function watchTable(db: string, table: string) {
  const client = new pg.Client({ connectionString: db })
  await client.connect()
  await client.query(
    `create function announce() returns trigger language plpgsql as $$ begin notify changed; return null; end $$;
     create trigger announce after insert or update or delete on ${table} for each row execute function announce();
     listen changed`,
  )
  return client
}
