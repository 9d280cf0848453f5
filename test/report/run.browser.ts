import { describe, expect, test } from 'vitest'
import { replay } from '../../src/review/operations.js'
import { layoutFaults, PHONE } from '../support/browser.js'
import { ODD_NAMES, ODD_RUN, storeWith } from './books.js'
import { dataOf, expectShown, reportsOf, resize, rowsOf, tooltipOf } from './pages.js'

const RUNS = ['mixed', 'cautious', 'crash', 'first-year-default', 'one-year', 'riskless', 'planned', 'wide', ODD_RUN]

const store = storeWith(RUNS)
const open = reportsOf(store)

const sheetFigure = (page, label: string) => page.locator(`.sheet dt:text-is("${label}") + dd`).first().textContent()

describe('on a laptop, on a phone and on paper, no label is cut off or overlaps', () => {
  test.each([...RUNS.map((run) => [run, undefined]), ['mixed', 'crash'], ['first-year-default', 'wide']])(
    '%s, against %s',
    async (run, against) => {
      const page = await open(run, { against })
      expect(await page.locator('.chart > *').count()).toBeGreaterThanOrEqual(12)
      expect(await page.locator('.chart svg').count()).toBeGreaterThanOrEqual(3)
      // Every table too is made, and searched for nonsense.
      await page.locator('details').evaluateAll((all) => all.map((each) => each.toggleAttribute('open')))
      await page.waitForSelector('#provenance pre')
      expect(await layoutFaults(page)).toEqual([])
      await resize(page, PHONE)
      expect(await layoutFaults(page)).toEqual([])
      await page.evaluate(() => dispatchEvent(new Event('beforeprint')))
      await resize(page, { width: 696, height: 1000 })
      expect(await layoutFaults(page)).toEqual([])
    },
  )
})

test('the slider works by keyboard, shows what SQL has, and keeps its year in the address', async () => {
  const page = await open('mixed')
  await page.getByRole('slider', { name: 'Year' }).focus()
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key)
  await expect.poll(() => page.url()).toMatch(/#year=2027$/)
  await page.reload()
  expect(await page.locator('.slider output').textContent()).toBe('2027')

  const [sheet] = await store.rows("select * from balance_sheets where run = 'mixed' and year = 2027")
  const labels = { Assets: 'assets', Claims: 'claims', Equity: 'equity', 'Fund return': 'fund_return' }
  for (const [label, column] of Object.entries(labels)) expectShown(await sheetFigure(page, label), sheet[column])
  const cohorts = await store.rows("select * from cohort_years where run = 'mixed' and year = 2027")
  const shown = await rowsOf(page.locator('#replay table'))
  expect(shown).toHaveLength(cohorts.length)
  for (const { cohort, claim } of cohorts)
    expectShown(shown.find((row) => row.Cohort === cohort)['Closing claim'], claim)
  const [{ events }] = (await replay('mixed', { db: store.db, year: 2027 })).years
  expect(await page.locator('.events li').allTextContents()).toEqual(events.map(({ description }) => description))

  await page.getByRole('button', { name: 'Next year' }).click()
  expect(await page.locator('.slider output').textContent()).toBe('2028')
})

test('an address that names nothing known opens the usual view, and a changed one is followed', async () => {
  const page = await open('crash', { hash: '#year=1066&cause=<b>&cohort=%' })
  expect(await page.locator('.slider output').textContent()).toBe('2027')
  expect(await page.getByLabel('Cause', { exact: false }).first().inputValue()).toBe('')
  await page.evaluate(() => Object.assign(location, { hash: 'year=2026' }) && undefined)
  await expect.poll(() => page.locator('.slider output').textContent()).toBe('2026')
})

