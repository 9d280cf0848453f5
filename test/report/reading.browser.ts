// What a reader does with a page: points, asks about a pair, follows a link, saves a chart, and prints.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { formatMoney } from '../../src/common/format.js'
import { audit } from '../../src/review/operations.js'
import { layoutFaults, PHONE } from '../support/browser.js'
import { ODD_LABELS, storeWith, TWINS } from './books.js'
import { dataOf, reportsOf, resize, tooltipOf } from './pages.js'

const store = storeWith(['mixed', 'cautious', 'crowd', 'labelled', 'still'], { risky: 4 })
const open = reportsOf(store)

const rowNames = (page: Page, id: string) => page.locator(`#${id} g[aria-label="y-axis tick label"] text`)

async function printed(page: Page, ...flags: string[]) {
  await page.pdf({ path: store.path('page.pdf'), preferCSSPageSize: true })
  return execFileSync('pdftotext', [...flags, store.path('page.pdf'), '-'], { encoding: 'utf8', maxBuffer: 1e8 })
}

describe('on paper', () => {
  test.each([
    ['crowd', {}],
    ['mixed', { against: 'cautious' }],
    ['risky', {}],
  ])('%s %j has a first sheet that stands alone, and every row and column of every open table', async (run, view) => {
    const page = await open(run, view)
    // So long a title would not fit at the usual size.
    if (run === 'mixed') await page.locator('h1').evaluate((title) => title.append(' and a long title'.repeat(30)))
    const note = await page.locator('#front > .note').textContent()
    await page.locator('details:not(#front *)').evaluateAll((all) => all.map((each) => each.toggleAttribute('open')))
    await page.waitForSelector('#provenance pre')
    const sheets = (await printed(page, '-raw')).split('\f')
    const squeezed = (text: string) => text.replace(/\s/g, '')
    expect(squeezed(sheets[0])).toContain(squeezed(note))
    expect(sheets[1]).toMatch(/^2 \/ \d+\nFindings/)

    // Each cell, and each heading, must be there as often as the tables have it.
    const cells = await page.locator('.table :is(td, th)').allTextContents()
    const missing = new Map<string, number>()
    const count = (text: string, by: number) => {
      for (const word of text.split(/\s+/).filter(Boolean)) missing.set(word, (missing.get(word) ?? 0) + by)
    }
    count(cells.join(' '), 1)
    count(sheets.join(' '), -1)
    expect(cells.length).toBeGreaterThan(200)
    expect([...missing].filter(([, times]) => times > 0)).toEqual([])

    // Chromium shrinks what is too wide for the paper, and two tables that overflow would print over each other.
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')))
    const overflows = await page
      .locator('table:visible')
      .evaluateAll((all) => all.filter((each) => each.clientWidth > each.parentElement.clientWidth + 1).length)
    expect(overflows).toBe(0)
    if (run === 'crowd') expect(await page.locator('#balance table.block').count()).toBeGreaterThan(1)
  })

  test('a table of more than 500 rows has each on a line', async () => {
    const page = await open('crowd', { by: 'cohort' })
    expect(await dataOf(page, 'flows')).toHaveLength(500)
    const lines = new Set((await printed(page, '-raw')).split(/[\n\f]/))
    const rows = await dataOf(page, 'flows')
    expect(rows).toHaveLength((await audit('crowd', store)).flows.length)
    expect(rows.map((row) => Object.values(row).join(' ')).filter((line) => !lines.has(line))).toEqual([])
  })
})

test("a row's name and figure give its own tooltip, which follows the chart after a click or a scroll", async () => {
  const page = await open('mixed')
  const chart = page.locator('#totals svg')
  const names = await rowNames(page, 'totals').allTextContents()
  const { width, height } = await chart.boundingBox()
  const row = (index: number, x: number) => ({ x, y: 8 + ((index + 0.5) * (height - 16)) / names.length })
  for (const [index, name] of names.entries()) {
    for (const x of [4, width - 4]) {
      await expect.poll(() => tooltipOf(chart, row(index, x), 'strong')).toEqual([expect.stringContaining(name)])
    }
  }
  await chart.click({ position: row(0, 200) })
  const before = await page.locator('.tooltip').allTextContents()
  await page.locator('select[name=cause]').selectOption('market')
  expect(await page.locator('.tooltip').count()).toBe(0)
  await chart.click({ position: row(1, 200) })
  await page.mouse.wheel(0, 30)
  await expect.poll(() => tooltipOf(chart, row(0, 200), 'strong')).toEqual([`Cohort ${names[0]}`])
  expect(await page.locator('.tooltip').allTextContents()).not.toEqual(before)
})

test.each([
  ['mixed', 'old', '2027', undefined],
  ['mixed', 'shareholders', 'annuity', undefined],
  ['crowd', '2026', '2029', 'year'],
])('in %s, "did %s pay for %s?" has the answer of the audit', async (run, a, b, by) => {
  const page = await open(run)
  await page.locator('select[name=payer]').selectOption(a)
  await page.locator('select[name=receiver]').selectOption(b)
  const { sentences } = await audit(run, { db: store.db, between: [a, b], by })
  expect(await page.locator('#pair .answer').allTextContents()).toEqual(sentences.slice(1, 3))
})

