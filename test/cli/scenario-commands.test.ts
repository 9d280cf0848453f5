import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { describe, expect, test } from 'vitest'
import { gridOf } from '../../src/analysis/vary-grid.js'
import { check, examples, init, value, varyValue } from '../../src/index.js'
import { MARKET, MIXED_BOOK } from '../review/books.js'
import { cliquet, scratchFolder, typed, typedJson } from '../support/cli.js'

const cwd = scratchFolder()
const small = {
  market: MARKET,
  fund: { stocks: 0.1, bonds: 0.5, equity: 30 },
  cohorts: [{ name: '=1+1', term: 3, premium: 100, guarantee: 0.01, participation: 0.9 }],
  valuation: { paths: 256 },
}
writeFileSync(join(cwd, 'small.json'), JSON.stringify(small))
writeFileSync(join(cwd, 'mixed.json'), JSON.stringify(MIXED_BOOK))

describe('usage', () => {
  test('every command has help with an example', async () => {
    const { stdout } = await typed(['--help'])
    const commands = [...stdout.split('Commands:')[1].matchAll(/^ {2}(?!help|cliquet)(\w+)/gm)].map(([, name]) => name)
    expect(commands).toEqual(expect.arrayContaining(['run', 'value', 'audit', 'diff']))
    for (const command of commands) {
      const help = await typed([command, '--help'])
      expect(help).toMatchObject({ status: 0, stdout: expect.stringMatching(`Examples?:\n  cliquet ${command}`) })
    }
  })

  test.each([
    [['audti'], 'Did you mean audit?'],
    [['value', 'small.json', '--path', '5'], 'Did you mean --paths?'],
    [['value', 'small.json', '--threads', '0'], 'whole number from 1 to 256'],
    [['value', 'small.json', '--paths', '1e99'], 'whole number from 1 to 16,777,216'],
    [['replay', 'x', '--year', 'soon'], 'must be a year'],
    [['value', 'small.json', '--json', '--csv'], 'cannot be used with'],
    [['runs', '--db', ''], 'must not be empty'],
    [['runs', '--bd=postgres://ann:secret@localhost/x'], "unknown option '--bd=postgres://ann@localhost/x'"],
    [['fork', 'x', '--year', '2030'], "required option '--name <name>'"],
    [['check', 'missing.yaml', '--json'], 'missing.yaml'],
    [['check', 'small.json', '--set', 'cohorts.0.guarantee=1.25'], 'did you mean 1.25%?'],
  ])('%j is bad input', async (args, message) => {
    const { status, stdout, stderr } = await typed(args, { cwd })
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' })
    expect(stderr).toContain(message)
    expect(stderr).not.toMatch(/\n\s+at /)
  })
})

test('shared options may also come before the command', async () => {
  expect(await typed(['--db', 'nowhere', '--json', 'runs'], { cwd })).toEqual({
    status: 0,
    stdout: '[]\n',
    stderr: '',
  })
})

