import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { check } from '../../src/analysis/check.js'
import { outlook } from '../../src/analysis/outlook.js'
import { auditCsv } from '../../src/cli/views/audit.js'
import { checkOutput } from '../../src/cli/views/check.js'
import { outlookOutput } from '../../src/cli/views/outlook.js'
import { replayCsv, replayText } from '../../src/cli/views/replay.js'
import { RESERVES } from '../../src/common/balance-sheet.js'
import { sumBy } from '../../src/common/numbers.js'
import { ENGINE_VERSION } from '../../src/common/package.js'
import { findEvent } from '../../src/portfolio/events.js'
import { openPortfolio } from '../../src/portfolio/opening.js'
import { summariseAudit } from '../../src/review/audit-summary.js'
import { compareHistories } from '../../src/review/comparison.js'
import { replayYears } from '../../src/review/replay-years.js'
import { allocationWords, reserveWords } from '../../src/review/sharing-words.js'
import { loadScenario } from '../../src/scenario/load.js'
import { playYear } from '../../src/simulation/year.js'
import { blocksOf } from '../docs/pages.js'

const SMALL = parse(blocksOf('docs/profit-sharing.md', 'yaml')[0].code)
const GERMANY = new URL('../../examples/germany.yaml', import.meta.url).pathname

/** Every movement of the reserves but a mutual's and a default's. */
const EVENTFUL = {
  ...SMALL,
  market: { ...SMALL.market, rates: { model: 'vasicek', initial: 0.03, mean: 0.03, speed: 0.1, volatility: 0.01 } },
  accounting: { interestReserve: { reference: 0.02 } },
  bonus: { ...SMALL.bonus, exit: { reserve: 0.5, hidden: 0.5 } },
  shareholders: { payout: 1, ofBonus: 0.1, deficit: 'inject' },
  cohorts: SMALL.cohorts.map((cohort) => ({ ...cohort, surrenderRate: 0.3, policyExpense: 0.1, accountCharge: 0.01 })),
  plan: [
    { year: 2026, bonus: { exit: {}, share: 0.5 } },
    { year: 2027, shock: { stocks: -0.2 } },
  ],
  history: { years: [0.12, 0.03, -0.3, 0.1].map((fund, index) => ({ year: 2025 + index, fund })) },
}

async function play(source, years, paths = 64) {
  const { scenario } = await loadScenario(source, { paths })
  let position = { state: undefined, preface: [openPortfolio(scenario, { inputs: [], engineVersion: ENGINE_VERSION })] }
  const history = []
  for (let count = 0; count < years && position.state?.status !== 'defaulted'; count++) {
    const { events, state } = await playYear(position, { threads: 1 })
    history.push(...events)
    position = { state, preface: [] }
  }
  return history
}

const textOf = (blocks) => blocks.filter(Boolean).join('\n').replace(/\s+/g, ' ')

test("the manual's year is as worked by hand", async () => {
  const [year] = replayYears(await play(SMALL, 1))
  const theirs = 0.9 * 10_600 * Math.expm1(0.03)
  const declared = (theirs / 10_000 + 0.035) / 2
  expect(year.bookReturn).toBeCloseTo(Math.expm1(0.03), 12)
  expect(year.declaredRate).toBeCloseTo(declared, 12)
  expect(year.bonusReserve).toBeCloseTo(600 + theirs - 200 - 6000 * (declared - 0.01), 9)
  expect(textOf(replayText([year], true))).toContain('new 6,000 1.00% 3.20% 60.00 132.16')
})

test.each([
  ['inject', EVENTFUL, 'Written off'],
  ['default', { ...EVENTFUL, shareholders: {} }, 'Ended by the default'],
  [
    'mutual',
    { ...EVENTFUL, shareholders: undefined, fund: { bonusReserve: 600 }, plan: [], bonus: { mutual: true } },
    'Spare profit retained',
  ],
])("each reserve's lines lead from opening to close, and the credits add up: %s", async (_, book, line) => {
  const years = replayYears(await play(JSON.parse(JSON.stringify(book)), 4))
  expect(years.flatMap(({ reserveLines }) => reserveLines.map((each) => each.line))).toContain(line)
  for (const { reserveLines, credits, events } of years) {
    for (const key of RESERVES) {
      expect(sumBy(reserveLines.slice(0, -1), (each) => each[key] ?? 0)).toBeCloseTo(reserveLines.at(-1)[key], 8)
    }
    const total = (key) => sumBy(credits, (each) => each[key])
    expect(total('guaranteedInterest')).toBeCloseTo(findEvent(events, 'IncomeBooked').guaranteedInterest, 8)
    expect(total('bonus')).toBeCloseTo(findEvent(events, 'RateDeclared').bonuses, 8)
    expect(total('exitBonus')).toBeCloseTo(findEvent(events, 'ReservesSettled')?.exitBonuses ?? 0, 8)
  }
})

