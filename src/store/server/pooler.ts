import type pg from 'pg'
import { OperationError } from '../../common/errors.js'
import { at } from '../../common/numbers.js'

const ROUNDS = 5

async function backendOf(client: pg.PoolClient): Promise<number> {
  return at((await client.query('select pg_backend_pid() as pid')).rows, 0).pid
}

/** Whether a connection's statements may reach different sessions, or share one with another connection. */
async function sharesSessions(own: pg.PoolClient, pool: pg.Pool): Promise<boolean> {
  const first = await backendOf(own)
  // A pooler makes up the process id that it announces. One in session mode does so too, and does no harm.
  if (first === (own as unknown as { processID: number }).processID) return false
  const rival = await pool.connect()
  try {
    for (let round = 0; round < ROUNDS; round++) {
      // Within a transaction the rival keeps a session, which may well be the one that we had.
      await rival.query('begin')
      const isShared = (await backendOf(rival)) === first || (await backendOf(own)) !== first
      await rival.query('rollback')
      if (isShared) return true
    }
    return false
  } finally {
    rival.release(true)
  }
}

/** It takes no lock and changes no setting. */
export async function refuseTransactionPooler(pool: pg.Pool, location: string): Promise<void> {
  const own = await pool.connect()
  if (!(await sharesSessions(own, pool).finally(() => own.release()))) return
  throw new OperationError(
    `${location} is a pooler in transaction mode, such as pgbouncer, and ensembles and workers need sessions of ` +
      'their own. Connect to the server itself, or through a pool with pool_mode = session',
  )
}
