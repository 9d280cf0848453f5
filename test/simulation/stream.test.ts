import { setImmediate } from 'node:timers/promises'
import { firstValueFrom, lastValueFrom, tap, toArray } from 'rxjs'
import { expect, test } from 'vitest'
import { loadScenario } from '../../src/scenario/load.js'
import { openingEvent } from '../../src/simulation/record.js'
import { playSteps, playYears, replaySteps } from '../../src/simulation/stream.js'
import { GOMPERTZ, MARKET, played, SAVER } from '../support/books.js'

const BOOK = {
  market: MARKET,
  fund: { stocks: 0.1, bonds: 0.5, equity: 5000 },
  cohorts: [SAVER],
  valuation: { paths: 16 },
}
const position = { state: undefined, preface: [openingEvent((await loadScenario(BOOK)).scenario, [])] }

/** A stream of the same years, begun later and played to its end, outlasts whatever the first had left to do. */
const laterStream = () => lastValueFrom(playYears(position, { until: 4 }, async () => {}))

test('a store error stops the stream', async () => {
  const kept = []
  const keep = async ({ events }) => {
    if (kept.push(events[0].year) === 3) throw new Error('disk full')
  }
  await expect(lastValueFrom(playYears(position, {}, keep))).rejects.toThrow('disk full')
  await laterStream()
  expect(kept).toEqual([0, 1, 2])
})

test('unsubscribing stops the stream', async () => {
  const kept = []
  await firstValueFrom(playYears(position, {}, async ({ events }) => kept.push(events[0].year)))
  await laterStream()
  expect(kept).toEqual([0])
})

test('a year is emitted once it is stored, and the next waits for both; a replay gives the same steps', async () => {
  const order = []
  const keep = async ({ events }) => {
    order.push(`played ${events[0].year}`)
    for (let turn = 0; turn < 5; turn++) await setImmediate()
    order.push(`stored ${events[0].year}`)
    return events
  }
  const note = ({ event }) => order.push(`emitted ${event.year}`)
  const steps = await lastValueFrom(playSteps(position, { until: 1 }, keep).pipe(tap(note), toArray()))
  expect(order.filter((entry, index) => entry !== order[index - 1])).toEqual(
    [0, 1].flatMap((year) => [`played ${year}`, `stored ${year}`, `emitted ${year}`]),
  )
  expect(await lastValueFrom(replaySteps(steps.map(({ event }) => event)).pipe(toArray()))).toEqual(steps)
})

test('a year’s draws depend on the seed and the year, and not on the book', async () => {
  const stocks = async (change) =>
    (await played({ ...BOOK, until: 2, ...change })).map(({ of }) => of('ReturnsEarned').stocks)
  const mortal = { mortality: { table: GOMPERTZ }, cohorts: [{ ...SAVER, joins: '0..2', age: 50 }] }
  expect(await stocks(mortal)).toEqual(await stocks({}))
  expect(await stocks({ seed: 11 })).not.toEqual(await stocks({}))
})

test('what an observed year leaves out follows from the model', async () => {
  const years = await played({
    ...BOOK,
    market: { ...MARKET, rates: { model: 'constant', rate: 0.02 } },
    fund: { bonds: 1, bondTerm: 5, equity: 5000 },
    history: {
      years: [
        { year: 0, rate: 0.03 },
        { year: 1, 'credited:0': 0.07 },
      ],
    },
  })
  const [first, second] = years.map(({ of }) => of('ReturnsEarned'))
  expect([first.cash, first.bonds]).toEqual([
    expect.closeTo(Math.expm1(0.025), 14),
    expect.closeTo(Math.expm1(0.1 - 0.12), 14),
  ])
  expect([second.shortRate, second.bonds]).toEqual([0.03, expect.closeTo(Math.expm1(0.03), 14)])
  expect(years[1].of('InterestCredited').cohorts[0].rate).toBe(0.07)
  expect(years[1].state.status).toBe('open')
})

test('more deaths than are left after surrenders are refused, naming the year and the cohort', async () => {
  const cohorts = [{ ...SAVER, name: 'a', age: 50, lives: 10, surrenderRate: 0.5 }]
  const history = {
    years: [
      { year: 0, fund: 0, 'deaths:a': 0 },
      { year: 1, fund: 0, 'deaths:a': 6 },
    ],
  }
  await expect(played({ ...BOOK, mortality: { table: GOMPERTZ }, cohorts, history })).rejects.toThrow(
    /year 1, deaths:a: 6 deaths, but only 5/,
  )
})
