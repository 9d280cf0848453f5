// The figures by which rules are ranked, as the terminal and the page name them.
import type { Criterion, Mean } from '../../store/ensembles/figures.js'
import { moneyMean, percentMean } from './means.js'

interface Traits {
  label: string
  /** 1 where higher is better. */
  better: 1 | -1
  /** As it reads after "has". */
  best: string
}

export const CRITERION_TRAITS: Record<Criterion, Traits> = {
  decidedUnevenness: { label: 'Decided unevenness', better: -1, best: 'the lowest decided unevenness' },
  unevenness: { label: 'Unevenness, all causes', better: -1, best: 'the lowest unevenness from all causes' },
  defaultOrInjection: { label: 'Default or injection', better: -1, best: 'the fewest defaults or injections' },
  shareholdersDecided: {
    label: 'Decided, shareholders',
    better: 1,
    best: 'the highest decided value for the shareholders',
  },
  irr: { label: "Cohorts' return", better: 1, best: "the cohorts' highest return" },
}

export function writeFigure(criterion: Criterion, mean: Mean, currency: string | undefined, signed = false): string {
  return criterion === 'shareholdersDecided' ? moneyMean(mean, currency, true) : percentMean(mean, signed)
}
