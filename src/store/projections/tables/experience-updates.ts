import { findEvent } from '../../../portfolio/events.js'
import { projection } from '../projection.js'

export const experienceUpdates = projection(
  {
    year: 'year',
    deaths: 'lives',
    expected_deaths: 'lives',
    frailty_mean: 'number',
    frailty_variance: 'number',
  },
  ({ year, events }) => {
    const data = findEvent(events, 'ExperienceUpdated')
    if (data === undefined) return []
    const { mean, variance } = data.beliefs.pricing
    const deaths = { deaths: data.deaths, expected_deaths: data.expectedDeaths }
    return [{ year, ...deaths, frailty_mean: mean, frailty_variance: variance }]
  },
)
