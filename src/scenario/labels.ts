// Labels are taken out of a scenario as it is read, and kept beside its run.
import { canonicalJson } from '../common/hash.js'
import { groupOf, type Labels } from '../common/labels.js'
import { listCohorts } from './entries.js'
import { type InputFile, identify } from './inline/input-file.js'
import type { CohortEntry } from './products.js'
import type { Scenario } from './schema.js'
import { scenarioWithDefaults, storedScenario } from './stored.js'

type Labelled = Scenario & Pick<Labels, 'title' | 'currency'>

function mapEntries(scenario: Scenario, change: (entry: CohortEntry) => CohortEntry): Scenario['cohorts'] {
  return scenario.cohorts.map((item) =>
    'modelPoints' in item ? { modelPoints: item.modelPoints.map(change) } : change(item),
  )
}

/** Stands for the groups of an entry whose cohorts have different ones. */
const AS_BEFORE = '\u00a0as before'

/** `before` are the labels that `withLabels` put in, if it did. */
export function takeLabels(
  { title, currency, ...labelled }: Labelled,
  before: Labels = {},
): { scenario: Scenario; labels: Labels } {
  const groups = listCohorts(labelled).flatMap(({ name, entry }) => {
    const group = entry.group === AS_BEFORE ? groupOf(before, name) : entry.group
    return group === undefined ? [] : [[name, group]]
  })
  return {
    scenario: { ...labelled, cohorts: mapEntries(labelled, ({ group: _, ...entry }) => entry) },
    labels: {
      ...(title !== undefined && { title }),
      ...(currency !== undefined && { currency }),
      ...(groups.length > 0 && { groups: Object.fromEntries(groups) }),
    },
  }
}

/** A stored scenario with its labels, so that `--set` can change them like any other key. */
export function withLabels(scenario: Scenario, labels: Labels): Labelled {
  const groups = new Map<CohortEntry, string | undefined>()
  for (const { name, entry } of listCohorts(scenario)) {
    const group = groupOf(labels, name)
    groups.set(entry, groups.has(entry) && groups.get(entry) !== group ? AS_BEFORE : group)
  }
  const { groups: _, ...general } = labels
  const labelled = (entry: CohortEntry): CohortEntry =>
    groups.get(entry) === undefined ? entry : { ...entry, group: groups.get(entry) }
  return { ...scenario, ...general, cohorts: mapEntries(scenario, labelled) }
}

/** Whether two scenarios differ at most in how their cohorts are shared out among entries, as groups may require. */
export function isSameScenario(a: Scenario, b: Scenario): boolean {
  const laidOut = (scenario: Scenario): string => {
    const stored = storedScenario(scenarioWithDefaults(scenario))
    const cohorts = listCohorts(stored).map(({ name, joins, entry }) => ({ ...entry, name, joins }))
    return canonicalJson({ ...stored, cohorts })
  }
  return laidOut(a) === laidOut(b)
}

interface Source {
  scenario: Scenario
  inputs?: readonly InputFile[] | undefined
}

/** Whether both give one history. Model points count by the cohorts that they make, so a file may gain a `group`. */
export function isSameSource(a: Source, b: Source): boolean {
  const files = ({ inputs }: Source): string =>
    canonicalJson(
      identify(inputs)
        .filter(({ field }) => !/^cohorts\.\d+$/.test(field))
        .map(({ file, sha256 }) => `${file} ${sha256}`)
        .filter((file, index, all) => all.indexOf(file) === index),
    )
  return files(a) === files(b) && isSameScenario(a.scenario, b.scenario)
}
