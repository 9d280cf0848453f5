import { GOMPERTZ, MARKET } from './books.js'

const points = (lives, terms) =>
  [0, 1, 2, 3].map((index) => ({
    name: `point-${index}`,
    joins: -4 - index,
    term: 6 + 3 * index,
    age: 48 + 3 * index,
    lives,
    account: 8 + 2 * index,
    premium: 1.5,
    deathBenefit: 30,
    guarantee: 0.005 + 0.007 * index,
    surrenderRate: 0.03,
    ...terms,
  }))

const mortality = { table: GOMPERTZ, pricing: { mean: 0.9, variance: 0.02 } }

/** Books with a large sum at risk, in which each cliquet has so many lives. */
export const LARGE_BOOKS = {
  'a thin fund that can default': (lives) => ({
    market: MARKET,
    mortality,
    fund: { stocks: 0.15, bonds: 0.7, equity: 4 * lives },
    cohorts: points(lives, { participation: 0.9 }),
  }),
  'a fund that shares profits': (lives) => ({
    market: MARKET,
    mortality,
    fund: { stocks: 0.1, bonds: 0.85, equity: lives, bonusReserve: 2 * lives, hiddenReserves: -lives },
    solvencyTest: 'books',
    accounting: { interestReserve: { reference: 0.02 } },
    bonus: { inertia: 0.5, corridor: { max: 0.1 }, exit: { reserve: 0.5, hidden: 0.5 } },
    shareholders: { payout: 1, minEquity: 0.025, deficit: 'inject' },
    cohorts: points(lives, { premiumCharge: 0.05, policyExpense: 0.03 }),
  }),
  'annuitants who share what the deaths teach': (lives) => ({
    market: MARKET,
    mortality,
    fund: { stocks: 0.15, bonds: 0.7, equity: 8 * lives },
    cohorts: [
      ...points(lives, { participation: 0.9 }),
      {
        name: 'pension',
        product: 'endowment',
        term: 6,
        payFrom: 1,
        lives: 200,
        age: 80,
        benefit: lives / 100,
        interest: 0.02,
        riskShare: 0.5,
      },
    ],
  }),
}
