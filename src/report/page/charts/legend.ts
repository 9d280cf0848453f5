import { at } from '../../../common/numbers.js'
import { cohortLabel } from '../../../common/parties.js'
import { el } from '../dom.js'
import { fitted } from './axes.js'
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
  const name = (cohort: string, width: number): string => fitted(cohortLabel(cohort), width)
  const keys = (cohorts: string[]): HTMLElement[] => cohorts.map((cohort) => key(name(cohort, 240), of(cohort)))
  if (shaded.length <= MAX_KEYS) return keys([...alone, ...shaded])
  const strip = el('span.strip', ...shaded.map((cohort) => swatch(of(cohort))))
  const [first, last] = [`Cohorts ${name(at(shaded, 0), 85)}`, name(at(shaded, -1), 85)]
  return [...keys(alone), el('span.key', el('span', first), strip, el('span', last))]
}
