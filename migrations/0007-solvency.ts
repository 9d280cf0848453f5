import { type Columns, FIGURE, FIGURE_OR_NULL, projectedTable, view, WHOLE } from './define.js'

/** Each figure, followed by its standard error. */
function estimates(figures: Record<string, string>, type = FIGURE): Columns {
  const columns = Object.entries(figures).flatMap(([name, about]) => [
    [name, [type, about]],
    [`${name}_se`, [type, `The standard error of ${name}.`]],
  ])
  return Object.fromEntries(columns)
}

const yearly = projectedTable(
  'solvency',
  "One row per year with solvency.record: the closed book's indicative figures at the year's start, after onboarding.",
  {
    year: [WHOLE, 'The year.'],
    rules: [WHOLE, '2016 or 2027.'],
    ...estimates({ ratio: 'own_funds / scr. Null if the SCR is 0.' }, FIGURE_OR_NULL),
    driver: ['text', 'The shock with the largest net loss. Null if none has a loss.'],
    assets: [FIGURE, 'At market value, before premiums.'],
    ...estimates({
      own_funds: 'assets less best_estimate and risk_margin.',
      scr: 'The solvency capital requirement: basic_gross less absorbed, plus operational.',
      best_estimate: 'The value of benefits and expenses less premiums, with no default.',
      guaranteed: 'The same with no bonus, and only the fixed surrender rates.',
      discretionary: 'best_estimate less guaranteed.',
      option_value: 'best_estimate less what it would be with no volatility in stocks or rates.',
      risk_margin: 'The cost of holding the capital for life and operational risk until the book has run off.',
      market_gross: 'The capital for interest and equity risk, if no bonus could be cut.',
      market_net: 'The same, with bonuses that respond.',
      life_gross:
        'The capital for mortality, longevity, expense, lapse and catastrophe risk, if no bonus could be cut.',
      life_net: 'The same, with bonuses that respond.',
      basic_gross: 'market_gross and life_gross together.',
      basic_net: 'market_net and life_net together.',
      absorbed: 'basic_gross less basic_net, from 0 to discretionary.',
      operational: 'The capital for operational risk.',
    }),
    paths: [WHOLE, 'The paths of each valuation.'],
  },
)

const PERCENTILES = Object.entries({ p05: 5, p25: 25, p50: 50, p75: 75, p95: 95 })

const overHistories = view(
  'ensemble_solvency',
  'One row per ensemble and year with solvency.record: how the solvency ratio is spread over the histories.',
  {
    ensemble: "The ensemble's name.",
    year: 'The year, at whose start the ratio is taken.',
    histories: 'The histories that began this year with an SCR above 0. One that defaulted earlier has no ratio.',
    below_scr: 'Those whose ratio is below 100%.',
    mean: 'The mean ratio over those histories.',
    mean_se: 'The standard error of mean. Null for a single history, and for rolling starts.',
    ...Object.fromEntries(PERCENTILES.map(([column, percent]) => [column, `The ${percent}% quantile, interpolated.`])),
  },
  // Sums of numeric are exact, so the order of the rows changes no figure. Each run's rows are looked up by index.
  `select e.ensemble, result.* from ensembles e cross join lateral (
     select year, count(*)::integer as histories, (count(*) filter (where ratio < 1))::integer as below_scr,
       avg(ratio::numeric)::float8 as mean,
       case when e.scenario -> 'histories' ->> 'kind' is distinct from 'starts'
         then stddev_samp(ratio::numeric)::float8 / sqrt(count(*)) end as mean_se,
       ${PERCENTILES.map(([column, percent]) => `percentile_cont(${percent / 100}) within group (order by ratio) as ${column}`).join(', ')}
     from runs cross join lateral (
       select year, ratio from solvency where solvency.run = runs.run and ratio is not null offset 0) own
     where runs.ensemble = e.ensemble group by year) result`,
)

export const solvency = [yearly, overHistories].join('\n')