test.each(['mixed', 'wide'])('the filter gives the transfers of one cause, as SQL has them: %s', async (run) => {
  const page = await open(run)
  const where = `where run = '${run}' and cause = 'market'`
  const label = (party: unknown) => (party === 'shareholders' ? 'Shareholders' : party)
  const before = await page.locator('#heat svg').innerHTML()
  await page.locator('select[name=cause]').selectOption('market')
  await expect.poll(() => page.url()).toMatch(/#cause=market$/)
  expect(await page.locator('#heat h3').textContent()).toBe('Gains and losses by party and year: market')
  expect(await page.locator('#heat svg').innerHTML()).not.toBe(before)

  const transfers = await store.rows(`select year, party, amount_at_start from transfers ${where}`)
  const cells = await dataOf(page, 'heat')
  expect(cells).toHaveLength(Math.min(transfers.length, 500))
  for (const cell of cells) {
    const row = transfers.find(({ year, party }) => `${year}` === cell.Year && label(party) === cell.Party)
    expectShown(cell['In money of the start'], row.amount_at_start)
  }
  const flows = await store.rows(
    `select payer, receiver, sum(amount_at_start) from transfer_flows ${where} group by 1, 2`,
  )
  const paid = (from: string, to: string) =>
    flows.find(({ payer, receiver }) => label(payer) === from && label(receiver) === to)?.sum ?? 0
  for (const { Payer, Receiver, Amount } of (await dataOf(page, 'flows')).slice(0, 20)) {
    expectShown(Amount, paid(Payer, Receiver) - paid(Receiver, Payer))
  }
})

test("the bridge of a chosen cohort leads from its claim to nothing, by way of SQL's amounts", async () => {
  const page = await open('mixed')
  await page.locator('select[name=cohort]').selectOption('old')
  const texts = (mark: string) => page.locator(`#bridge g[aria-label="${mark}"] text`).allTextContents()
  const [labels, figures] = [await texts('y-axis tick label'), await texts('text')]
  const [own] = await store.rows(
    `select sum(premiums) as "Premiums", -sum(benefits) as "Benefits", 600 as "Start of 2025", 0 as "End of 2027",
      (select sum(amount) from transfers where run = 'mixed' and party = 'old' and cause = 'market') as "Market"
    from cohort_years where run = 'mixed' and cohort = 'old'`,
  )
  for (const [label, amount] of Object.entries(own)) expectShown(figures[labels.indexOf(label)], amount)
  const steps = figures.slice(0, -1).map((figure) => Number(figure.replace(',', '')))
  // They are shown in whole units.
  expect(Math.abs(steps.reduce((total, step) => total + step))).toBeLessThanOrEqual(0.5 * steps.length)
})

test('a default is marked, and shown as the test that failed', async () => {
  const page = await open('crash')
  const [hit] = await store.rows("select sum(claim) as claims, sum(paid) as assets from defaults where run = 'crash'")
  expect(await page.locator('#balance svg text').allTextContents()).toContain('Default')
  await expect.poll(() => tooltipOf(page.locator('#put svg'))).toEqual([expect.stringContaining('Default put ratio')])
  const last = (await dataOf(page, 'balance')).at(-1)
  expectShown(last.Claims, hit.claims)
  expectShown(last.Assets, hit.assets)
  expectShown(await sheetFigure(page, 'Equity'), hit.assets - hit.claims)
  const [shown] = await rowsOf(page.locator('#replay table'))
  const [own] = await store.rows("select claim, paid from defaults where run = 'crash' and cohort = '2025'")
  expectShown(shown['Claim at the default'], own.claim)
  expectShown(shown['Share paid'], own.paid / own.claim)
  expect(shown).not.toHaveProperty('Closing claim')
})

test('a year with no fair terms is marked and explained', async () => {
  const page = await open('mixed')
  const unfair = await store.rows("select findings from onboardings where run = 'mixed' and not fair order by year")
  expect(await page.locator('#mix g[aria-label=dot] path').count()).toBe(unfair.length)
  expect(await page.locator('.findings li').first().textContent()).toContain(unfair[0].findings.split('\n')[0])
})

test('every chart has a title, a tooltip and a table', async () => {
  const page = await open('mixed')
  const ids = await page.locator('figure').evaluateAll((all) => all.map(({ id }) => id))
  expect(ids.join(' ')).toBe(
    'gains balance returns totals flows heat bridge guarantee participation mix equity npv put deaths belief reserves',
  )
  expect(await page.locator('#participation .empty').textContent()).toBe('It is the same for all: 90.00%.')
  expect(await page.locator('#put .empty').textContent()).toBe('It is 0% in every valuation.')
  for (const id of ids.filter((each) => each !== 'participation' && each !== 'put')) {
    const chart = page.locator(`figure#${id} svg`)
    expect(await chart.getAttribute('aria-label')).toBe(await page.locator(`figure#${id} h3`).textContent())
    await expect.poll(() => tooltipOf(chart), { message: id }).toEqual([expect.stringMatching(/\d/)])
    expect((await dataOf(page, id)).length).toBeGreaterThan(0)
  }
})

test('names stay text in headings, lists, tables and tooltips', async () => {
  const page = await open(ODD_RUN)
  expect(await page.locator('h1').textContent()).toBe(ODD_RUN)
  expect(await page.title()).toContain(ODD_RUN)
  expect((await rowsOf(page.locator('#replay table'))).map((row) => row.Cohort)).toEqual(ODD_NAMES)
  for (const name of ODD_NAMES) {
    await page.locator('select[name=cohort]').selectOption(name)
    expect(await page.locator('#bridge h3').textContent()).toContain(name)
  }
  await expect
    .poll(() => tooltipOf(page.locator('#totals svg'), { x: 300, y: 20 }, 'strong'))
    .toEqual([`Cohort ${ODD_NAMES[0]}`])
  expect(await page.locator('main :is(img, script)').count()).toBe(0)
})

test('two runs stand side by side, on one scale and with one colour for each cohort', async () => {
  const page = await open('mixed', { against: 'cautious', hash: '#year=2029' })
  const inPanels = (selector: string, read: string) =>
    page
      .locator('#balance .panel')
      .evaluateAll(
        (panels, [selector, read]) =>
          panels.map((panel) =>
            [
              ...new Set(
                [...panel.querySelectorAll(selector)].map((each) => each.getAttribute(read) ?? each.textContent),
              ),
            ].sort(),
          ),
        [selector, read],
      )
  for (const [first, second] of [await inPanels('text', 'none'), await inPanels('[fill^="#"]', 'fill')]) {
    expect(first.length).toBeGreaterThan(7)
    expect(second).toEqual(first)
  }
  const sheets = await store.rows(
    "select assets from balance_sheets where year = 2029 and run in ('mixed', 'cautious') order by run desc",
  )
  const shown = await page.locator('.sheet dt:text-is("Assets") + dd').allTextContents()
  for (const [index, { assets }] of sheets.entries()) expectShown(shown[index], assets)
  await page.getByRole('slider').press('End')
  expect(await page.locator('#replay .empty').textContent()).toBe('This run has no year 2031.')
})

test('it prints to A4, and is as before afterwards', async () => {
  const page = await open('mixed')
  const width = () => page.locator('#balance svg').getAttribute('width')
  const before = await width()
  const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1')
  expect(pdf).toMatch(/\/MediaBox \[0 0 59[45]\.?\d* 84[12]\.?\d*\]/)
  await expect.poll(width).toBe(before)
})
