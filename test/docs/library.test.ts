import { expect, test } from 'vitest'
import * as library from '../../src/index.js'
import { EVENT_SCHEMAS } from '../../src/portfolio/events.js'
import { textOf } from './pages.js'

test('the library page names every export and every event', () => {
  const page = textOf('docs/library.md')
  const names = [...Object.keys(library), ...Object.keys(EVENT_SCHEMAS)]
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([])
})
