# An endowment assurance: a sum assured on death or at maturity, with profits, charges and expenses.
#
# It is a cliquet with a `deathBenefit`. (`product: endowment` pays only those who survive.) Each year the account pays
# for the cover of the sum assured that it does not yet hold.

start: 2025

market:
  rates: { model: vasicek, initial: 3%, mean: 3.5%, speed: 0.15, volatility: 1% }
  stocks: { volatility: 18%, riskPrice: 0.25 }

mortality:
  table: { model: gompertz, level: 0.000026743, growth: 1.098 }
  pricing: { mean: 1, variance: 0.01 }

fund: { stocks: 8%, bonds: 50%, equity: 4000000 }
expenseInflation: 2%

cohorts:
  - name: assurance
    age: 45
    term: 20
    lives: 1000
    premium: 2530 # at the guarantee alone, the account ends near the sum assured
    deathBenefit: 50000
    guarantee: 0.75%
    participation: fair # the share of the return at which benefits and expenses are worth the premiums
    premiumCharge: 5% # of each premium; the insurer keeps it
    surrenderCharge: 2% # of the account
    surrenderRate: 3%
    initialExpense: 600 # what a policy costs the insurer: once,
    policyExpense: 40 # and every year

valuation:
  paths: 4096
