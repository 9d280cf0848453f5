import pg from 'pg'
import { at } from '../../common/numbers.js'
import { createDatabase, type Database, hushed } from '../database.js'
import { explainFailure } from '../failures.js'
import { migrate } from '../migrate.js'
import { refuseTransactionPooler } from './pooler.js'
import { attemptsFor, shownUrl } from './url.js'

const CONNECT_MILLISECONDS = 10_000

/** The time limit is on the client: on the pool it would also cut short the wait for a free connection. */
class Client extends pg.Client {
  constructor(config: pg.ClientConfig = {}) {
    super({ ...config, connectionTimeoutMillis: CONNECT_MILLISECONDS })
  }
}

/** Whether the same connection might succeed with TLS, or without it. */
function isAboutTls(error: unknown): boolean {
  const { code = '', message = '' } = error as pg.DatabaseError
  return code === '28000' || /\b(SSL|TLS)\b/.test(message) || code.startsWith('ERR_SSL')
}

/** A pool that has made its first connection, with the URL that got through. */
async function reach(attempts: readonly string[], location: string): Promise<{ pool: pg.Pool; url: string }> {
  const failures: Error[] = []
  for (const url of attempts) {
    const pool = new pg.Pool({
      Client,
      connectionString: url,
      fallback_application_name: 'cliquet',
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      allowExitOnIdle: true,
    })
    try {
      ;(await hushed(pool).connect()).release()
      return { pool, url }
    } catch (error) {
      await pool.end()
      failures.push(error as Error)
      if (!isAboutTls(error)) break
    }
  }
  // That the other way is not offered either explains nothing.
  const telling = failures.findLast(({ message }) => !message.includes('does not support SSL')) ?? failures[0]
  throw explainFailure(telling, { location, url: attempts[0] }, 'connecting')
}

export async function openServer(given: string, create: boolean, needsSessions: boolean): Promise<Database> {
  const attempts = attemptsFor(given)
  const location = shownUrl(at(attempts, 0))
  const { pool, url } = await reach(attempts, location)
  const database = createDatabase({ location, url, pool })
  try {
    if (needsSessions) await refuseTransactionPooler(pool, location)
    await migrate(database, create)
    return database
  } catch (error) {
    await database.close()
    throw explainFailure(error, database, 'connecting')
  }
}
