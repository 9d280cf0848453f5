// Opens a store, and is killed as it sends the given statement of the upgrade's transaction.
import pg from 'pg'
import { runs } from '../../dist/src/index.js'

const [db, fatal] = process.argv.slice(2)
const { query } = pg.Client.prototype
let sent = 0
pg.Client.prototype.query = function (text, ...rest) {
  if (sent > 0 || `${text}`.includes('cliquet migrations')) sent++
  const answer = query.call(this, text, ...rest)
  if (sent === Number(fatal)) process.kill(process.pid, 'SIGKILL')
  return answer
}
await runs({ db })
