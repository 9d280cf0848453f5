// Users' programs rely on what the releases printed. Additions pass; the files in released/ are never edited.
import { execFile } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { blankServer } from '../support/databases.js'

const HERE = join(PACKAGE_ROOT, 'test/contract')
const snapshots = readdirSync(join(HERE, 'released')).filter((name) => name.startsWith('commands-'))

let now: Record<string, Record<string, never>>
beforeAll(async () => {
  const args = [join(HERE, 'observe.mjs'), PACKAGE_ROOT, await blankServer()]
  now = JSON.parse((await promisify(execFile)(process.execPath, args, { maxBuffer: 1e8 })).stdout)
})

const parentOf = (path) => path.replace(/(\.[^.[]*|\[\w*\])$/, '')

describe.each(snapshots)('%s', (file) => {
  const released = JSON.parse(readFileSync(join(HERE, 'released', file), 'utf8'))

  test('every command keeps its arguments and flags', () => {
    for (const [command, old] of Object.entries(released.flags)) {
      expect(Object.keys(now.flags)).toContain(command)
      const { options, arguments: given } = now.flags[command]
      // A flag may gain a short form, and an argument may become optional.
      const spellings = (all) =>
        all.flatMap((each) => each.match(/-[\w-]+(?![^<[]*[>\]])/g).map((flag) => flag + (/</.test(each) ? ' <>' : '')))
      expect.soft(spellings(options), command).toEqual(expect.arrayContaining(spellings(old.options)))
      expect.soft(given.length, command).toBeGreaterThanOrEqual(old.arguments.length)
      const required = (all) => all.filter((each) => each.startsWith('<')).length
      expect.soft(required(given), command).toBeLessThanOrEqual(required(old.arguments))
    }
  })

  test('JSON keeps its fields, with their types and in their order', () => {
    for (const [command, old] of Object.entries(released.json)) {
      const shape = now.json[command]
      const changed = Object.entries(old).flatMap(([path, kinds]) => {
        if (shape[path] === undefined) return [`${path} is gone`]
        // Whether a figure is null can depend on the other figures. The declarations say where it may be,
        // as for the side of a parting that lacks the event.
        const [before, after] = [kinds, shape[path]].map((each) => each.replace('null', '').replace(/ +/g, ' ').trim())
        return before === '' || before === after || (after === '' && /^\.parting\.[ab]$/.test(path))
          ? []
          : [`${path} was ${kinds}, and is ${shape[path]}`]
      })
      expect.soft(changed, command).toEqual([])
      const inOrder = (paths) =>
        paths
          .filter((path) => path in old && path in shape && !path.endsWith(']'))
          .sort((a, b) => parentOf(a).localeCompare(parentOf(b)))
      expect.soft(inOrder(Object.keys(shape)), command).toEqual(inOrder(Object.keys(old)))
    }
  })

  test('CSV keeps its columns in their places, so new ones go last', () => {
    for (const [command, headings] of Object.entries(released.csv)) {
      const [old, columns] = [headings.split(','), now.csv[command]?.split(',') ?? []]
      // With --vary each cohort has a block of columns, which may grow.
      const kept = command.includes('--vary')
        ? columns.filter((name) => old.includes(name))
        : columns.slice(0, old.length)
      expect.soft(kept, command).toEqual(old)
    }
  })
})
