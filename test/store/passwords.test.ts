import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { commandLine } from '../../src/cli/suggest.js'
import { hidePasswords } from '../../src/common/passwords.js'
import { check } from '../../src/index.js'
import { typed } from '../support/cli.js'
import { freshFolder, freshServer } from '../support/databases.js'

const URL = 'postgres://ann:s3cret@127.0.0.1/book'

test.each([
  [`"${URL}": no such file`, '"postgres://ann@127.0.0.1/book": no such file'],
  ['/home/postgres:/ann:s3c/r@t@127.0.0.1/book', '/home/postgres:/ann@127.0.0.1/book'],
  ['postgresql://ann@srv:s3cret@127.0.0.1', 'postgresql://ann@srv@127.0.0.1'],
  ['postgres://ann:two words@127.0.0.1', 'postgres://ann@127.0.0.1'],
  ['db&password=s3cret&x=1', 'db&password=***&x=1'],
  ["host=h password = 'a b' user=u", 'host=h password = *** user=u'],
])('%s is shown as %s', (text, shown) => {
  expect(hidePasswords(text)).toBe(shown)
})

test.each([
  'cannot connect to postgres://ann@127.0.0.1:5432/book: role "a@b" does not exist',
  'cannot connect to postgres://127.0.0.1:5432/book: role "a@b" does not exist',
  'Write postgres://USER:PASSWORD@HOST:PORT/DATABASE',
  'C:\\runs\\deaths:a@b.csv',
])('%s is left as it is', (text) => {
  expect(hidePasswords(text)).toBe(text)
})

test('a URL typed in the wrong place reaches no message, file or name', async () => {
  const surroundings = { cwd: freshFolder(), env: { CLIQUET_DB: await freshServer() } }
  await typed(['init', '-o', 'book.yaml'], surroundings)
  for (const words of [
    [URL],
    ['run', URL],
    ['run', 'book.yaml', '--name', URL],
    ['run', 'book.yaml', '--set', URL],
    ['import', URL],
    ['audit', URL],
    ['remove', URL, '--yes'],
    ['export', 'book', '-o', URL],
    ['init', '-o', URL],
  ]) {
    const { status, stdout, stderr } = await typed(words, surroundings)
    expect([status, stdout + stderr], words.join(' ')).toEqual([2, expect.not.stringContaining('s3cret')])
  }
  expect(readdirSync(surroundings.cwd)).toEqual(['book.yaml'])
  const error = await check(URL).catch((failure) => failure)
  expect(JSON.stringify([error.message, error.problems])).not.toContain('s3cret')
  expect(commandLine(['runs'], { db: ` "${URL}"` })).toMatch(/--db postgres:\/\/ann@127.0.0.1\/book$/)
})
