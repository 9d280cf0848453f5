import { columnComment } from './define.js'

const LABELS = 'The title, the currency and the groups by cohort, or null. No hash covers them, and they may change.'

export const labels = `
alter table runs add labels jsonb;
${columnComment('runs.labels', `${LABELS} A history has those of its ensemble.`)}
alter table ensembles add labels jsonb;
${columnComment('ensembles.labels', LABELS)}
alter table cohorts add cohort_group text collate "C";
${columnComment('cohorts.cohort_group', "The cohort's group, if the scenario gives it one.")}
`
