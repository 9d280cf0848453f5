# A made-up French euro fund: rates jump, the book yield lags, and savers leave.
#
# The fund aims for the 10-year yield and pays the difference from its bonus reserve, for as long as that lasts. Try
#   run france.yaml, and then replay france --year 2028

start: 2025

market:
  rates: { model: vasicek, initial: 2%, mean: 2.5%, speed: 0.1, volatility: 0.8% }
  stocks: { volatility: 18%, riskPrice: 0.22 }

fund: { stocks: 10%, bonds: 85%, bondTerm: 8, equity: 4000, bonusReserve: 4000 }

solvencyTest: books # a hidden loss is no insolvency, as long as leavers can be paid
accounting: {} # income is a running yield on book values
bonus:
  share: 85%
  target: { yieldTerm: 10 }
  holdYears: 8 # what enters the reserve must be credited within eight years
shareholders: { payout: 100%, minEquity: 4% }

# The gap is the credited rate less the 10-year yield. `extra` is added to each cohort's surrenderRate.
surrenders:
  response:
    - { gap: -5%, extra: 30% }
    - { gap: -1%, extra: 0 }
    - { gap: 1%, extra: 0 }
    - { gap: 3%, extra: -5% }

cohorts:
  - { name: savers, joins: 2015, term: 25, lives: 1000, premiumYears: 1, account: 100, guarantee: 0%,
      accountCharge: 0.6%, policyExpense: 0.3, surrenderRate: 6% }
  - { name: new, joins: 2025..2029, term: 15, lives: 80, premiumYears: 1, premium: 100, guarantee: 0%,
      accountCharge: 0.6%, policyExpense: 0.3, surrenderRate: 6% }

plan:
  # No earlier valuation foresees this.
  - { year: 2027, market: { rates: { initial: 4.5%, mean: 4.5% } } }

valuation:
  paths: 4096
