import type { Assumptions } from '../../market/market.js'
import type { MortalityTable } from '../../mortality/table.js'
import { draftOf, type Path } from '../draft.js'
import { knownYears } from '../entries.js'
import { asPercent } from '../fields.js'
import { market as marketSchema } from '../market-schema.js'
import { isOpen, STEP_TERMS, targetOf } from '../open-term.js'
import { endOf, type Review } from '../review.js'
import { changedAssumptions } from '../steps.js'
import { tableFault } from './cohorts.js'

export function checkPlan(review: Review): void {
  checkYears(review)
  checkMix(review)
  checkAssumptions(review)
  checkShocks(review)
  checkMortality(review)
}

function checkYears({ draft, start, cohorts, refuse, warn, sound }: Review): void {
  if (!sound(['start'])) return
  if (draft.until !== undefined && draft.until < start) refuse(['until'], `must not be before \`start\` (${start})`)
  const lastYear = Math.max(...cohorts.map(endOf)) - 1
  const given = new Map<string, number>()
  for (const [index, step] of (draft.plan ?? []).entries()) {
    const [years, place] = [knownYears(step?.year), ['plan', index, 'year']]
    if (years.some((year) => year < start)) refuse(place, `must not be before \`start\` (${start})`)
    else if (sound(['cohorts']) && years.some((year) => year > lastYear)) {
      warn(place, `the book runs off in ${lastYear}, so later steps have no effect`)
    }
    // One year set apart from a range is meant. The same year twice may be meant as a sum, which it is not.
    for (const lever of STEP_TERMS.filter((key) => years.length === 1 && step?.[key] !== undefined)) {
      const earlier = given.get(`${years[0]} ${lever}`)
      if (earlier !== undefined) warn(['plan', index, lever], `replaces plan.${earlier}.${lever} for ${years[0]}`)
      given.set(`${years[0]} ${lever}`, index)
    }
  }
}

function checkMix({ draft, steps, refuse }: Review): void {
  let { stocks = 0, bonds = 0 } = draft.fund ?? {}
  const check = (path: Path): void => {
    if (stocks + bonds <= 1 + 1e-12) return
    refuse(path, `stocks (${asPercent(stocks)}) and bonds (${asPercent(bonds)}) add up to more than 100%`)
  }
  // An open share can go as low as its own minimum to make room for the other.
  const least = (share: (typeof steps)[number]['stocks']): number | undefined =>
    isOpen(share) ? (targetOf(share).min ?? 0) : share
  check(['fund'])
  for (const step of steps) {
    stocks = least(step.stocks) ?? stocks
    bonds = least(step.bonds) ?? bonds
    const path = step.paths.stocks ?? step.paths.bonds
    if (path) check(path)
  }
}

function checkAssumptions({ draft, steps, checker, refuse, sound }: Review): void {
  const check = ({ rates, stocks }: Assumptions, path: Path): void => {
    if (stocks.drift !== undefined && stocks.riskPrice !== undefined) {
      refuse([...path, 'stocks', 'riskPrice'], 'give `drift` or `riskPrice`, not both')
    }
    if (rates.model === 'cir' && rates.speed + rates.riskPrice * rates.volatility <= 0) {
      refuse(
        [...path, 'rates', 'riskPrice'],
        'speed + riskPrice × volatility must be above 0, or rates explode under Q',
      )
    }
  }
  if (!sound(['market'])) return
  let assumptions = draft.market as Assumptions
  check(assumptions, ['market'])
  for (const { market, paths } of steps) {
    if (market === undefined || paths.market === undefined || !sound(paths.market)) continue
    const changed = changedAssumptions(assumptions, market)
    draftOf(marketSchema, changed, paths.market, { ...checker, typed: () => false })
    if (!sound(paths.market)) continue
    check(changed, paths.market)
    assumptions = changed
  }
}

/** A shock meets the mix of the year before. */
function checkShocks({ draft, steps, warn, sound }: Review): void {
  let held: (typeof steps)[number]['stocks'] = draft.fund?.stocks
  for (const { year, stocks, paths } of sound(['fund']) && sound(['plan']) ? steps : []) {
    if (paths.shock && held === 0) warn(paths.shock, `has no effect: the fund holds no stocks as ${year} begins`)
    held = stocks ?? held
  }
}

function checkMortality({ cohorts, steps, refuse, warn, has, sound }: Review): void {
  const cohortsAreSound = sound(['cohorts'])
  for (const { year, mortality, paths } of steps) {
    if (mortality === undefined || paths.mortality === undefined || !sound(paths.mortality)) continue
    const mortal = cohorts.filter((cohort) => cohort.entry.age !== undefined && endOf(cohort) > year)
    const users = mortal.filter(({ path }) => !has([...path, 'table']))
    const [table, place] = [mortality.table as MortalityTable | undefined, [...paths.mortality, 'table']]
    if (cohortsAreSound && mortal.length === 0) {
      warn(paths.mortality, `has no effect: from ${year} on, no cohort has an \`age\``)
    } else if (cohortsAreSound && table && users.length === 0) {
      warn(place, `has no effect: from ${year} on, every mortal cohort has a \`table\` of its own, and keeps it`)
    }
    for (const cohort of users) {
      const fault = table && tableFault(table, cohort, cohort.entry.age ?? 0, Math.max(year, cohort.joins))
      if (!fault) continue
      refuse(place, `does not fit "${cohort.name}" from ${year} on: ${fault.replace(/^must/, 'its `age` must')}`)
      break
    }
  }
}
