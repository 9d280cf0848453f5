import { LIMITS } from '../../common/limits.js'
import type { Path } from '../draft.js'
import { asPercent } from '../fields.js'
import { type OpenField, type OpenTerm, openTermsOf, rangeOf, targetOf } from '../open-term.js'
import { endOf, type Review } from '../review.js'

export const DEFAULT_PATHS = 16_384

/** Fewer defaults than this among the paths do not locate a probability at all. */
export const FEWEST_DEFAULTS = 5
const RELIABLE_DEFAULTS = 30

interface Opening {
  year: number
  field: OpenField
  term: OpenTerm
  path: Path
}

export function checkOpenTerms(review: Review): void {
  const fairTerms = review.cohorts.map(({ entry, path, joins }) =>
    openTermsOf(entry).map((open): Opening => ({ ...open, year: joins, path: [...path, open.field] })),
  )
  const levers = review.steps.flatMap((step) => {
    const paths: Partial<Record<string, Path>> = step.paths
    return openTermsOf(step).map((open): Opening => ({ ...open, year: step.year, path: paths[open.field] ?? ['plan'] }))
  })
  const all = [...fairTerms.flat(), ...levers]
  for (const opening of all) checkBounds(opening, review)
  for (const terms of fairTerms) checkCohortTerms(terms, review)
  for (const lever of levers) checkTarget(lever, review)

  const planned = review.draft.valuation?.newBusiness === 'planned'
  const solvedIn = ({ year }: { year: number }): number => (planned ? review.start : year)
  for (const lever of levers) checkDefaults(lever, solvedIn(lever), review)
  for (const year of new Set(all.map(solvedIn))) {
    const joiners = review.cohorts.flatMap(({ joins }, index) =>
      solvedIn({ year: joins }) === year ? [fairTerms[index]] : [],
    )
    const inForce = review.cohorts.some((cohort) => cohort.joins < year && endOf(cohort) > year)
    const saysNothing = !inForce && joiners.every((terms) => terms?.length) && !review.has(['bonus'])
    checkEquations(
      levers.filter((lever) => solvedIn(lever) === year),
      saysNothing,
      review,
    )
    const count = all.filter((opening) => solvedIn(opening) === year).length
    if (count > LIMITS.openTerms) {
      review.refuse(['cohorts'], `${count} open terms would be solved together; the limit is ${LIMITS.openTerms}`)
    }
  }
}

function checkBounds({ field, term, path }: Opening, { refuse }: Review): void {
  const { min, max } = rangeOf(field, term)
  const show = field === 'equity' ? String : asPercent
  if (min > max) refuse(path, `the bounds cross: min (${show(min)}) is above max (${show(max)})`)
}

function checkCohortTerms([first, second]: Opening[], { start, refuse }: Review): void {
  if (first === undefined) return
  if (first.year < start) refuse(first.path, 'business in force has its terms already: give a rate, not `fair`')
  else if (second) {
    refuse(second.path, `one equation cannot fix two open terms: give a rate here or in ${first.path.join('.')}`)
  }
}

function checkTarget({ year, term, path }: Opening, { draft, cohorts, refuse, warn, sound }: Review): void {
  const target = targetOf(term)
  const { newBusiness, paths = DEFAULT_PATHS, precision } = draft.valuation ?? {}
  if (['neutral', 'solvencyRatio'].includes(target.rule) && newBusiness === 'planned') {
    refuse(path, `\`${target.rule}\` needs \`valuation.newBusiness: closed\`, not \`planned\``)
  }
  if (target.rule === 'defaultPutRatio' && sound(['cohorts']) && !cohorts.some(({ joins }) => joins === year)) {
    refuse(path, `a default put ratio is a joiner's, and no cohort joins in ${year}`)
  }
  const [first, ...others] = cohorts.filter(({ joins }) => joins === year)
  if (target.rule === 'defaultPutRatio' && first && others.length > 0) {
    warn(
      path,
      `${others.length + 1} cohorts join in ${year}, and the put ratio is that of "${first.name}", which is listed first`,
    )
  }
  if (target.rule !== 'defaultProbability') return
  const available = precision === undefined ? paths : LIMITS.precisionPaths
  const needs = (defaults: number): string => `${Math.ceil(defaults / target.level)} paths`
  const subject = `a default probability of ${asPercent(target.level)}`
  if (available * target.level < FEWEST_DEFAULTS) {
    refuse(
      path,
      `${subject} needs at least ${needs(FEWEST_DEFAULTS)}, and there are ${available}; raise \`valuation.paths\``,
    )
  } else if (available * target.level < RELIABLE_DEFAULTS) {
    warn(path, `${subject} is found only roughly on ${available} paths; ${needs(RELIABLE_DEFAULTS)} or more are better`)
  }
}

/** A valuation knows only the rules of the year in which it is made. */
function checkDefaults({ term, path }: Opening, solvedIn: number, { draft, steps, refuse }: Review): void {
  const { rule } = targetOf(term)
  const changed = steps.findLast(({ year, shareholders }) => year <= solvedIn && shareholders?.deficit !== undefined)
  const deficit = (changed ?? draft).shareholders?.deficit
  if (deficit !== 'inject' || !['defaultProbability', 'defaultPutRatio'].includes(rule)) return
  refuse(
    path,
    `with \`shareholders.deficit: inject\` nobody defaults, so \`${rule}\` cannot set the equity; give an amount`,
  )
}

/** Levers solved together must each bring an equation of their own. */
function checkEquations(levers: Opening[], saysNothing: boolean, { refuse }: Review): void {
  const ruleOf = ({ term }: Opening): string => targetOf(term).rule
  const named = ({ path, year }: Opening): string => `${path.join('.')} (${year})`
  const forShareholders = levers.filter((lever) => ['fair', 'neutral'].includes(ruleOf(lever)))
  const [first] = forShareholders
  // One year's stocks and bonds are a single lever, if they serve the same equation.
  const second = forShareholders.find(
    (lever) =>
      lever !== first && !(lever.field === 'bonds' && lever.year === first?.year && ruleOf(lever) === ruleOf(first)),
  )
  if (first && second && !saysNothing) {
    refuse(second.path, `two levers for the shareholders' one equation: fix ${named(first)} or ${named(second)}`)
  }
  const [capital, again] = levers.filter((lever) => ruleOf(lever) === 'defaultProbability')
  if (capital && again) {
    refuse(
      again.path,
      `with \`planned\` there is one default probability, but two levers: ${named(capital)} and ${named(again)}`,
    )
  }
}
