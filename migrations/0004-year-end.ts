import { addColumns, FIGURE } from './define.js'

export const yearEnd = [
  addColumns('balance_sheets', {
    revaluation: [FIGURE, "The change in the assets' value from a plan step's new rates or shock, as a share of them."],
    injection: [FIGURE, 'What the shareholders had to pay in, because the fund was overdrawn or failed its test.'],
  }),
  addColumns('cohort_years', { surrenders: [FIGURE, 'Policies surrendered at the end of the year.'] }),
].join('\n')
