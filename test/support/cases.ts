// The acceptance cases: `expected` comes from independent implementations of the model.
import { readFileSync } from 'node:fs'
import { expect } from 'vitest'

export const CASE_FOLDER = new URL('../cases/', import.meta.url)

export function casesIn(file: string) {
  const lines = readFileSync(new URL(file, CASE_FOLDER), 'utf8').trim().split('\n')
  return lines.map((line) => JSON.parse(line))
}

/** Follows a path such as `transfers[year=2026,party=old].amount`. */
function follow(result, figure) {
  return figure.match(/\w+(\[.*?\])?/g).reduce((node, step) => {
    const [key, ...conditions] = step.split(/[[\],]/).filter(Boolean)
    if (conditions.length === 0) return node[key]
    const rows = node[key].filter((row) =>
      conditions.every((pair) => pair === `${pair.split('=')[0]}=${row[pair.split('=')[0]]}`),
    )
    expect(rows, figure).toHaveLength(1)
    return rows[0]
  }, result)
}

export function expectFigures(result, checks) {
  for (const { figure, expected, tolerance } of checks) {
    const actual = follow(result, figure)
    expect(typeof actual, figure).toBe(typeof expected)
    expect(Math.abs(actual - expected), `${figure} is ${actual}, not ${expected}`).toBeLessThanOrEqual(tolerance)
  }
}
