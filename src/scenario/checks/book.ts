// Cohorts that are valid, and probably not what was meant.
import { formatCount, formatPercent } from '../../common/format.js'
import { sumBy } from '../../common/numbers.js'
import type { Remark } from '../draft.js'
import { type ListedCohort, listCohorts } from '../entries.js'
import type { CohortEntry } from '../products.js'
import type { Scenario } from '../schema.js'
import { timelineOf } from '../timeline.js'
import { firstOf } from './rates.js'

type Listed = ListedCohort<CohortEntry>

/** The share of the benefits' value from which a cohort counts as too small. */
const MOST_FORFEITED = 0.01

function lacksAccount({ name, joins, entry, path }: Listed, start: number, unused: string | undefined): Remark[] {
  if (joins >= start || !('account' in entry) || entry.account > 0 || !entry.premium) return []
  const isBonus = entry.product === 'terminal-bonus'
  if (isBonus && entry.participation === 0) return []
  const effect = isBonus ? 'its asset share, which earns the bonus, is 0' : 'its claim is 0'
  const remedy = unused
    ? `map a column, as in \`columns: {account: HEADING}\`; not used: ${unused}`
    : 'give what each policy has saved'
  const message = `"${name}" has paid premiums since ${joins} and has no \`account\`, so ${effect}; ${remedy}`
  return [{ path: [...path, 'account'], message }]
}

/**
 * Survivors who share the risk pay for outliving the table, and gain when others die. With nobody left there is no one
 * to gain, and the insurer keeps the reserve. This is roughly the share of the benefits that is lost so.
 */
function forfeited({ name, joins, entry }: Listed, scenario: Scenario): number {
  if (entry.product !== 'endowment' || entry.riskShare === 0) return 0
  const from = Math.max(scenario.start, joins)
  const lives = Math.max(1, Math.round(entry.lives))
  let survival = 1
  const survivals = (timelineOf(scenario).hazards(name, from) ?? []).flatMap((hazard, index) => {
    survival *= Math.exp(-scenario.mortality.pricing.mean * hazard)
    return from + index + 1 >= joins + (entry.payFrom ?? entry.term) ? [survival] : []
  })
  return (entry.riskShare * sumBy(survivals, (p) => p * (1 - p) ** lives)) / (sumBy(survivals, (p) => p) || 1)
}

function tooSmallToPool(cohort: Listed, scenario: Scenario): Remark[] {
  const lost = forfeited(cohort, scenario)
  if (lost < MOST_FORFEITED) return []
  const { name, entry, path } = cohort
  const size = entry.lives === 1 ? 'one life' : `${formatCount(entry.lives)} lives`
  const remedy = path.includes('modelPoints')
    ? 'rows are merged only if they are alike and unnamed, so drop any `name` column and round the ages'
    : 'put like policies in one cohort, with its true `lives`'
  const message = `risk is pooled only within a cohort, and "${name}" has ${size}: when nobody survives the insurer keeps the reserve, which costs the policyholders about ${formatPercent(lost, { decimals: 0 })} of their benefits; ${remedy}`
  return [{ path: [...path, 'riskShare'], message }]
}

/** `unusedColumns` lists, for an entry of `cohorts` that is a file, the columns that give no key. */
export function cautionOnBook(scenario: Scenario, unusedColumns?: ReadonlyMap<string, string>): Remark[] {
  const entries = new Map<string, Listed[]>()
  for (const cohort of listCohorts(scenario)) {
    const key = cohort.path.slice(0, 2).join('.')
    entries
      .set(key, entries.get(key) ?? [])
      .get(key)
      ?.push(cohort)
  }
  return [...entries].flatMap(([key, cohorts]) => [
    ...firstOf(
      cohorts.flatMap((cohort) => lacksAccount(cohort, scenario.start, unusedColumns?.get(key))),
      'cohort',
    ),
    ...firstOf(
      cohorts.flatMap((cohort) => tooSmallToPool(cohort, scenario)),
      'cohort',
    ),
  ])
}
