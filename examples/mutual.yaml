# A made-up mutual: no shareholders, a smoothed bonus, and a final bonus from the estate.
#
# The bonus reserve is the only capital, so whatever one generation gains, another or the estate loses.
# For a 90:10 fund, replace `mutual: true` by the top-level key shareholders: { ofBonus: 11.11% }

start: 2025

market:
  rates: { model: vasicek, initial: 3.5%, mean: 4%, speed: 0.15, volatility: 1% }
  stocks: { volatility: 18%, riskPrice: 0.25 }

fund: { stocks: 25%, bonds: 65%, bonusReserve: 9000 }

bonus:
  mutual: true
  share: 100%
  target: { yieldTerm: 10, spread: -2% } # a cautious yearly bonus, since each one is locked in
  inertia: 80% # the weight of last year's rate
  lastDeclared: 2%
  corridor: { min: 10% } # no bonus takes the reserve below 10% of the accounts
  exit: { reserve: 100%, max: none } # each leaver takes its whole part of the reserve

cohorts:
  - { name: old, joins: 2010, term: 20, lives: 100, premium: 10, account: 180, guarantee: 1%, surrenderRate: 2% }
  - { name: middle, joins: 2018, term: 20, lives: 100, premium: 10, account: 76, guarantee: 0.5%, surrenderRate: 2% }
  - { name: new, joins: [2025, 2028, 2031], term: 15, lives: 100, premium: 10, guarantee: 0%, surrenderRate: 2% }

valuation:
  paths: 4096
