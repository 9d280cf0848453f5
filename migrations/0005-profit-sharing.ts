import { addColumns, columnComment, FIGURE, FIGURE_OR_NULL, projectedTable, WHOLE } from './define.js'

const PARTY = "A cohort's name, shareholders, or in a fund with bonus, estate."
const CAUSE =
  'At the start of the year: opening, assumptions, rules, asset-mix or onboarding. ' +
  'At its end: market, bonus, surrenders, mortality or default. The list may grow.'

export const profitSharing = [
  addColumns('balance_sheets', {
    bonus_reserve: [FIGURE, 'Profit set aside for the policyholders and not yet credited.'],
    hidden_reserves: [FIGURE, "The assets' market value less their book value. It may be negative."],
    interest_reserve: [FIGURE, 'Set aside for guarantees above the reference rate.'],
    expenses: [FIGURE, "Paid at the year's start."],
    dividend: [FIGURE, "Paid to the shareholders at the year's end."],
  }),
  addColumns('cohort_years', { expenses: [FIGURE, "The cohort's own, paid at the year's start."] }),
  addColumns('cohorts', {
    premium_charge: [FIGURE_OR_NULL, 'The share of each premium that the insurer keeps. Null unless it is a cliquet.'],
  }),
  projectedTable('declarations', 'One row per year of a fund with bonus: from the book income to the declared rate.', {
    year: [WHOLE, 'The year.'],
    book_income: [FIGURE, 'The income at book values, with any gains realised to meet the guarantees.'],
    book_return: [FIGURE_OR_NULL, 'book_income over the book value after premiums. Null unless that is above 0.'],
    realised_gains: [FIGURE, 'Hidden reserves realised by selling assets to pay benefits. Negative for a loss.'],
    guaranteed_interest: [FIGURE, "The interest that the cliquets' guarantees require."],
    allocation: [FIGURE, 'What went to the bonus reserve. Negative only once the equity is used up.'],
    target_rate: [FIGURE_OR_NULL, 'The rate aimed for, after inertia. Null in a year with no accounts.'],
    declared_rate: [FIGURE_OR_NULL, 'The rate that every cliquet participates in. Null in a year with no accounts.'],
    bonuses: [FIGURE, 'What was credited above the guarantees.'],
    exit_bonuses: [FIGURE, 'What leavers got on top of their claims.'],
    set_by: [
      'text',
      'The last rule that changed the rate: target, corridor-min, corridor-max, hold-years, ceiling, guarantee or observed.',
    ],
  }),
  ...Object.entries({
    'balance_sheets.equity': 'assets less claims and the three reserves.',
    'cohort_years.credited_rate': 'The rate credited to the account, before any account charge. Null where none is.',
    'cohort_years.benefits': "Paid at the year's end, with any bonus; in a default year, its share of the assets.",
    'valuations.party': PARTY,
    'transfers.party': PARTY,
    'ensemble_transfers.party': PARTY,
    'transfer_flows.payer': `The party that lost. ${PARTY}`,
    'transfers.cause': CAUSE,
    'transfer_flows.cause': CAUSE,
  }).map(([column, about]) => columnComment(column, about)),
].join('\n')
