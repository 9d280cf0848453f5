import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const onboardings = projection(
  {
    year: 'year',
    stocks: 'rate',
    bonds: 'rate',
    equity_paid_in: 'amount',
    fair: 'boolean',
    residual: 'number',
    open_terms: 'count',
    findings: 'text?',
  },
  ({ year, events }) => {
    const data = findEvent(events, 'OnboardingCompleted')
    if (data === undefined) return []
    const { stocks, bonds, equityPaidIn, fair, residual, openTerms } = data
    const findings = data.findings.join('\n') || null
    return [{ year, stocks, bonds, equity_paid_in: equityPaidIn, fair, residual, open_terms: openTerms, findings }]
  },
)
