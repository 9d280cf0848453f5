// The parts of a job for profit sharing, and for surrenders that follow rates.
import { range } from '../../common/numbers.js'
import { LONG_TERM } from '../../portfolio/profit-sharing/book-income.js'
import { earlierAdditions } from '../../portfolio/profit-sharing/declaration.js'
import type { Portfolio } from '../../portfolio/state.js'
import type { Bonus } from '../../scenario/sharing-schema.js'
import { type JOB, type SHARING, TARGETS } from './layout.js'
import type { Values } from './record.js'

type Terms = Values<typeof SHARING>

/** Stands for no limit. Unlike infinity, it can be multiplied by 0. */
const UNLIMITED = 1e30

/** The longest zero whose yield some rule looks at, beyond the cohorts' own terms. */
export function longestYield({ scenario, rules: { bonus } }: Portfolio): number {
  const { targetTerm } = targetTerms(bonus?.target ?? 0)
  return Math.max(
    bonus ? LONG_TERM : 0,
    targetTerm,
    scenario.accounting?.yieldTerm ?? 0,
    scenario.surrenders?.yieldTerm ?? 0,
  )
}

function targetTerms(given: Bonus['target']): Pick<Terms, 'target' | 'targetRate' | 'targetTerm' | 'buffer'> {
  const terms = (kind: (typeof TARGETS)[number], targetRate = 0, others = {}): ReturnType<typeof targetTerms> => ({
    ...{ target: TARGETS.indexOf(kind), targetRate, targetTerm: 0, buffer: 0 },
    ...others,
  })
  if (given === 'income') return terms('income')
  if (typeof given === 'number') return terms('rate', given)
  if ('yieldTerm' in given) return terms('yield', given.spread, { targetTerm: given.yieldTerm })
  return terms('distribution', given.distribution, { buffer: given.buffer })
}

function accountingTerms({ scenario: { accounting, fund }, sharing }: Portfolio): Terms['accounting'] {
  const rule = accounting?.interestReserve
  return (
    accounting && {
      yieldTerm: accounting.yieldTerm ?? -1,
      release: accounting.release ?? -1,
      recognised: accounting.recognised,
      longestTerm: fund.bondTerm ?? UNLIMITED,
      interestReserve: rule && { ...rule, reference: sharing.reference ?? rule.reference },
    }
  )
}

export function responseTerms({ scenario: { surrenders } }: Portfolio): Values<typeof JOB>['response'] {
  if (surrenders === undefined) return undefined
  const { yieldTerm, response } = surrenders
  return {
    yieldTerm,
    points: response.length,
    gaps: response.map(({ gap }) => gap),
    extras: response.map(({ extra }) => extra),
  }
}

export function sharingTerms(state: Portfolio, years: number): Terms | undefined {
  const {
    rules: { bonus },
    sharing,
    year: today,
  } = state
  if (bonus === undefined) return undefined
  const { corridor, holdYears, ceiling, exit } = bonus
  const earlier = (length: number): number[] =>
    range(today, today + years - 1).map((year) => earlierAdditions(state, length, year))
  return {
    ...state.reserves,
    ...targetTerms(bonus.target),
    share: bonus.share,
    inertia: bonus.inertia,
    hasDeclared: sharing.lastDeclared !== null,
    lastDeclared: sharing.lastDeclared ?? 0,
    corridor: corridor === 'none' ? undefined : { min: corridor.min, max: corridor.max ?? UNLIMITED },
    holding: holdYears === undefined ? undefined : { years: holdYears, earlierAdditions: earlier(holdYears) },
    ceiling: ceiling === 'none' ? UNLIMITED : ceiling,
    longTerm: LONG_TERM,
    exitReserve: exit.reserve,
    exitHidden: exit.hidden,
    exitMax: exit.max === 'none' ? UNLIMITED : exit.max,
    mutual: bonus.mutual,
    accounting: accountingTerms(state),
  }
}
