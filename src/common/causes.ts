// Why value moves between the parties. All that the audit, the terminal and the page know of a cause is here.

/** In the order of the year, which is that of the recorded transfers. */
export const CAUSES = [
  'opening',
  'assumptions',
  'rules',
  'asset-mix',
  'onboarding',
  'market',
  'bonus',
  'surrenders',
  'mortality',
  'default',
] as const
export type Cause = (typeof CAUSES)[number]

/** Somebody chose it, or it befell the fund. */
export const CAUSE_GROUPS = { decided: 'Decided', happened: 'Happened' } as const
export type CauseGroup = keyof typeof CAUSE_GROUPS

export type CauseDate = 'opening' | 'start' | 'end'

type Traits = {
  /** Its place within its group, in tables and charts. */
  place: number
  /** Before the year's revaluation, after it, or after the year's return too. What comes before it discounts it. */
  date: CauseDate
  /**
   * Whether every run has a CSV column for it. Those columns are fixed, so a new cause is not standard: it is named
   * only where a run uses it, and its columns go last.
   */
  isStandard: boolean
  /** As a heading. */
  label: string
  /** As it reads after "through". */
  phrase: string
} & ({ group: 'happened' } | { group: 'decided' /** As it reads in a list of what was decided. */; decision: string })

export const CAUSE_TRAITS: Record<Cause, Traits> = {
  opening: {
    ...{ group: 'decided', place: 1, date: 'opening', isStandard: true },
    ...{ label: 'Opening position', phrase: 'the opening position', decision: 'the opening position' },
  },
  onboarding: {
    ...{ group: 'decided', place: 2, date: 'start', isStandard: true },
    ...{ label: 'Onboarding', phrase: 'onboarding', decision: 'onboarding' },
  },
  'asset-mix': {
    ...{ group: 'decided', place: 3, date: 'start', isStandard: true },
    ...{ label: 'Asset mix', phrase: 'changes of asset mix', decision: 'the asset mix' },
  },
  rules: {
    ...{ group: 'decided', place: 4, date: 'start', isStandard: false },
    ...{ label: 'Rules', phrase: 'changes of rules', decision: 'changes of rules' },
  },
  bonus: {
    ...{ group: 'decided', place: 5, date: 'end', isStandard: false },
    ...{ label: 'Bonus', phrase: 'bonuses that departed from the rules', decision: 'the observed bonuses' },
  },
  market: {
    ...{ group: 'happened', place: 1, date: 'end', isStandard: true },
    ...{ label: 'Market', phrase: 'market moves' },
  },
  mortality: {
    ...{ group: 'happened', place: 2, date: 'end', isStandard: true },
    ...{ label: 'Mortality', phrase: 'mortality' },
  },
  surrenders: {
    ...{ group: 'happened', place: 3, date: 'end', isStandard: false },
    ...{ label: 'Surrenders', phrase: 'observed surrenders' },
  },
  default: {
    ...{ group: 'happened', place: 4, date: 'end', isStandard: true },
    ...{ label: 'Default', phrase: 'the default' },
  },
  assumptions: {
    ...{ group: 'happened', place: 5, date: 'start', isStandard: true },
    ...{ label: 'Assumptions', phrase: 'changes of assumptions' },
  },
}

export function causeLabel(cause: Cause): string {
  return CAUSE_TRAITS[cause].label
}

export function causePhrase(cause: Cause): string {
  return CAUSE_TRAITS[cause].phrase
}

export function dateOf(cause: Cause): CauseDate {
  return CAUSE_TRAITS[cause].date
}

export function causesIn(group: CauseGroup): Cause[] {
  const members = CAUSES.filter((cause) => CAUSE_TRAITS[cause].group === group)
  return members.sort((a, b) => CAUSE_TRAITS[a].place - CAUSE_TRAITS[b].place)
}

/** The causes that a table or chart shows: first what was decided, then what happened. */
export function shownCauses(isUsed: (cause: Cause) => unknown): Cause[] {
  return [...causesIn('decided'), ...causesIn('happened')].filter(isUsed)
}

/** The causes that a CSV has columns for. Those of `extra` go after all its other columns. */
export function csvCauses(isUsed: (cause: Cause) => unknown): { standard: Cause[]; extra: Cause[] } {
  return {
    standard: CAUSES.filter((cause) => CAUSE_TRAITS[cause].isStandard),
    extra: CAUSES.filter((cause) => !CAUSE_TRAITS[cause].isStandard && isUsed(cause)),
  }
}

/** What counts as decided, in words. */
export function decisionWords(isUsed: (cause: Cause) => unknown): string[] {
  return causesIn('decided').flatMap((cause) => {
    const traits = CAUSE_TRAITS[cause]
    return traits.group === 'decided' && (traits.isStandard || isUsed(cause)) ? [traits.decision] : []
  })
}
