// Gives every command to a build, and prints its flags, the shapes of its JSON and the headings of its CSV:
//
//   node test/contract/observe.mjs CHECKOUT postgres://USER@127.0.0.1/EMPTY_DATABASE
//
// What a release prints is kept as released/commands-VERSION.json. All commands share this process, to save time.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { parse } from 'csv-parse/sync'
import pg from 'pg'

const [checkout, db] = process.argv.slice(2)
const { bin } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'))
const main = pathToFileURL(resolve(checkout, bin.cliquet))
const frozen = fileURLToPath(new URL('../fixtures/releases/0.1.0', import.meta.url))

const WITH_CSV = [
  'check mixed.yaml',
  'check observed.yaml',
  'value mixed.yaml --threads 1',
  'value planned.yaml --threads 1',
  'value mixed.yaml --vary fund.stocks=5%,10% --threads 1',
  'outlook mixed.yaml --threads 1',
  'outlook planned.yaml --threads 1',
  'outlook mixed.yaml --vary fund.stocks=5%,10% --threads 1',
  'runs',
  'runs thin',
  'replay mixed',
  'replay mixed --year 2026',
  'replay amended',
  'replay thin/1',
  'replay thin/2',
  'audit mixed',
  'audit mixed --year 2026',
  'audit mixed --cohort savers',
  'audit thin',
  'audit thin --cohort first',
  'diff mixed cautious',
  'diff thin thin',
  'sql select(run),last_year,(seed)from"runs"',
  'verify',
  'run refund.yaml --threads 1',
  'run thin.yaml --histories 4 --name queued --detach',
  'reproduce equivalence --paths 4096 --threads 1',
]
const ONLY_JSON = [
  'init --list',
  'init low-rates',
  'report mixed',
  'export mixed -o tables',
  'export thin/2 -o defaulted',
  'export mixed -o mixed.jsonl',
  'import mixed.jsonl --name copy',
  `verify copy --head ${'0'.repeat(64)}`,
  'rebuild copy',
  'remove copy --yes',
  'remove queued --yes',
  'worker --threads 1',
]
/** These cannot be repeated as they are. */
const ONE_BY_ONE = [
  'advance mixed --until 2028 --threads 1 --json',
  'advance mixed --until 2029 --threads 1 --csv',
  'fork planned --year 2026 --name one --threads 1 --json',
  'fork planned --year 2026 --name two --threads 1 --csv',
]

let calls = 0
async function cliquet(line) {
  const output = { stdout: '', stderr: '' }
  const restore = Object.keys(output).map((name) => {
    const { write } = process[name]
    process[name].write = (text) => {
      output[name] += text
      // A worker goes on until it is stopped.
      if (line.startsWith('worker') && name === 'stderr' && text === output.stderr)
        setImmediate(() => process.emit('SIGINT'))
      return true
    }
    return () => Object.assign(process[name], { write })
  })
  process.argv = [process.execPath, fileURLToPath(main), ...line.split(' ')]
  await import(`${main}?call=${calls++}`).finally(() => restore.map((undo) => undo()))
  if (output.stdout === '') throw new Error(`cliquet ${line} printed nothing: ${output.stderr}`)
  process.exitCode = 0
  return output.stdout
}

/** Notes the kinds of value at each path, in the order first met. Events are told apart by their type. */
function shapeOf(value, path = '', shape = {}) {
  const kind = value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value
  shape[path || '.'] = [...new Set([...(shape[path || '.']?.split(' ') ?? []), kind])].sort().join(' ')
  if (kind === 'list') for (const item of value) shapeOf(item, `${path}[${item?.seq ? item.type : ''}]`, shape)
  if (kind === 'object') for (const [key, item] of Object.entries(value)) shapeOf(item, `${path}.${key}`, shape)
  return shape
}

const headingsOf = (text) => parse(text, { bom: true, to: 1 })[0].join(',')
const listed = (help, title) =>
  help
    .split(`\n${title}:\n`)[1]
    .split('\n\n')[0]
    .match(/(?<=^ {2})\S+( \S+)*/gm)

async function observe() {
  const seen = { flags: {}, json: {}, csv: {} }
  const overview = await cliquet('--help')
  for (const name of listed(overview, 'Commands').map((usage) => usage.split(' ')[0])) {
    if (name === 'help') continue
    const help = await cliquet(`${name} --help`)
    seen.flags[name] = {
      arguments: help.split('\n')[0].match(/<.*?>|\[(?!options).*?\]/g) ?? [],
      options: listed(help, 'Options'),
    }
  }
  const both = WITH_CSV.flatMap((line) => [`${line} --json`, `${line} --csv`])
  for (const line of [...both, ...ONLY_JSON.map((each) => `${each} --json`), ...ONE_BY_ONE]) {
    const text = await cliquet(line)
    if (line.endsWith('--csv')) seen.csv[line] = headingsOf(text)
    else seen.json[line] = shapeOf(JSON.parse(text))
  }
  for (const folder of ['tables', 'defaulted']) {
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.csv'))) {
      seen.csv[`export: ${file}`] ??= headingsOf(readFileSync(join(folder, file), 'utf8'))
    }
  }
  seen.json['export: the first line of an archive'] = shapeOf(
    JSON.parse(readFileSync('mixed.jsonl', 'utf8').split('\n')[0]),
  )
  return seen
}

const client = new pg.Client({ connectionString: db })
await client.connect()
await client.query(readFileSync(join(frozen, 'server.sql'), 'utf8')).finally(() => client.end())

const folder = mkdtempSync(join(tmpdir(), 'cliquet-contract-'))
cpSync(join(frozen, 'scenarios'), folder, { recursive: true })
// The frozen history credits less than a guarantee, which only a run that has recorded it may do.
const history = join(folder, 'observed.csv')
writeFileSync(history, readFileSync(history, 'utf8').replace(',0.5%', ',2%'))
process.chdir(folder)
process.env.CLIQUET_DB = db
// Each command adds its own listeners to standard output.
for (const stream of [process.stdout, process.stderr]) stream.setMaxListeners(0)
try {
  console.log(JSON.stringify(await observe(), null, 2))
} finally {
  process.chdir(tmpdir())
  rmSync(folder, { recursive: true })
}
