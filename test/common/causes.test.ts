import { expect, onTestFinished, test } from 'vitest'
import { auditCsv } from '../../src/cli/views/audit.js'
import { CAUSE_TRAITS, CAUSES, csvCauses, dateOf, decisionWords, shownCauses } from '../../src/common/causes.js'

test('the causes are in the order of the year, and each has a place of its own in its group', () => {
  const atStart = CAUSES.filter((cause) => dateOf(cause) !== 'end')
  expect(CAUSES.slice(0, atStart.length)).toEqual(atStart)
  expect(new Set(Object.values(CAUSE_TRAITS).map(({ group, place }) => `${group} ${place}`)).size).toBe(CAUSES.length)
})

test('a run that uses nothing has the released columns and words, and shows no cause', () => {
  const standard = ['opening', 'assumptions', 'asset-mix', 'onboarding', 'market', 'mortality', 'default']
  expect(csvCauses(() => false)).toEqual({ standard, extra: [] })
  expect(decisionWords(() => false)).toEqual(['the opening position', 'onboarding', 'the asset mix'])
  expect(shownCauses(() => false)).toEqual([])
})

test('a cause that is not standard is named only where it is used, and its columns go last', () => {
  CAUSE_TRAITS.onboarding.isStandard = false
  onTestFinished(() => {
    CAUSE_TRAITS.onboarding.isStandard = true
  })
  const bridge = [{ year: 2025, opening: 0, premiums: 0, fundReturn: 0, transfers: {}, benefits: 0, closing: 0 }]
  const headings = (causes) => Object.keys(auditCsv({ parties: [], bridge, causes })[0])
  expect(headings([])).not.toContain('onboarding')
  expect(headings(['onboarding'])).toEqual([...headings([]), 'onboarding', 'onboarding_se'])
  expect(decisionWords(() => false)).not.toContain('onboarding')
  expect(decisionWords((cause) => cause === 'onboarding')).toContain('onboarding')
})
