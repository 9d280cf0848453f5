/** What a scenario says for its readers alone. No event holds a label, so none can move a figure or a hash. */
export interface Labels {
  title?: string | undefined
  currency?: string | undefined
  /** Each grouped cohort's `group`, by the cohort's name. */
  groups?: Record<string, string> | undefined
}

export function groupOf({ groups = {} }: Labels, cohort: string): string | undefined {
  return Object.hasOwn(groups, cohort) ? groups[cohort] : undefined
}

export function hasLabels({ title, currency, groups }: Labels): boolean {
  return [title, currency, groups].some((label) => label !== undefined)
}