test('the bridge gives the discounted total beside its own, and the reason', async () => {
  const page = await open('mixed', { hash: '#cohort=shareholders' })
  const [{ total }] = await store.rows(
    "select sum(amount_at_start) as total from transfers where run = 'mixed' and party = 'shareholders'",
  )
  expect(await page.locator('#bridge .panel .note').textContent()).toContain(
    `Discounted to the start at the fund's return they are ${formatMoney(total, '', { signed: true })}`,
  )
})

test('a link to a year opens at that year, and a balance sheet that rounding upsets says so', async () => {
  const page = await open('crowd', { hash: '#year=2027' })
  expect((await page.locator('.slider').boundingBox()).y).toBeLessThan(400)
  const notes = []
  for (let year = 0; year < 10; year++) {
    const [assets, claims, equity] = (await page.locator('.sheet dd').allTextContents()).map((each) =>
      Number(each.replaceAll(',', '')),
    )
    notes.push(await page.locator('.balance-sheet .note').count())
    expect(notes.at(-1)).toBe(Number(assets - claims !== equity))
    await page.getByRole('button', { name: 'Next year' }).click()
  }
  expect(notes).toContain(1)
})

test('a table has the whole width, with its total in view, and its first column stays', async () => {
  const page = await open('crowd')
  await dataOf(page, 'totals')
  const frame = page.locator('#totals .table')
  expect(await frame.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0)
  await resize(page, PHONE)
  const total = await frame.locator('th:text-is("Total")').boundingBox()
  expect(total.x + total.width).toBeLessThan(PHONE.width)
  await frame.evaluate((each) => each.scrollTo(999, 0))
  expect(await frame.evaluate((each) => each.scrollLeft)).toBeGreaterThan(0)
  expect((await frame.locator('td').first().boundingBox()).x).toBeCloseTo((await frame.boundingBox()).x, 0)
})

test('each of 45 cohorts is named, or they are grouped and the first page says so', async () => {
  expect(await rowNames(await open('crowd', { by: 'cohort' }), 'totals').count()).toBe(45)
  const page = await open('crowd')
  expect(await page.locator('#gains .note').textContent()).toContain('taken together by year of joining')
  expect(await layoutFaults(page)).toEqual([])
})

test('long names that differ in the middle stay apart on a phone', async () => {
  const page = await open('labelled')
  await resize(page, PHONE)
  for (const id of ['gains', 'totals', 'heat']) {
    const [first, second] = await rowNames(page, id).allTextContents()
    expect([first, second]).toEqual([expect.stringContaining('north'), expect.stringContaining('south')])
    expect(first).not.toBe(TWINS[0])
  }
  expect(await layoutFaults(page)).toEqual([])
})

test('rounding errors get no bars', async () => {
  const [{ noise }] = await store.rows("select max(abs(amount)) as noise from transfers where run = 'still'")
  expect(noise ?? 0).toBeLessThan(1e-9)
  const page = await open('still')
  expect(await page.locator(':is(#gains, #totals, #flows, #heat) .chart').allTextContents()).toEqual(
    Array(4).fill('Nothing changed hands.'),
  )
})

test("an ensemble's spread has an axis", async () => {
  expect(
    await (await open('risky')).locator('#spreads g[aria-label="x-axis tick label"] text').count(),
  ).toBeGreaterThan(1)
})

test('labels stay text, and each chart is saved as an SVG file with its title and legend', async () => {
  const page = await open('labelled', { by: 'group' })
  expect(await page.locator('h1').textContent()).toBe(ODD_LABELS.title)
  expect(await page.locator('.headline').textContent()).toContain(ODD_LABELS.currency)
  expect(await rowNames(page, 'gains').first().textContent()).toBe(ODD_LABELS.group)
  expect(await page.locator('main :is(img, script)').count()).toBe(0)
  const figures = await page.locator('figure:has(svg)').all()
  expect(figures.length).toBeGreaterThan(6)
  const viewer = await page.context().browser().newPage({ offline: true })
  for (const figure of figures) {
    const [download] = await Promise.all([page.waitForEvent('download'), figure.getByText('Save as SVG').click()])
    const svg = readFileSync(await download.path(), 'utf8')
    const read = await viewer.evaluate((text) => {
      const file = new DOMParser().parseFromString(text, 'image/svg+xml')
      const texts = [...file.querySelectorAll('text')].map((each) => each.textContent).join(' ')
      return { texts, errors: file.querySelectorAll('parsererror').length }
    }, svg)
    expect(read.errors).toBe(0)
    for (const words of await figure.locator('h3, .legend .key, svg text').allTextContents())
      expect(read.texts).toContain(words)
    expect(read.texts).not.toContain('Save as SVG')
  }
  await viewer.close()
})
