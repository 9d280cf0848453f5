import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { InputError } from '../../src/common/errors.js'
import { hashOf } from '../../src/store/log/chain.js'
import { openStore } from '../../src/store/open.js'
import { exportArchive, importArchive, verify } from '../../src/store/operations.js'
import { readProjections } from '../../src/store/projections/read.js'
import type { Store } from '../../src/store/store.js'
import { freshEmbedded, freshFolder, freshServer } from '../support/databases.js'
import { makeYears } from '../support/years.js'

const folder = freshFolder()
const file = join(folder, 'book.jsonl')
let embedded: Store
let server: Store

beforeAll(async () => {
  ;[embedded, server] = await Promise.all([freshEmbedded().then(openStore), freshServer().then(openStore)])
  await embedded.append('book', 0, (await makeYears()).flat(), { forkedFrom: 'parent' })
  await exportArchive('book', file, { db: embedded })
})
afterAll(() => Promise.all([embedded.close(), server.close()]))

function edited(edit: (lines: string[]) => string[]) {
  const copy = join(freshFolder(), 'edited.jsonl')
  writeFileSync(copy, edit(readFileSync(file, 'utf8').trimEnd().split('\n')).join('\n'))
  return copy
}

/** A forger's edit: every hash is made to fit again. */
function rehashed(edit: (events: { type: string; version: number; data: Record<string, unknown> }[]) => void) {
  return (lines: string[]) => {
    const [heading, ...events] = lines.map((line) => JSON.parse(line))
    edit(events)
    let hash = ''
    for (const event of events) event.hash = hash = hashOf(hash, event)
    return [{ ...heading, events: events.length, headHash: hash }, ...events].map((line) => JSON.stringify(line))
  }
}

test('a run moves to a server and back with its hash, its tables and its very bytes', async () => {
  const original = await embedded.getRun('book')
  expect(await importArchive(file, { db: server })).toEqual({ ...original, imported: true })
  expect(await readProjections(server, 'book')).toEqual(await readProjections(embedded, 'book'))
  const again = join(folder, 'again.jsonl')
  await exportArchive('book', again, { db: server })
  expect(readFileSync(again, 'utf8')).toBe(readFileSync(file, 'utf8'))
  await importArchive(again, { db: embedded, name: 'back' })
  expect((await verify('back', { db: embedded, head: original.headHash })).ok).toBe(true)
})

test('importing twice is harmless, and another run of that name is never overwritten', async () => {
  expect((await importArchive(file, { db: embedded })).imported).toBe(false)
  const [year] = await makeYears({ seed: 2 })
  await embedded.append('other', 0, year)
  await embedded.append('many/1', 0, year, { ensemble: 'many' })
  for (const name of ['other', 'many'])
    await expect(importArchive(file, { db: embedded, name })).rejects.toThrow(/--name/)
  expect((await embedded.getRun('other')).events).toBe(year.length)
})

test('Windows line ends and a byte order mark do no harm', async () => {
  const copy = edited((lines) => lines.map((line, index) => `${index === 0 ? '\uFEFF' : ''}${line}\r`))
  expect((await importArchive(copy, { db: server, name: 'windows' })).imported).toBe(true)
})

test.each<[string, (lines: string[]) => string[], RegExp]>([
  ['an altered figure', (lines) => lines.map((line) => line.replace('"paths":1024', '"paths":1025')), /:5: event 4 /],
  ['a missing line', (lines) => lines.toSpliced(9, 1), /:10: event 9 is missing/],
  ['a missing end', (lines) => lines.slice(0, -2), /were recorded/],
  ['half a line', (lines) => [...lines.slice(0, 3), lines[3].slice(0, 40)], /:4: is not JSON/],
  ['no heading', (lines) => lines.slice(1), /is not an archive/],
  ['nothing', () => [], /is not an archive/],
  ['a newer format', (lines) => lines.with(0, lines[0].replace('"version":1', '"version":2')), /newer release/],
  ['a bad name', (lines) => lines.with(0, lines[0].replace('"book"', '"a\\u001b"')), /run: must not hold control/],
  ['a newer event', rehashed((events) => Object.assign(events[3], { version: 99 })), /:5: .*newer release/],
  ['an invalid event', rehashed((events) => Object.assign(events[3].data, { paths: 'x' })), /:5: .*paths/],
  ['half a year', rehashed((events) => events.splice(-2)), /2030 is not whole/],
  [
    'money from nowhere',
    rehashed((events) => Object.assign(events.at(-2).data, { assets: 1e6 })),
    /in 2030 the balance sheet shows assets of 1000000/,
  ],
])('an archive with %s is refused before any store is made', async (_, edit, message) => {
  const db = freshFolder()
  const attempt = importArchive(edited(edit), { db })
  await expect(attempt).rejects.toThrow(message)
  await expect(attempt).rejects.toBeInstanceOf(InputError)
  expect(readdirSync(db)).toEqual([])
})

test('a path that cannot be used is named, and no draft is left', async () => {
  const [place, db] = [freshFolder(), embedded]
  await expect(importArchive(join(place, 'none.jsonl'), { db })).rejects.toThrow(/none.jsonl: no such file/)
  await expect(importArchive(place, { db })).rejects.toThrow(/is a folder/)
  await expect(exportArchive('book', join(place, 'no', 'a.jsonl'), { db })).rejects.toThrow(
    /a.jsonl: its folder does not exist/,
  )
  await expect(exportArchive('bok', join(place, 'a.jsonl'), { db })).rejects.toThrow(/no run "bok"/)
  expect(readdirSync(place)).toEqual([])
})
