import { beforeAll, expect, test } from 'vitest'
import { widthOf } from '../../src/cli/window.js'
import { examples } from '../../src/index.js'
import { scratchFolder, typed, typedJson } from '../support/cli.js'
import { freshServer } from '../support/databases.js'

const cwd = scratchFolder()
const FEW = ['--paths', '256', '--threads', '1']
let env: Record<string, string>
beforeAll(async () => {
  env = { CLIQUET_DB: await freshServer(), COLUMNS: '80' }
})

/** The path of a file that was written stays whole, so that it can be clicked. */
async function tooWide(commands: string[][]) {
  const found = []
  for (const words of commands) {
    const { status, stdout, stderr } = await typed(words, { cwd, env })
    expect([words, status, status && stderr]).toEqual([words, 0, 0])
    const lines = (stdout + stderr).split('\n').filter((line) => widthOf(line) > 80 && !line.startsWith(cwd))
    found.push(...lines.map((line) => `${words.join(' ')}: ${line}`))
  }
  return found
}

test.each((await examples()).map(({ name }) => name))('no line about %s is wider than 80 columns', async (name) => {
  const file = `${name}.yaml`
  const found = await tooWide([
    ['init', name],
    ['check', file],
  ])
  const { start } = await typedJson(['check', file], { cwd })
  const [other, year] = [`${name}-fork`, `${start + 1}`]
  found.push(
    ...(await tooWide([
      ...['value', 'outlook', 'solvency', 'martingale'].map((command) => [command, file, ...FEW]),
      ...['value', 'outlook'].map((command) => [command, file, '--vary', 'seed=1,2', ...FEW]),
      ['run', file, '--name', name, '--set', `until=${year}`, ...FEW],
      ['fork', name, '--year', `${start}`, '--name', other, '--set', `plan.${start}.stocks=5%`, '--threads', '1'],
    ])),
  )
  const { parties, status } = await typedJson(['audit', name], { cwd, env })
  const first = parties[0].party
  const audits = [
    [],
    ['--all'],
    ['--by', 'year'],
    ['--year', year],
    ['--cohort', first],
    ['--between', first, 'shareholders'],
  ]
  found.push(
    ...(await tooWide([
      ...audits.map((more) => ['audit', name, ...more]),
      ['replay', name],
      ['replay', name, '--year', year],
      ['diff', name, other],
      ...(status === 'open' ? [['advance', name, '--until', `${start + 2}`, '--dry-run', '--threads', '1']] : []),
      ['verify', name],
    ])),
  )
  expect(found).toEqual([])
})

test('nor is any line about an ensemble, the store or the commands', async () => {
  const many = ['run', 'many.yaml', '--histories', '3', '--set', 'until=2027', ...FEW]
  const { stdout } = await typed(['--help'])
  const commands = [...stdout.matchAll(/^ {2}([a-z]+) /gm)]
    .map(([, name]) => name)
    .filter((name) => !/^(help|cliquet)$/.test(name))
  const found = await tooWide([
    ['init', '--list'],
    ['init', 'portfolio', '-o', 'many.yaml'],
    [...many, '--name', 'many'],
    [...many, '--name', 'bolder', '--set', 'fund.stocks=20%'],
    ['audit', 'many', '--all'],
    ['audit', 'many', '--cohort', '2025'],
    ['audit', 'many', '--between', '2025', '2026'],
    ['diff', 'many', 'bolder'],
    ['diff', 'many', 'bolder', 'many'],
    ['runs'],
    ['runs', 'many'],
    ['sql', 'select * from balance_sheets limit 3'],
    ['report', 'many/1', '-o', 'many.html'],
    ['export', 'many/1', '-o', 'one.xlsx'],
    ['export', 'many', '-o', 'many.jsonl'],
    ['import', 'many.jsonl', '--name', 'again'],
    ['verify', 'again'],
    ['rebuild', 'again'],
    ['--help'],
    ...commands.map((name) => [name, '--help']),
  ])
  expect(found).toEqual([])
})
