import { LIMITS } from '../../common/limits.js'
import type { Row } from '../../files/grid.js'
import { percent } from '../../files/reading.js'
import { POINT_KINDS } from '../file-references.js'

/** Per policy. A merged cohort has their mean, weighted by lives, which keeps each total. */
export const AMOUNTS = ['premium', 'account', 'benefit', 'deathBenefit', 'policyExpense', 'initialExpense'] as const

/** The keys in which rows must agree to be merged. */
export const TRAITS = Object.keys(POINT_KINDS).filter(
  (key) => key !== 'lives' && !AMOUNTS.some((amount) => amount === key),
)

export type Entry = Record<string, unknown>

export interface Merged {
  entry: Entry
  rows: Row[]
}

/**
 * The dead get the larger of the account and the sum assured, which no mean keeps. So rows merge only if their
 * accounts, and their premiums over the term, are the same whole percentage of that sum.
 */
function coverBand({ deathBenefit, account = 0, premium = 0, term }: Entry): number[] {
  const ofSum = (amount: number): number => Math.floor((100 * amount) / Number(deathBenefit) + 1e-9)
  return deathBenefit ? [ofSum(Number(account)), ofSum(Number(premium) * Number(term))] : []
}

/** Gathers rows that are alike in all but amounts and lives, in the order of their first rows. */
export class Merger {
  private readonly groups = new Map<string, Merged & { lives: number; totals: number[] }>()

  get size(): number {
    return this.groups.size
  }

  add(entry: Entry, row: Row): void {
    // A row without a premium is not one with a premium of 0: an endowment's is then computed.
    const key = JSON.stringify([
      TRAITS.map((trait) => entry[trait]),
      entry.premium === undefined,
      entry.benefit === undefined,
      coverBand(entry),
    ])
    const group = this.groups.get(key) ?? { entry, rows: [], lives: 0, totals: [] }
    const lives = Number(entry.lives ?? 1)
    group.rows.push(row)
    group.lives += lives
    for (const [index, amount] of AMOUNTS.entries()) {
      group.totals[index] = (group.totals[index] ?? 0) + lives * Number(entry[amount] ?? 0)
    }
    this.groups.set(key, group)
  }

  merged(): Merged[] {
    return [...this.groups.values()].map(({ entry, rows, lives, totals }) => {
      if (rows.length === 1) return { entry, rows }
      const means = AMOUNTS.flatMap((amount, index) => (totals[index] ? [[amount, totals[index] / lives]] : []))
      return { entry: { ...entry, lives, ...Object.fromEntries(means) }, rows }
    })
  }
}

function namePart(key: string, value: unknown): string[] {
  if (typeof value === 'object' || value === undefined) return []
  const kind = POINT_KINDS[key as keyof typeof POINT_KINDS]
  if (kind === 'word' || kind === 'year') return [String(value)]
  return [`${key}${typeof value === 'string' ? `-${value}` : kind === 'number' ? value : percent(Number(value))}`]
}

/**
 * Names the cohorts that no cell names. One for each year keeps the usual name, its year. Otherwise a
 * name is the prefix and the traits that the file gives, so it does not depend on the order of the rows.
 */
export function nameCohorts(cohorts: Merged[], columns: string[], given: string | undefined, stem: string): void {
  const unnamed = cohorts.map(({ entry }) => entry).filter((entry) => entry.name === undefined)
  const oneAYear = new Set(unnamed.map(({ joins }) => String(joins))).size === unnamed.length
  if (oneAYear && given === undefined) return
  // A name seeds its cohort's deaths, so a label is no part of it.
  const traits = oneAYear
    ? ['joins']
    : TRAITS.filter((key) => key !== 'name' && key !== 'group' && columns.includes(key))
  const taken = new Map<string, number>()
  for (const entry of unnamed) {
    const parts = unnamed.length === 1 ? [] : traits.flatMap((key) => namePart(key, entry[key]))
    const name = [given ?? stem, ...parts].join('-').slice(0, LIMITS.nameLength - 10)
    const count = (taken.get(name) ?? 0) + 1
    taken.set(name, count)
    entry.name = count === 1 ? name : `${name}-${count}`
  }
}
