import type { Labelled } from '../../common/generations.js'
import { cohortParty, type Roster, rosterOf } from '../../common/parties.js'
import { listCohorts } from '../../scenario/entries.js'
import type { Scenario } from '../../scenario/schema.js'

/** No history of an ensemble is amended, so its scenario names every cohort. */
export function rosterOfEnsemble({ scenario, generations }: { scenario: Scenario } & Labelled): Roster {
  return rosterOf(generations?.list ?? listCohorts(scenario).map(({ name }) => cohortParty(name)))
}
