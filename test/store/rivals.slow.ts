import { join } from 'node:path'
import { expect, test } from 'vitest'
import { withStore } from '../../src/store/open.js'
import { exportArchive, runs, verify } from '../../src/store/operations.js'
import { cliquet } from '../support/cli.js'
import { freshEmbedded, freshFolder } from '../support/databases.js'
import { makeYears } from '../support/years.js'

const years = await makeYears()

test('two processes on one embedded store lose no row, and one that must wait too long says so', async () => {
  const [db, file] = [await freshEmbedded(), join(freshFolder(), 'book.jsonl')]
  const importAs = (name: string) => cliquet(['import', file, '--name', name, '--db', db])
  await withStore({ db }, async (store) => {
    await store.append('holder', 0, years.flat())
    await exportArchive('holder', file, { db: store })
    const refused = await importAs('late')
    expect(refused.status).toBe(1)
    expect(refused.stderr).toMatch(/^error: the store .* is in use by another process[^\n]*\n$/)
  })

  const names = ['one', 'other']
  const outcomes = await Promise.all(names.map(importAs))
  // On a slow machine the second may give up waiting. It must then say so, and succeed afterwards.
  for (const [index, { status, stderr }] of outcomes.entries()) {
    if (status !== 0)
      expect([stderr, (await importAs(names[index])).status]).toEqual([expect.stringMatching(/in use/), 0])
  }
  await withStore({ db }, async (store) => {
    expect((await runs({ db: store })).map(({ run }) => run).sort()).toEqual(['holder', 'one', 'other'])
    expect((await verify(undefined, { db: store })).ok).toBe(true)
  })
})
