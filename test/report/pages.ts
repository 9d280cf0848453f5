import type { Browser, Locator, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { type ReportOptions, report } from '../../src/report/report.js'
import { launchBrowser, openFile } from '../support/browser.js'
import type { storeWith } from './books.js'

/** Gives a function that writes a report and opens it. A console error or a request fails the test that caused it. */
export function reportsOf(store: ReturnType<typeof storeWith>) {
  let browser: Browser
  const opened: Awaited<ReturnType<typeof openFile>>[] = []
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterEach(async () => {
    const pages = opened.splice(0)
    for (const { page } of pages) await page.close()
    expect(pages.flatMap(({ problems }) => problems)).toEqual([])
  })
  afterAll(() => browser?.close())
  return async (run: string, { hash, ...options }: ReportOptions & { hash?: string } = {}) => {
    const { file } = await report(run, { ...options, db: store.db, output: store.path(`${opened.length}.html`) })
    opened.push(await openFile(browser, file, { hash }))
    return opened[opened.length - 1].page
  }
}

/** A table's rows, by heading. */
export async function rowsOf(table: Locator) {
  const [headings, ...rows] = await table.evaluate((element: HTMLTableElement) =>
    [...element.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
  )
  return rows.map((row) => Object.fromEntries(row.map((cell, index) => [headings[index], cell])))
}

/** The table behind a figure. */
export async function dataOf(page: Page, id: string) {
  const closed = page.locator(`figure#${id} details:not([open]) summary`)
  if ((await closed.count()) > 0) await closed.click()
  return rowsOf(page.locator(`figure#${id} table`).first())
}

/** Every digit that is shown must be right. */
export function expectShown(shown: string, exact: unknown) {
  const digits = shown.replace(/[†,%€\s]/g, '')
  const value = Number(exact) * (shown.endsWith('%') ? 100 : 1)
  const lastPlace = 10 ** -(digits.split('.')[1]?.length ?? 0)
  expect(Math.abs(Number(digits) - value), `${shown} for ${exact}`).toBeLessThanOrEqual(0.5001 * lastPlace)
}

/** Charts are drawn again in the frame after the one in which the window changed. */
export async function resize(page: Page, viewport: { width: number; height: number }) {
  await page.setViewportSize(viewport)
  await page.waitForFunction(() =>
    [...document.querySelectorAll('.chart svg')].every(
      (chart) => Number(chart.getAttribute('width')) === chart.parentElement.clientWidth,
    ),
  )
}

/** To be polled: hovering scrolls the chart into view, and the scroll event, which hides a tooltip, can come last. */
export async function tooltipOf(chart: Locator, position?: { x: number; y: number }, part = '') {
  await chart.page().mouse.move(0, 0)
  await chart.hover({ position })
  return chart.page().locator(`.tooltip ${part}`).allTextContents()
}
