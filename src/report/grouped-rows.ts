// A run's rows with its cohorts taken together, for the page.
import { common, type Generations, partyUnder } from '../common/generations.js'
import { sumBy } from '../common/numbers.js'
import type { Row } from '../store/tables.js'
import type { Valuation } from './page/data.js'
import { grouped } from './page/groups.js'

type Valued = Valuation & Pick<Row<'valuations'>, 'default_put' | 'default_put_se'>

function together<Key extends string, Each extends { year: number } & Record<Key, string>>(
  generations: Generations,
  rows: readonly Each[],
  key: Key,
  merge: (members: Each[]) => Partial<Each>,
): Each[] {
  if (generations.by === 'cohort') return [...rows]
  const under = partyUnder(generations)
  const all = grouped(rows, (row) => `${row.year} ${under(row[key]).name}`)
  return [...all.values()].flatMap((members) =>
    members.slice(0, 1).map((first) => ({ ...first, ...merge(members), [key]: under(first[key]).name })),
  )
}

function sums<Key extends string>(members: readonly Record<Key, number>[], keys: readonly Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, sumBy(members, (row) => row[key])])) as Record<Key, number>
}

export function groupedYears(generations: Generations, rows: readonly Row<'cohort_years'>[]): Row<'cohort_years'>[] {
  return together(generations, rows, 'cohort', (members) => ({
    ...sums(members, ['lives', 'deaths', 'premiums', 'benefits', 'claim', 'surrenders', 'expenses']),
    credited_rate: common(members.map((row) => row.credited_rate)),
    guarantee_bound: common(members.map((row) => row.guarantee_bound)),
  }))
}

export function groupedDefaults(generations: Generations, rows: readonly Row<'defaults'>[]): Row<'defaults'>[] {
  return together(generations, rows, 'cohort', (members) => sums(members, ['claim', 'paid', 'shortfall']))
}

/** A default-free value is recorded only as a put over its ratio, so a group has no ratio where only some have a put. */
function putRatio(members: readonly Valued[]): Pick<Valuation, 'default_put_ratio' | 'ratio_se'> {
  const ratios = members.map((row) => row.default_put_ratio)
  if (!ratios.every(Boolean)) return { default_put_ratio: common(ratios), ratio_se: null }
  const free = sumBy(members, (row) => (row.default_put ?? 0) / (row.default_put_ratio ?? 1))
  return {
    default_put_ratio: sumBy(members, (row) => row.default_put ?? 0) / free,
    ratio_se: sumBy(members, (row) => row.default_put_se ?? 0) / free,
  }
}

export function groupedValuations(generations: Generations, rows: readonly Valued[]): Valuation[] {
  return together(generations, rows, 'party', (members) => ({
    ...sums(members, ['npv', 'npv_se']),
    ...putRatio(members),
  })).map(({ year, party, npv, npv_se, default_put_ratio, ratio_se }) => ({
    year,
    party,
    npv,
    npv_se,
    default_put_ratio,
    ratio_se,
  }))
}