describe('init', () => {
  test('writes the default example, lists the others, and never overwrites', async () => {
    const { stdout } = await typed(['init'], { cwd })
    expect(stdout).toMatch(/Wrote portfolio.yaml.*neutral.*cliquet run portfolio.yaml/s)
    expect(readFileSync(join(cwd, 'portfolio.yaml'), 'utf8')).toMatch(
      /^# yaml-language-server: \$schema=file:\S+scenario.schema.json\n/,
    )
    writeFileSync(join(cwd, 'portfolio.yaml'), 'mine')
    expect(await cliquet(['init'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('already exists'),
    })
    expect(readFileSync(join(cwd, 'portfolio.yaml'), 'utf8')).toBe('mine')
  })

  test('a mistyped example suggests the nearest', async () => {
    await expect(init('anuity')).rejects.toThrow('did you mean annuity?')
  })

  test('every example is valid with no warning, and meets its first targets', async () => {
    for (const { name, description } of await examples()) {
      const { file } = await init(name, { output: join(cwd, `example ${name}.yaml`) })
      expect(description).not.toBe('')
      expect((await check(file)).warnings).toEqual([])
      expect((await value(file, { threads: 1 })).findings).toEqual([])
    }
  })
})

test('check shows the book and how each file was read', async () => {
  writeFileSync(join(cwd, 'curve.csv'), 'term;rate\n1;2,5%\n10;3,0%\n')
  const rates = '{model: hull-white, speed: 0.1, volatility: 1%, curve: {file: curve.csv}}'
  const { stdout } = await typed(['check', 'mixed.json', '--set', `market.rates=${rates}`, '--set', 'plan=[]'], {
    cwd,
  })
  expect(stdout).toMatch(/1 in force and 4 to join.*assets 730, claims 330, equity 400.*guarantee fair \(2\)/s)
  expect(stdout).toMatch(/market.rates.curve was read from curve.csv:.*2\.5/s)
})

describe('value and outlook', () => {
  test('the command gives the figures of the library', async () => {
    const [printed, computed] = [await typedJson(['value', 'small.json'], { cwd }), await value(small, { threads: 1 })]
    expect(printed).toEqual({ ...computed, seconds: expect.any(Number) })
  })

  test('a book with nothing open is not called fair, and a pipe gets no progress bar', async () => {
    const { stdout, stderr } = await cliquet(['value', 'small.json'], { cwd })
    expect(stdout).toContain('No term was solved')
    expect(stdout).not.toMatch(/fair/i)
    expect(stderr).toBe('')
  })

  test('no fair terms is a result, with its reason', async () => {
    const { status, stdout } = await typed(
      ['value', 'small.json', '--set', 'cohorts.0.guarantee={solve: fair, min: 8%}'],
      { cwd },
    )
    expect(status).toBe(0)
    expect(stdout).toMatch(/No fair terms were found.*\n- /s)
  })

  test('in CSV a name stays text', async () => {
    const rows = parse((await typed(['value', 'small.json', '--csv'], { cwd })).stdout, { columns: true })
    expect(rows.map(({ party }) => party)).toEqual(["'=1+1", 'shareholders'])
    expect(Number(rows[0].npv)).toBe((await value(small, { threads: 1 })).cohorts[0].npv.value)
  })

  test('the outlook names the currency unit, and gives a viable range only with both loss probabilities', async () => {
    const set = ['classicalLoading=0.01%', 'payFrom=null'].flatMap((change) => ['--set', `cohorts.annuity.${change}`])
    const { stdout } = await typed(['outlook', 'mixed.json', ...set], { cwd })
    expect(stdout).toMatch(/depend\s+on\s+the\s+currency\s+unit/)
    expect(stdout).toMatch(/Loss probability +Classical contract +Viable riskShare\n.*\nannuity .* empty/)
  })
})

describe('--vary', () => {
  test('each grid point is the ordinary result on the same random numbers', async () => {
    const rows = await typedJson(
      ['value', 'small.json', '--vary', 'fund.stocks=5%,0.2', '--vary', 'fund.equity=10,50'],
      { cwd },
    )
    expect(rows.map(({ vary }) => Object.values(vary))).toEqual([
      [0.05, 10],
      [0.05, 50],
      [0.2, 10],
      [0.2, 50],
    ])
    expect(rows[2].cohorts).toEqual((await value(small, { set: rows[2].vary, threads: 1 })).cohorts)
  })

  test.each(['value', 'outlook'])('%s has one row of CSV and of text for each value', async (command) => {
    const args = [command, 'mixed.json', '--vary', 'fund.stocks=5%,10%,15%']
    const rows = parse((await typed([...args, '--csv'], { cwd })).stdout, { columns: true })
    expect(rows.map((row) => [row['fund.stocks'], row.stocks])).toEqual(
      [0.05, 0.1, 0.15].map((share) => [`${share}`, `${share}`]),
    )
    expect((await typed(args, { cwd })).stdout.match(/^ +(5|10|15)% /gm)).toHaveLength(3)
  })

  test('commas inside brackets do not split', () => {
    expect(gridOf(['plan.0.equity={defaultProbability: 1%, min: 0}, 50'])).toEqual([
      [['plan.0.equity', '{defaultProbability: 1%, min: 0}']],
      [['plan.0.equity', '50']],
    ])
  })

  test('every row is checked before any is computed', async () => {
    const started = []
    const work = varyValue(small, { 'fund.stocks': [0.1, '120%'] }, { onProgress: (step) => started.push(step) })
    await expect(work).rejects.toThrow(/^--vary: fund.stocks: .*120%/)
    expect(started).toEqual([])
  })

  test('a grid that cannot be meant is refused at once', () => {
    const wide = `=${Array.from({ length: 101 }, (_, index) => index).join(',')}`
    expect(() => gridOf([`seed${wide}`, `fund.equity${wide}`])).toThrow('10,201 rows; the limit is 10,000')
    expect(() => gridOf(['seed=1,,2'])).toThrow('no empty value')
    expect(() => gridOf(['seed=1', 'seed=2'])).toThrow('varied twice')
    expect(() => gridOf(['valuation.paths=256,512'], { paths: 1024 })).toThrow('--paths fixes it')
  })
})
