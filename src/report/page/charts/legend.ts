import { at } from '../../../common/numbers.js'
import { cohortLabel } from '../../../common/parties.js'
import { el } from '../dom.js'
import { fitted, fittedApart } from './axes.js'
import type { Palette } from './colours.js'

type Shape = 'box' | 'line' | 'dashes' | 'ring' | 'cross'

export function swatch(colour: string, shape: Shape = 'box'): HTMLElement {
  const mark = el(`i.swatch.${shape}`)
  mark.style.color = colour
  return mark
}

export function key(label: string, colour: string, shape: Shape = 'box'): HTMLElement {
  return el('span.key', swatch(colour, shape), el('span', label))
}

/** A series of more cohorts than this is one strip, from its first to its last. */
const MAX_KEYS = 8

export function cohortKeys({ of, series, singles }: Palette, isShown = (_cohort: string) => true): HTMLElement[] {
  const [alone, shaded] = [singles.filter(isShown), series.filter(isShown)]
  const keys = (cohorts: string[]): HTMLElement[] => {
    const names = fittedApart(cohorts.map(cohortLabel), 240)
    return cohorts.map((cohort) => key(names.get(cohortLabel(cohort)) ?? '', of(cohort)))
  }
  if (shaded.length <= MAX_KEYS) return keys([...alone, ...shaded])
  const strip = el('span.strip', ...shaded.map((cohort) => swatch(of(cohort))))
  const [first, last] = [0, -1].map((place) => fitted(cohortLabel(at(shaded, place)), 85))
  return [...keys(alone), el('span.key', el('span', `Joined first: ${first}`), strip, el('span', `last: ${last}`))]
}
