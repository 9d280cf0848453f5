import { addColumns, FIGURE, FIGURE_OR_NULL, NAME, projectedTable, view } from './define.js'

const RUN = "The run's name."
const PARTY = "A cohort's name, shareholders, or in a fund with bonus, estate."
const PRESENT_VALUE =
  'amount divided by the growth of cash from the start to its date. Use it to average over histories.'

const returns = addColumns('balance_sheets', {
  cash_return: [FIGURE, "The year's return on cash, a decimal."],
  stock_return: [FIGURE_OR_NULL, 'The same on stocks. Null where an observed year did not give it.'],
  bond_return: [FIGURE, "The same on the fund's bonds."],
})

// `offset 0` keeps the lookup by index, also where the planner has no statistics.
const flows = `
create or replace view transfer_flows as
select loser.run, loser.year, loser.cause, loser.party as payer, gainer.party as receiver,
  -loser.amount * gainer.gain_share as amount, -loser.amount_at_start * gainer.gain_share as amount_at_start,
  -loser.present_value * gainer.gain_share as present_value
from transfers loser
cross join lateral (
  select party, gain_share from transfers
  where run = loser.run and year = loser.year and cause = loser.cause and gain_share > 0
  offset 0
) gainer
where loser.amount < 0;
comment on column transfer_flows.present_value is '${PRESENT_VALUE}';`

const outcomes = projectedTable(
  'outcomes',
  "One row per party: what it put in and got out so far. Amounts are divided by the fund's growth since the start.",
  {
    party: [NAME, PARTY],
    ended: ['boolean not null', 'Whether the party has left, or the fund has ended.'],
    paid_in: [FIGURE, 'Its opening book value, and its premiums, or equity paid in and injections.'],
    received: [FIGURE, 'Benefits, or dividends, withdrawals and the final payout.'],
    stake: [FIGURE, 'paid_in, plus the value of the premiums that a cohort in force has still to pay.'],
    transfer: [FIGURE, 'The sum of its amount_at_start. Until it has ended, that includes an estimate of its future.'],
    decided: [FIGURE, 'The part from opening, asset-mix, onboarding, rules and bonus.'],
    share: [FIGURE_OR_NULL, 'transfer / stake. Null unless the stake is above 0.'],
    decided_share: [FIGURE_OR_NULL, 'decided / stake.'],
    irr: [FIGURE_OR_NULL, 'For a cohort that has ended: the annual rate at which what it paid in buys its benefits.'],
    fund_irr: [FIGURE_OR_NULL, 'The same with its benefits scaled to a transfer of 0. Null if that leaves none.'],
  },
)

const deviation = (share: string, mean: string): string =>
  `case when count(*) < 2 then 0 else sqrt(sum(stake * (${share} - ${mean}) * (${share} - ${mean}) order by party)
     / sum(stake order by party)) end`

const unevenness = view(
  'unevenness',
  "One row per run: the standard deviation of its cohorts' shares in outcomes, weighted by stake. 0 is perfectly even.",
  { run: RUN, all_causes: 'Of share.', decided: 'Of decided_share.' },
  `select runs.run, result.* from runs cross join lateral (
     with staked as materialized (
       select party, stake, share, decided_share from outcomes
       where outcomes.run = runs.run and stake > 0
         and party = any (array(select cohort from cohorts where cohorts.run = runs.run))),
     means as materialized (
       select sum(stake * share order by party) / sum(stake order by party) as mean,
         sum(stake * decided_share order by party) / sum(stake order by party) as decided_mean from staked)
     select ${deviation('share', 'mean')} as all_causes, ${deviation('decided_share', 'decided_mean')} as decided
     from staked, means) result`,
)

const PERCENTILES = Object.entries({ p05: 5, p25: 25, p50: 50, p75: 75, p95: 95 })

// Sums of numeric are exact, so the order of the rows changes no figure.
const meanAndError = (column: string): string =>
  `avg(${column}::numeric)::float8, case when e.scenario -> 'histories' ->> 'kind' is distinct from 'starts'
     then stddev_samp(${column}::numeric)::float8 / sqrt(count(*)) end`

const ensembleTransfers = view(
  'ensemble_transfers',
  "One row per ensemble, party and cause: how a history's transfers are spread over the histories.",
  {
    ensemble: "The ensemble's name.",
    party: PARTY,
    cause: 'A cause, as in transfers, or total for all of them together.',
    histories: 'All recorded histories. One without this transfer counts as 0, so the means add up to zero.',
    occurred: 'The histories that have this transfer. For total, those in which the party took part.',
    mean: "The mean of a history's summed amount_at_start. It measures no subsidy: bad histories weigh most in it.",
    mean_se: 'The standard error of mean. Null for a single history, and for rolling starts.',
    ...Object.fromEntries(
      PERCENTILES.map(([column, percent]) => [column, `The ${percent}% quantile of that sum, interpolated.`]),
    ),
    mean_present_value: "The mean of a history's summed present_value.",
    mean_present_value_se: 'Its standard error, null where mean_se is.',
    loss_frequency: 'The share of histories in which that present value is below 0.',
  },
  `select e.ensemble, result.* from ensembles e cross join lateral (
     with members as materialized (select run from runs where runs.ensemble = e.ensemble),
     sums as materialized (
       select own.* from members cross join lateral (
         select party, coalesce(cause, 'total') as cause, sum(amount_at_start order by year, cause) as value,
           sum(present_value order by year, cause) as present_value
         from transfers where transfers.run = members.run group by party, rollup (cause)) own),
     padded as (
       select party, cause, value, present_value, 1 as occurred from sums
       union all
       select party, cause, 0, 0, 0 from (select party, cause, count(*) from sums group by party, cause) found,
         generate_series(found.count + 1, (select count(*) from members)))
     select party, cause, count(*)::integer, sum(occurred)::integer, ${meanAndError('value')},
       ${PERCENTILES.map(([, percent]) => `percentile_cont(${percent / 100}) within group (order by value)`).join(', ')},
       ${meanAndError('present_value')}, (count(*) filter (where present_value < 0))::float8 / count(*)
     from padded group by party, cause) result`,
)

export const fairness = [
  returns,
  addColumns('transfers', { present_value: [FIGURE, PRESENT_VALUE] }),
  flows,
  outcomes,
  unevenness,
  ensembleTransfers,
].join('\n')
