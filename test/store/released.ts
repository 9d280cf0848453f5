// Ways to go on with the stores that releases wrote. What they recorded must stay to the last bit, while the years
// that are added may follow today's formulas, so nothing here expects a figure of a new year.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect } from 'vitest'
import { ENGINE_VERSION } from '../../src/common/package.js'
import * as library from '../../src/index.js'
import { unzipFolder } from '../../src/store/embedded/cluster.js'
import { withStore } from '../../src/store/open.js'
import { answersOf, rowsOf } from '../fixtures/store-contents.mjs'
import { blankServer, freshFolder, onServer } from '../support/databases.js'
import { asOwner } from '../support/tampering.js'

const { advance, fork, rebuild, run, runEnsemble, sql, verify } = library
const FOLDER = fileURLToPath(new URL('../fixtures/releases', import.meta.url))

export const RELEASES = readdirSync(FOLDER)

export function releasedStore(version: string) {
  const fixture = (...path: string[]) => join(FOLDER, version, ...path)
  const frozen = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'))
  const open = frozen.runs.filter(({ status }) => status === 'open')
  const lastYearOf = (name) => frozen.runs.find(({ run }) => run === name).lastYear

  async function inItsFolder(work) {
    const db = freshFolder()
    await unzipFolder(fixture('embedded.zip.br'), db)
    await withStore({ db }, work)
  }

  async function onAServer(work) {
    const db = await blankServer()
    await onServer(db, readFileSync(fixture('server.sql'), 'utf8'))
    await withStore({ db }, work)
  }

  async function expectSound(db) {
    const { runs } = await verify(undefined, { db })
    expect(runs.length).toBeGreaterThanOrEqual(frozen.runs.length)
    expect(runs.filter(({ fault }) => fault !== null)).toEqual([])
  }

  async function expectAsFrozen(db) {
    await expectSound(db)
    for (const [table, { columns, rows }] of Object.entries(frozen.tables)) {
      expect(await rowsOf(library, db, table, columns), table).toMatchObject(rows)
    }
    const answers = await answersOf(library, db, frozen.runs, frozen.ensemble.ensemble)
    for (const [command, answer] of Object.entries(frozen.answers))
      expect(answers[command], command).toMatchObject(answer)
  }

  /** After years were added, the old ones have the same rows and no others. */
  async function expectOldYearsKept(db) {
    await expectSound(db)
    for (const [table, { columns, rows }] of Object.entries(frozen.tables)) {
      if (columns[0] !== 'run' || !columns.includes('year')) continue
      const isOld = (row) =>
        frozen.runs.some(({ run, lastYear }) => run === row[0] && row[columns.indexOf('year')] <= lastYear)
      expect((await rowsOf(library, db, table, columns)).filter(isOld), table).toEqual(rows)
    }
  }

  async function expectYearAdded(db, result, name, year, amendments = 0) {
    expect(result).toMatchObject({ run: name, yearsAdded: 1, lastYear: year })
    const query = `select seq from events where run = '${name}' and year = ${year} and type = 'ScenarioAmended'`
    expect(await sql(query, { db }), `amendments of ${name}`).toHaveLength(amendments)
  }

  async function rebuildAll(db) {
    const times = () => sql('select run, created_at from runs order by run', { db })
    const before = await times()
    await expectAsFrozen(db)
    expect((await rebuild(undefined, { db })).rebuilt).toHaveLength(frozen.runs.length)
    await expectAsFrozen(db)
    expect(await times()).toEqual(before)
  }

  async function resumeAll(db) {
    for (const { run: name, scenario, parent, options } of frozen.interrupted) {
      const all = { ...options, name, db, threads: 1 }
      const result = await (parent ? fork(parent, all) : run(fixture('scenarios', scenario), all))
      expect(result.resumed, name).toBe(true)
      await expectYearAdded(db, result, name, lastYearOf(name) + 1)
    }
    for (const name of ['refund', 'amended']) {
      const again = await run(fixture('scenarios', `${name}.yaml`), { db, threads: 1 })
      expect(again).toMatchObject({ run: name, yearsAdded: 0, lastYear: lastYearOf(name) })
    }
  }

  async function advanceAll(db) {
    const runs = (await library.runs({ db })).filter(
      ({ run, status }) => status === 'open' && open.some((each) => each.run === run),
    )
    expect(runs.length).toBeGreaterThan(3)
    for (const { run: name, lastYear } of runs) {
      await expectYearAdded(db, await advance(name, { db, threads: 1, until: lastYear + 1 }), name, lastYear + 1)
    }
  }

  async function forkAll(db, yearsBack) {
    for (const { run: parent, lastYear } of open) {
      const [name, year] = [`${parent} less ${yearsBack}`, lastYear + 1 - yearsBack]
      const result = await fork(parent, { db, threads: 1, name, year, until: year })
      // A fork from before an amendment takes over its parent's latest scenario, and must say so.
      const inherited = `select seq from events where run = '${parent}' and year >= ${year} and type = 'ScenarioAmended'`
      await expectYearAdded(db, result, name, year, (await sql(inherited, { db })).length)
    }
  }

  async function extendEnsemble(db) {
    const { ensemble, scenario, histories } = frozen.ensemble
    const warnings = []
    const onWarning = ({ message }) => warnings.push(message)
    const runWith = (count) =>
      runEnsemble(fixture('scenarios', scenario), { db, threads: 1, histories: count, onWarning })
    expect(await runWith(histories)).toMatchObject({ ensemble, historiesAdded: 0, status: 'complete' })
    if (version !== ENGINE_VERSION) {
      // An ensemble never mixes releases. That must be the only obstacle, so the test then takes it away.
      expect(await runWith(histories + 1)).toMatchObject({ ensemble: `${ensemble}-2`, recorded: histories + 1 })
      expect(warnings).toContainEqual(expect.stringContaining(`"${ensemble}" was begun by cliquet ${version}`))
      await asOwner(db, `update ensembles set engine_version = '${ENGINE_VERSION}'`)
    }
    expect(await runWith(histories + 1)).toMatchObject({ ensemble, historiesAdded: 1, recorded: histories + 1 })
  }

  return {
    frozen,
    open,
    lastYearOf,
    inItsFolder,
    onAServer,
    expectOldYearsKept,
    expectYearAdded,
    rebuildAll,
    resumeAll,
    advanceAll,
    forkAll,
    extendEnsemble,
  }
}
