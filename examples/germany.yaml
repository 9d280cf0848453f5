# A made-up German fund lives through the real markets of 1990 to 2024: who paid for the 4% guarantees?
#
# A generation joins each year at the legal ceiling for guarantees, on a book already in force. From 2025 the markets
# are simulated, and newcomers join on fair terms. Only the markets and the ceilings are real; their sources are below.

title: Who paid for the 4% guarantees?
currency: thousand euros
start: 1990
seed: 1 # another seed gives other markets from 2025 on

market:
  rates: { model: vasicek, initial: history, mean: 4%, speed: 0.05, volatility: 0.8% }
  stocks: { volatility: 18%, riskPrice: 0.22 }

mortality:
  table: { model: gompertz, level: 0.000026743, growth: 1.098 }
  pricing: { mean: 1, variance: 0.01 }

fund: { stocks: 10%, bonds: 85%, bondTerm: 10, equity: 4000, bonusReserve: 9000 }

# The books show a running yield, not the market return, and a hidden loss is no insolvency. The interest reserve sets
# money aside for guarantees above a slow average of yields. The real one dates from 2011; this one applies throughout.
solvencyTest: books
accounting: { interestReserve: { reference: 7.5% } }
# 90% of the book income is the policyholders'. It passes through the bonus reserve, from which one rate is declared.
bonus:
  share: 90%
  inertia: 50%
  lastDeclared: 6.5%
  corridor: { min: 3%, max: 10% }
  exit: { reserve: 50%, hidden: 50% }
shareholders: { payout: 100%, minEquity: 2.5%, deficit: inject }
expenseInflation: 2%

