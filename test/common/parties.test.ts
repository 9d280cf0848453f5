import { expect, test } from 'vitest'
import {
  cohortParty,
  FUND_PARTIES,
  holdsPolicies,
  inPartyOrder,
  partyLabel,
  partyPhrase,
  partyTitle,
  rosterOf,
} from '../../src/common/parties.js'
import { rosterOfRun } from '../../src/portfolio/ledger/ledger.js'
import { summariseAudit } from '../../src/review/audit-summary.js'

const wordsOf = (party) => [partyLabel(party), partyTitle(party), partyPhrase(party)]

test('each kind has its words, and a name stays text', () => {
  const roster = rosterOf([cohortParty('2031')])
  expect(wordsOf(roster('2031'))).toEqual(['2031', 'Cohort 2031', 'cohort 2031'])
  expect(wordsOf(roster('shareholders'))).toEqual(['Shareholders', 'Shareholders', 'the shareholders'])
  expect(wordsOf(cohortParty('a\nb'))).toEqual(['a\\nb', 'Cohort a\\nb', 'cohort "a\\nb"'])
})

test('parties go by kind, once each, and cohorts keep their order', () => {
  const parties = ['shareholders', 'b', '2031', 'b', 'a'].map(rosterOf([]))
  expect(inPartyOrder(parties).map(({ name }) => name)).toEqual(['b', '2031', 'a', 'shareholders'])
})

test.each(FUND_PARTIES)("a run's own cohort called $name stays a cohort, even before it joins", (party) => {
  const valued = { year: 2025, type: 'PortfolioValued', data: { cohorts: [{ cohort: party.name }] } }
  expect(rosterOfRun([])(party.name)).toEqual(party)
  expect(holdsPolicies(party)).toBe(false)
  expect(rosterOfRun([valued])(party.name)).toEqual(cohortParty(party.name))
  expect(inPartyOrder([party, cohortParty(party.name)])).toEqual([cohortParty(party.name), party])
})

test('the audit speaks of a cohort called estate as a cohort', () => {
  const transfer = (party, amount) => ({ party, cause: 'opening', amount, se: 0, amountAtStart: amount })
  const history = Object.entries({
    PortfolioOpened: { assets: 500, cohorts: [{ contract: { name: 'estate' }, claim: 400 }] },
    TransfersMeasured: { transfers: [transfer('estate', 20), transfer('shareholders', -20)], closing: [] },
    YearClosed: {},
  }).map(([type, data]) => ({ year: 2025, type, data }))
  const { sentences } = summariseAudit(history)
  expect(sentences[1]).toMatch(/^Cohort estate gained 20, or 5.0% of what it paid in/)
  expect(sentences.at(-1)).toMatch(/^For cohort estate and the shareholders,/)
})
