start: 2025
market:
  rates: { model: hull-white, curve: { file: curve.csv }, speed: 0.1, volatility: 0.8% }
  stocks: { volatility: 18%, riskPrice: 0.25 }
mortality:
  table: { file: table.csv, column: qx male }
fund: { stocks: 15%, bonds: 75%, equity: 1500000 }
cohorts:
  - file: book.csv
    columns: { name: Tariff, joins: Start year, age: Entry age, lives: Policies }
    participation: 90%
  - { name: new, joins: 2027, term: 10, age: 40, lives: 400, premium: 1000, guarantee: fair, participation: 90% }
history: { file: 2025.csv }
valuation: { paths: 4096 }