cohorts:
  # Each generation is named after its year, and buys the same endowment assurance. `<<: *policy` repeats these terms.
  - <<: &policy
      age: 35
      term: 30
      premium: 1
      deathBenefit: 30
      premiumCharge: 6%
      policyExpense: 0.02
      initialExpense: 0.3
      surrenderRate: 3%
    joins: 2025..2034
    guarantee: fair
    lives: 2397

  # At the ceiling. New business grows by 6% a year until 2005.
  - { <<: *policy, joins: 1990, guarantee: 3.5%, lives: 1000 }
  - { <<: *policy, joins: 1991, guarantee: 3.5%, lives: 1060 }
  - { <<: *policy, joins: 1992, guarantee: 3.5%, lives: 1124 }
  - { <<: *policy, joins: 1993, guarantee: 3.5%, lives: 1191 }
  - { <<: *policy, joins: 1994, guarantee: 4%, lives: 1262 }
  - { <<: *policy, joins: 1995, guarantee: 4%, lives: 1338 }
  - { <<: *policy, joins: 1996, guarantee: 4%, lives: 1419 }
  - { <<: *policy, joins: 1997, guarantee: 4%, lives: 1504 }
  - { <<: *policy, joins: 1998, guarantee: 4%, lives: 1594 }
  - { <<: *policy, joins: 1999, guarantee: 4%, lives: 1689 }
  - { <<: *policy, joins: 2000, guarantee: 4%, lives: 1791 }
  - { <<: *policy, joins: 2001, guarantee: 3.25%, lives: 1898 }
  - { <<: *policy, joins: 2002, guarantee: 3.25%, lives: 2012 }
  - { <<: *policy, joins: 2003, guarantee: 3.25%, lives: 2133 }
  - { <<: *policy, joins: 2004, guarantee: 2.75%, lives: 2261 }
  - { <<: *policy, joins: 2005..2006, guarantee: 2.75%, lives: 2397 }
  - { <<: *policy, joins: 2007..2011, guarantee: 2.25%, lives: 2397 }
  - { <<: *policy, joins: 2012..2014, guarantee: 1.75%, lives: 2397 }
  - { <<: *policy, joins: 2015..2016, guarantee: 1.25%, lives: 2397 }
  - { <<: *policy, joins: 2017..2021, guarantee: 0.9%, lives: 2397 }
  - { <<: *policy, joins: 2022..2024, guarantee: 0.25%, lives: 2397 }

  # In force in 1990: what is left of generations that grew in the same way, and were credited 6.5% a year.
  - { <<: *policy, joins: 1961, guarantee: 3%, lives: 69, account: 80.25 }
  - { <<: *policy, joins: 1962, guarantee: 3%, lives: 76, account: 74.41 }
  - { <<: *policy, joins: 1963, guarantee: 3%, lives: 83, account: 68.93 }
  - { <<: *policy, joins: 1964, guarantee: 3%, lives: 92, account: 63.79 }
  - { <<: *policy, joins: 1965, guarantee: 3%, lives: 101, account: 58.95 }
  - { <<: *policy, joins: 1966, guarantee: 3%, lives: 112, account: 54.41 }
  - { <<: *policy, joins: 1967, guarantee: 3%, lives: 123, account: 50.15 }
  - { <<: *policy, joins: 1968, guarantee: 3%, lives: 135, account: 46.15 }
  - { <<: *policy, joins: 1969, guarantee: 3%, lives: 148, account: 42.4 }
  - { <<: *policy, joins: 1970, guarantee: 3%, lives: 163, account: 38.87 }
  - { <<: *policy, joins: 1971, guarantee: 3%, lives: 179, account: 35.56 }
  - { <<: *policy, joins: 1972, guarantee: 3%, lives: 196, account: 32.45 }
  - { <<: *policy, joins: 1973, guarantee: 3%, lives: 215, account: 29.53 }
  - { <<: *policy, joins: 1974, guarantee: 3%, lives: 236, account: 26.78 }
  - { <<: *policy, joins: 1975, guarantee: 3%, lives: 258, account: 24.21 }
  - { <<: *policy, joins: 1976, guarantee: 3%, lives: 283, account: 21.79 }
  - { <<: *policy, joins: 1977, guarantee: 3%, lives: 310, account: 19.52 }
  - { <<: *policy, joins: 1978, guarantee: 3%, lives: 339, account: 17.39 }
  - { <<: *policy, joins: 1979, guarantee: 3%, lives: 372, account: 15.39 }
  - { <<: *policy, joins: 1980, guarantee: 3%, lives: 407, account: 13.51 }
  - { <<: *policy, joins: 1981, guarantee: 3%, lives: 446, account: 11.74 }
  - { <<: *policy, joins: 1982, guarantee: 3%, lives: 487, account: 10.09 }
  - { <<: *policy, joins: 1983, guarantee: 3%, lives: 534, account: 8.53 }
  - { <<: *policy, joins: 1984, guarantee: 3%, lives: 584, account: 7.07 }
  - { <<: *policy, joins: 1985, guarantee: 3%, lives: 639, account: 5.7 }
  - { <<: *policy, joins: 1986, guarantee: 3%, lives: 699, account: 4.41 }
  - { <<: *policy, joins: 1987, guarantee: 3.5%, lives: 765, account: 3.2 }
  - { <<: *policy, joins: 1988, guarantee: 3.5%, lives: 836, account: 2.07 }
  - { <<: *policy, joins: 1989, guarantee: 3.5%, lives: 914, account: 1.0 }

