// The product beside NumPy, in turns, so that both meet the same machine.
//   npm run bench [-- [insurer | small] [ROUNDS]]
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { join } from 'node:path'
import { insurerRows } from './insurer.mjs'
import { pooledVariance } from './numpy.mjs'
import { smallBookRows } from './small-books.mjs'

const TABLES = { insurer: insurerRows, small: smallBookRows }

const given = process.argv.slice(2)
const chosen = given.filter((word) => !/^[1-9]\d*$/.test(word))
const rounds = Number(given.find((word) => !chosen.includes(word)) ?? 5)
const unknown = chosen.find((word) => !Object.hasOwn(TABLES, word))
if (unknown !== undefined) throw new Error(`"${unknown}" is neither insurer, small nor a number of rounds`)

const scratch = mkdtempSync(join(tmpdir(), 'cliquet-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}, ${rounds} rounds`,
)
const variance = await pooledVariance()
for (const table of chosen.length > 0 ? chosen : Object.keys(TABLES)) {
  console.log()
  for (const [figure, result] of await TABLES[table](rounds, scratch, variance)) console.log(figure.padEnd(52) + result)
}
