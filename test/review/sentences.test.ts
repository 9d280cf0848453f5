import { expect, test } from 'vitest'
import { summariseAudit } from '../../src/review/audit-summary.js'

// Small histories written by hand, with only the events and fields that the audit reads.
const event = (year, type, data) => ({ year, type, data })

function yearOf(year, { growth = 1, fundReturn = 0, premiums = {}, transfers, ended = [], more = [] }) {
  const rows = transfers.map(([party, cause, amount, se = 0]) => {
    const atEnd = ['market', 'mortality', 'default'].includes(cause)
    return { party, cause, amount, se, amountAtStart: amount / (growth * (atEnd ? 1 + fundReturn : 1)) }
  })
  return [
    event(year, 'PremiumsPaid', { cohorts: Object.entries(premiums).map(([cohort, amount]) => ({ cohort, amount })) }),
    event(year, 'ReturnsEarned', { fundReturn, growthSinceStart: growth * (1 + fundReturn) }),
    event(year, 'BenefitsPaid', { cohorts: ended.map((cohort) => ({ cohort, amount: 0, ended: true })) }),
    event(year, 'TransfersMeasured', { transfers: rows, closing: [] }),
    ...more,
    event(year, 'YearClosed', {}),
  ]
}

const opened = event(2025, 'PortfolioOpened', {
  assets: 500,
  cohorts: [{ contract: { name: 'old', joins: 2020 }, claim: 400 }],
})

const history = [
  opened,
  ...yearOf(2025, {
    fundReturn: 1,
    premiums: { old: 100 },
    transfers: [
      ['old', 'opening', 20, 1],
      ['shareholders', 'opening', -20, 1],
    ],
  }),
  ...yearOf(2026, {
    growth: 2,
    premiums: { 2026: 200 },
    ended: ['old', '2026'],
    more: [
      event(2026, 'CohortOnboarded', { cohorts: [{ contract: { name: '2026', joins: 2026 } }] }),
      event(2026, 'PortfolioWoundUp', { surplus: 0 }),
    ],
    transfers: [
      ['old', 'market', 60, 2],
      ['2026', 'market', -45, 2],
      ['shareholders', 'market', -15, 10],
    ],
  }),
]

test('the sentences name who gained and lost most, through what and from whom', () => {
  expect(summariseAudit(history).sentences).toEqual([
    "Gains and losses from 2025 to 2026 are measured against what each party's own money would have earned in the fund, and discounted at the fund's return to the start of 2025. Who paid whom is a convention.",
    'Cohort old gained the most of any cohort: 50, or 10.0% of what it paid in. Its largest gain was 30.0 through market moves, and on balance it received most from the shareholders (27.5).',
    'Cohort 2026 lost the most of any cohort: 22.5, or 22.5% of what it paid in. Its largest loss was 22.5 through market moves, and on balance it paid most to cohort old (22.5).',
    'The shareholders lost 27.5, or 27.5% of the equity they put in. Their largest loss was 20.0 through the opening position, and on balance they paid most to cohort old (27.5).',
    'Counting only what was decided (the opening position, onboarding and the asset mix), cohort old gained most (20) and the shareholders lost most (20).',
  ])
})

test('an opening claim counts as paid in, and later premiums are discounted like the transfers', () => {
  const { parties } = summariseAudit(history)
  expect(parties.map(({ party, paidIn, share }) => [party, paidIn, share])).toEqual([
    ['old', 500, 0.1],
    ['2026', 100, -0.225],
    ['shareholders', 100, -0.275],
  ])
})

test('errors of different years add up, but the total of a party that has ended is exact', () => {
  const [old] = summariseAudit(history).parties
  expect(old.causes).toEqual({ opening: { value: 20, se: 1 }, market: { value: 30, se: 1 } })
  expect(old.total).toEqual({ value: 50, se: 0 })
})

test('a part of an exact total is no more uncertain than the other parts', () => {
  const shareholders = summariseAudit(history).parties[2]
  expect(shareholders.causes).toEqual({ opening: { value: -20, se: 1 }, market: { value: -7.5, se: 1 } })
})

test('one year is in its own money, and an amount within two standard errors says so', () => {
  const { sentences, parties, causes } = summariseAudit(history, { year: 2026 })
  expect(parties[0].total).toEqual({ value: 60, se: 2 })
  expect(causes).toEqual(['market'])
  expect(sentences.join('\n')).toContain('The shareholders lost 15 (within sampling error of zero)')
})

test('a party that has not ended is flagged as an estimate', () => {
  const firstYear = history.filter(({ year }) => year === 2025)
  const { sentences } = summariseAudit(firstYear, { cohort: 'old' })
  expect(sentences[1]).toContain('4.0% of what it paid in.')
  expect(sentences.at(-1)).toBe(
    'For cohort old, the figures include an estimate of the years after 2025, and are not final.',
  )
})

test('where every cohort gains, none is said to have lost', () => {
  const transfers = [
    ['old', 'market', 3],
    ['new', 'market', 1],
    ['shareholders', 'market', -4],
  ]
  const { sentences } = summariseAudit([opened, ...yearOf(2025, { premiums: { new: 10 }, transfers })])
  expect(sentences).toContain('No cohort lost.')
  expect(sentences).toContain("As a share of each one's stake, cohort new gained most (10.0%).")
})

test('a default comes first, and is not followed by "no cohort lost"', () => {
  const transfers = [
    ['old', 'market', 30],
    ['old', 'default', -20],
    ['shareholders', 'market', -10],
  ]
  const more = [event(2025, 'InsurerDefaulted', { assets: 480, claims: 500, cohorts: [{ cohort: 'old', paid: 480 }] })]
  const { sentences } = summariseAudit([opened, ...yearOf(2025, { premiums: { new: 0 }, transfers, more })])
  expect(sentences[1]).toBe('The insurer defaulted in 2025, and each cohort in force got 96.00% of its claim.')
  expect(sentences[3]).toContain('Although claims were cut')
})

test('shareholders who got back more than they put in are told why that is a loss', () => {
  const paid = history.map((each) => (each.type === 'PortfolioWoundUp' ? { ...each, data: { surplus: 145 } } : each))
  expect(summariseAudit(paid).sentences[3]).toContain('They did get 145 back for 100, undiscounted')
})

test('rounding errors are not gains', () => {
  const transfers = [
    ['old', 'market', 1e-11],
    ['shareholders', 'market', -1e-11],
  ]
  const { sentences } = summariseAudit([opened, ...yearOf(2025, { transfers })])
  expect(sentences.slice(1, 3)).toEqual([
    'Cohort old neither gained nor lost.',
    'The shareholders neither gained nor lost.',
  ])
})

test('an unknown cohort or year lists the valid ones', () => {
  expect(() => summariseAudit(history, { cohort: 'olt' })).toThrow('no cohort "olt"; the nearest are old, ')
  expect(() => summariseAudit(history, { year: 2030 })).toThrow('the run has no year 2030; its years are 2025 to 2026')
  expect(() => summariseAudit(history, { cohort: '2026', year: 2025 })).toThrow('cohort 2026 has no year 2025')
})

test('a very wide book keeps its largest pairs and counts the rest', () => {
  const transfers = Array.from({ length: 300 }, (_, index) => [`c${index}`, 'market', index - 149.5])
  const { flows, flowsOmitted } = summariseAudit([opened, ...yearOf(2025, { transfers })])
  expect(flows.length + flowsOmitted).toBe(150 * 150)
  expect(flows[0]).toMatchObject({ payer: 'c0', receiver: 'c299' })
})