describe('a fund with every rule', () => {
  let history = []
  beforeAll(async () => {
    history = await play(EVENTFUL, 4)
  })

  test.each(['old', 'estate', 'shareholders'])('the bridge of %s adds up as it is written in CSV', (cohort) => {
    const summary = summariseAudit(history, { cohort })
    for (const row of auditCsv(summary)) {
      const moved = sumBy(summary.causes, (cause) => row[cause.replace('-', '_')] ?? row[cause] ?? 0)
      const closing = row.opening_value + row.premiums - (row.expenses ?? 0) + row.fund_return + moved - row.benefits
      expect(closing).toBeCloseTo(row.closing_value, 6)
    }
  })

  test('the audit says who gained from the change of rules', () => {
    expect(summariseAudit(history).sentences.join(' ')).toMatch(/changes of rules alone, the shareholders gained most/)
  })

  test('a comparison names the change of rules as the place where two histories part', async () => {
    const unchanged = await play({ ...EVENTFUL, plan: [] }, 2)
    expect(compareHistories(unchanged, history).parting).toMatchObject({ year: 2026, event: 'RulesChanged', a: null })
  })

  test("replay's CSV has the new columns last, and a plain run has none of them", async () => {
    const { accounting: _, bonus: __, shareholders: ___, ...plain } = SMALL
    const cohorts = plain.cohorts.map((cohort) => ({ ...cohort, participation: 0.9 }))
    const years = replayYears(await play({ ...plain, cohorts, fund: { equity: 400 } }, 1))
    const standard = Object.keys(replayCsv(years, false)[0])
    expect(Object.keys(replayCsv(replayYears(history), false)[0])).toEqual([
      ...standard,
      ...['revaluation', 'injection', 'expenses', 'dividend', 'bonus_reserve', 'hidden_reserves', 'interest_reserve'],
      ...['book_return', 'declared_rate', 'set_by'],
    ])
    expect(textOf(replayText(years, true))).not.toMatch(/reserve|estate|expense|dividend|declared/i)
  })

  test('the outlook tells of injections, and not of a lack of defaults', async () => {
    const text = textOf(outlookOutput(await outlook(EVENTFUL, { paths: 256, threads: 1 })).text())
    expect(text).toContain('cover a deficit')
    expect(text).not.toContain('defaulted on no path')
  })
})

test('a residue of rounding is not told as a movement of the reserves', () => {
  expect(allocationWords({ theirIncome: -16, allocation: -4e-15, bonusReserve: 0 })).toContain(
    'nothing was allocated to the bonus reserve, which stayed at 0',
  )
  expect(allocationWords({ theirIncome: -16, allocation: -0.004, bonusReserve: 0 })).toContain('a loss of 0.004')
  expect(reserveWords({ bonusReserve: 4e-15, hiddenReserves: -60 })).toEqual(['hidden reserves of -60'])
})

test("check's equity leaves out the reserves", async () => {
  expect(textOf(checkOutput(await check(SMALL), 'small').text())).toContain(
    'claims 4,000, bonus reserve 600, equity 400',
  )
})

test("germany's book return of 1990 to 2019 is within 0.8 points of the industry's", async () => {
  const [, ...rows] = readFileSync(new URL('../../bench/german-industry.csv', import.meta.url), 'utf8')
    .trim()
    .split('\n')
  const years = replayYears(await play(GERMANY, 30, 16))
  const gaps = rows.map((row, index) => 100 * years[index].bookReturn - Number.parseFloat(row.split(',')[1]))
  expect([gaps.length, years[0].year]).toEqual([30, 1990])
  expect(Math.sqrt(sumBy(gaps, (gap) => gap ** 2) / 30)).toBeLessThan(0.8)
})
