import { expect, test } from 'vitest'
import { openStore } from '../../src/store/open.js'
import { rebuild, remove, verify } from '../../src/store/operations.js'
import { freshServer } from '../support/databases.js'
import { makeYears } from '../support/years.js'

const years = await makeYears()
/** Each is as sound as its counterpart, but not the same. */
const otherYears = years.map((year) =>
  year.map((event) => (event.type === 'PortfolioValued' ? { ...event, data: { ...event.data, paths: 2048 } } : event)),
)

async function twoWriters() {
  const url = await freshServer()
  return Promise.all([openStore(url), openStore(url)])
}

test('on a server, of two writers of different years exactly one wins', async () => {
  const [one, other] = await twoWriters()
  for (let round = 0; round < 20; round++) {
    // Even rounds race to create the run, odd ones for its second year.
    const [run, index] = [`race-${round}`, round % 2]
    const version = index === 0 ? 0 : (await one.append(run, 0, years[0])).length
    const outcomes = await Promise.allSettled([
      one.append(run, version, years[index]),
      other.append(run, version, otherYears[index]),
    ])
    const [won, lost] = outcomes.toSorted((a, b) => a.status.localeCompare(b.status))
    expect(lost).toMatchObject({ status: 'rejected', reason: { message: expect.stringMatching(/another writer/) } })
    expect(won).toEqual({ status: 'fulfilled', value: (await one.readEvents(run)).slice(version) })
  }
  expect((await verify(undefined, { db: one })).ok).toBe(true)
  await Promise.all([one.close(), other.close()])
})

test('on a server, two writers of the same years both succeed while a third rebuilds and verifies', async () => {
  const writers = await twoWriters()
  const [db] = writers
  await db.append('same', 0, years[0])
  let version = years[0].length
  for (const year of years.slice(1)) {
    const appends = writers.map((writer) => writer.append('same', version, year))
    const [{ ok }] = await Promise.all([verify('same', { db }), rebuild('same', { db }), ...appends])
    expect(ok).toBe(true)
    version += year.length
  }
  expect(await verify('same', { db })).toMatchObject({ ok: true, runs: [{ events: years.flat().length }] })
  await Promise.all(writers.map((writer) => writer.close()))
})

test('on a server, removing a run that is being written leaves nothing behind', async () => {
  const [writer, db] = await twoWriters()
  for (let round = 0; round < 10; round++) {
    await writer.append('doomed', 0, years[0])
    await Promise.all([remove('doomed', { db }), writer.append('doomed', years[0].length, years[1]).catch(() => {})])
    expect(await verify(undefined, { db })).toEqual({ ok: true, runs: [] })
  }
  await Promise.all([writer.close(), db.close()])
})
