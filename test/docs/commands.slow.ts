// Types each page's commands in order, in a folder of its own, and looks for the output that the page shows.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { runs } from '../../src/store/operations.js'
import { scratchFolder, startCliquet } from '../support/cli.js'
import { freshServer } from '../support/databases.js'
import { blocksOf, linesMissing, PAGES } from './pages.js'

const scratch = scratchFolder()

const portfolio = (until) => ['init', `run portfolio.yaml --paths 256 --set until=${until}`]
const onFewPaths = (line) => line.replace(/^(value|run) .*/, '$& --paths 256')

/** What a page takes for granted: commands typed before, and the reader's own files. `smaller` cuts work whose output is not shown. */
const GIVEN = {
  'README.md': { smaller: onFewPaths },
  'docs/tutorial.md': { folder: 'docs/tutorial' },
  'docs/calibration.md': {
    folder: 'docs/tutorial',
    smaller: (line) => onFewPaths(line).replace('1981..2012', '2011..2012'),
  },
  'docs/commands.md': {
    smaller: onFewPaths,
    typed: [...portfolio(2034), 'init mixed', 'run mixed.yaml --paths 256'],
    files: { 'observed.csv': 'year,rate,stocks\n2033,2%,-8%\n', 'corrected.csv': 'year,rate,stocks\n2033,2%,-6%\n' },
  },
  'docs/fair-terms.md': { files: { 'older.sql': blocksOf('docs/fair-terms.md', 'sql')[0].code } },
  'docs/fairness.md': {
    files: Object.fromEntries(
      ['rules.yaml', 'smooth.yaml'].map((name, index) => [name, blocksOf('docs/fairness.md', 'yaml')[index].code]),
    ),
  },
  'docs/profit-sharing.md': { files: { 'small.yaml': blocksOf('docs/profit-sharing.md', 'yaml')[0].code } },
  'docs/store.md': { typed: portfolio(2026) },
  'docs/report.md': { typed: [...portfolio(2026), 'fork portfolio --year 2026 --name cautious'] },
  'docs/scale.md': {
    typed: ['init'],
    smaller: (line) =>
      line.replace(
        /--histories (\d+)/,
        (_, count) => `--histories ${count > 100 ? 2 : 4} --paths 256 --set until=2025`,
      ),
  },
  'docs/sql.md': { typed: portfolio(2026), files: { 'question.sql': 'select run from runs' } },
}

/** Cliquet's commands in a block. Installing is left to scripts/check-install.mjs. */
function commandsIn(code) {
  const lines = code.replaceAll('\\\n', ' ').split('\n')
  return lines.flatMap((line) => /^(?:(?:npx )?cliquet |(?=npm start))(.*)/.exec(line)?.[1] ?? [])
}

/** A page's servers and hashes stand for the reader's own. No address on a page is ever contacted. */
async function wordsOf(line, db) {
  const words = []
  for (const word of line.match(/"[^"]*"|#.*|\S+/g).filter((each) => !each.startsWith('#'))) {
    if (/postgres(ql)?:/.test(word)) words.push(line.startsWith('import ') ? await freshServer() : db)
    else if (word === 'HASH') words.push((await runs({ db }))[0].headHash)
    else words.push(word.replace(/^"(.*)"$/, '$1'))
  }
  return words
}

async function type(line, cwd, db) {
  // A server opens faster than the embedded store, and gives the same figures.
  const env = { CLIQUET_DB: db }
  if (line === 'npm start') {
    const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8' } as const
    return execFileSync(process.execPath, [join(PACKAGE_ROOT, 'scripts/start.mjs')], options)
  }
  const args = await wordsOf(line, db)
  const redirected = (sign) => (args.includes(sign) ? join(cwd, args.splice(args.indexOf(sign), 2)[1]) : undefined)
  const [from, to] = [redirected('<'), redirected('>')]
  const { child, finished } = startCliquet(args, { cwd, env, input: from && readFileSync(from, 'utf8') })
  // A worker says that it is ready, and then waits to be stopped.
  if (args[0] === 'worker') child.stderr.once('data', () => child.kill('SIGTERM'))
  const { status, stdout, stderr } = await finished
  expect(status, `cliquet ${line}\n${stderr}`).toBe(0)
  if (to) writeFileSync(to, stdout)
  return stdout + stderr
}

const pages = PAGES.filter((page) => blocksOf(page, 'sh').some(({ code }) => commandsIn(code).length > 0))

test.each(pages)('the commands of %s work, and print what it shows', async (page) => {
  const { folder, files = {}, typed = [], smaller = (line) => line } = GIVEN[page] ?? {}
  const [cwd, db] = [mkdtempSync(join(scratch, 'page ')), await freshServer()]
  if (folder) cpSync(join(PACKAGE_ROOT, folder), cwd, { recursive: true })
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  for (const line of typed) await type(line, cwd, db)
  for (const { code, output } of blocksOf(page, 'sh')) {
    const lines = commandsIn(code).map(smaller)
    let printed = ''
    for (const line of lines) printed += await type(line, cwd, db)
    if (output && lines.length > 0) expect(linesMissing(output, printed), `${code}\n${printed}`).toEqual([])
  }
})