# rate: December's mean 10-year government yield, from the OECD through FRED (IRLTLT01DEM156N).
# stocks, bonds, cash: total returns on a German equity fund (MSCI World in euros from 2001), a 10-year government bond
# and three-month money. They are Bundesbank, DWS and MSCI figures, as compiled in the repository marwi609-1/Rente.
# The ceilings above are those of section 2 of the DeckRV, as compiled in lifelib; the higher one in 1994 and 2000.
history:
  term: 10
  otherwise: simulated
  years:
    - { year: 1989, rate: 7.50% }
    - { year: 1990, rate: 8.85%, stocks: -11.97%, bonds: -1.44%, cash: 8.77% }
    - { year: 1991, rate: 8.21%, stocks: 5.34%, bonds: 12.38%, cash: 9.58% }
    - { year: 1992, rate: 7.32%, stocks: 1.31%, bonds: 14.91%, cash: 9.88% }
    - { year: 1993, rate: 5.83%, stocks: 26.99%, bonds: 18.77%, cash: 7.48% }
    - { year: 1994, rate: 7.46%, stocks: 1.27%, bonds: -4.45%, cash: 5.44% }
    - { year: 1995, rate: 6.07%, stocks: 5.47%, bonds: 18.26%, cash: 4.58% }
    - { year: 1996, rate: 5.79%, stocks: 18.46%, bonds: 8.76%, cash: 3.32% }
    - { year: 1997, rate: 5.33%, stocks: 26.54%, bonds: 9.85%, cash: 3.35% }
    - { year: 1998, rate: 3.86%, stocks: 13.05%, bonds: 16.86%, cash: 3.58% }
    - { year: 1999, rate: 5.15%, stocks: 55.05%, bonds: -5.65%, cash: 3.01% }
    - { year: 2000, rate: 4.89%, stocks: -0.46%, bonds: 7.83%, cash: 4.48% }
    - { year: 2001, rate: 4.74%, stocks: -12.30%, bonds: 5.75%, cash: 4.35% }
    - { year: 2002, rate: 4.34%, stocks: -32.02%, bonds: 9.10%, cash: 3.37% }
    - { year: 2003, rate: 4.29%, stocks: 10.74%, bonds: 4.09%, cash: 2.36% }
    - { year: 2004, rate: 3.58%, stocks: 6.46%, bonds: 10.18%, cash: 2.13% }
    - { year: 2005, rate: 3.34%, stocks: 26.17%, bonds: 5.10%, cash: 2.21% }
    - { year: 2006, rate: 3.77%, stocks: 7.40%, bonds: 0.44%, cash: 3.12% }
    - { year: 2007, rate: 4.21%, stocks: -1.66%, bonds: 0.19%, cash: 4.36% }
    - { year: 2008, rate: 3.05%, stocks: -37.64%, bonds: 13.92%, cash: 4.73% }
    - { year: 2009, rate: 3.14%, stocks: 25.94%, bonds: 3.30%, cash: 1.24% }
    - { year: 2010, rate: 2.91%, stocks: 19.53%, bonds: 5.41%, cash: 0.82% }
    - { year: 2011, rate: 1.93%, stocks: -2.38%, bonds: 10.03%, cash: 1.40% }
    - { year: 2012, rate: 1.30%, stocks: 14.05%, bonds: 9.23%, cash: 0.58% }
    - { year: 2013, rate: 1.80%, stocks: 21.20%, bonds: -3.88%, cash: 0.22% }
    - { year: 2014, rate: 0.59%, stocks: 19.50%, bonds: 14.25%, cash: 0.21% }
    - { year: 2015, rate: 0.55%, stocks: 10.42%, bonds: 0.51%, cash: -0.02% }
    - { year: 2016, rate: 0.25%, stocks: 10.73%, bonds: 3.09%, cash: -0.26% }
    - { year: 2017, rate: 0.30%, stocks: 7.51%, bonds: 0.35%, cash: -0.33% }
    - { year: 2018, rate: 0.19%, stocks: -4.11%, bonds: 1.39%, cash: -0.32% }
    - { year: 2019, rate: -0.30%, stocks: 30.02%, bonds: 3.87%, cash: -0.36% }
    - { year: 2020, rate: -0.62%, stocks: 6.33%, bonds: 3.16%, cash: -0.42% }
    - { year: 2021, rate: -0.38%, stocks: 31.07%, bonds: -2.57%, cash: -0.55% }
    - { year: 2022, rate: 2.09%, stocks: -12.78%, bonds: -20.63%, cash: 0.34% }
    - { year: 2023, rate: 2.10%, stocks: 19.60%, bonds: 2.26%, cash: 3.49% }
    - { year: 2024, rate: 2.18%, stocks: 26.60%, bonds: 2.33%, cash: 3.63% }

valuation:
  paths: 2048
