import { letterOf } from '../../common/letters.js'
import { type Choice, onChoice } from './address.js'
import { hideTooltip } from './charts/plot.js'
import { saveSvg } from './charts/svg-file.js'
import type { Subject } from './data.js'
import { button, type Child, el, fill, withAttributes } from './dom.js'

/** One chart for each subject, on common scales. Words stand in where there is nothing to draw. */
export type Charts<Each> = (subjects: readonly Each[], width: number) => (Element | string)[]

export interface FigureOptions<Each> {
  id: string
  title: string | (() => string)
  /** What is drawn, and in which unit. */
  about: string
  /** Whether two such figures fit side by side. */
  half?: boolean
  /** The choices that it follows. */
  choices?: Choice[]
  control?: Child
  legend?: () => Child[]
  charts: Charts<Each>
  table: (subject: Each) => Child
  note?: (subject: Each) => Child
}

const figures: { chart: HTMLElement; drawnAt: number; draw: (width: number) => void }[] = []

/** Draws each figure whose width has changed. Measuring all first spares the browser a layout for each. */
export function drawFigures(): void {
  for (const [each, width] of figures.map((each) => [each, each.chart.clientWidth] as const)) {
    if (width === each.drawnAt || width === 0) continue
    each.drawnAt = width
    each.draw(width)
  }
}

/** Says which subject is meant, where there are several. */
export function subjectLabel(subjects: readonly Subject[], index: number): Child {
  return subjects.length > 1 && el('p.subject', el('b', letterOf(index).toUpperCase()), subjects[index]?.name)
}

export function sideBySide<Each extends Subject>(
  subjects: readonly Each[],
  content: (subject: Each, index: number) => Child[],
): HTMLElement {
  const panels = subjects.map((each, index) => el('div.panel', subjectLabel(subjects, index), ...content(each, index)))
  return el(subjects.length > 1 ? 'div.panels.pair' : 'div.panels', ...panels)
}

export function figure<Each extends Subject>(subjects: readonly Each[], options: FigureOptions<Each>): HTMLElement {
  const [title, legend, tables] = [el('h3'), el('div.legend'), el('div.data')]
  const slots = subjects.map((subject) => ({ subject, chart: el('div.chart'), note: el('div.note') }))
  const details = fill(document.createElement('details'), el('summary', 'Data'))
  const heading = (): string => (typeof options.title === 'string' ? options.title : options.title())
  const save = button('Save as SVG', () => saveSvg(drawing, heading(), options.id))
  const list = (): void => {
    const parts = details.open ? subjects : []
    const caption = details.open && options.half && el('p.note', heading())
    fill(tables, caption, ...parts.flatMap((subject, index) => [subjectLabel(subjects, index), options.table(subject)]))
  }
  const draw = (width: number): void => {
    hideTooltip()
    const charts = options.charts(subjects, width)
    for (const [index, { subject, chart, note }] of slots.entries()) {
      const drawn = charts[index] ?? ''
      if (typeof drawn === 'string') fill(chart, el('p.empty', drawn))
      else fill(chart, withAttributes(drawn, { role: 'img', 'aria-label': heading() }))
      fill(note, options.note?.(subject))
    }
    fill(title, heading())
    const isEmpty = charts.every((chart) => typeof chart === 'string')
    save.hidden = isEmpty
    fill(legend, ...(isEmpty ? [] : (options.legend?.() ?? [])))
  }
  const state = { chart: slots[0]?.chart ?? title, drawnAt: 0, draw }
  figures.push(state)
  details.addEventListener('toggle', list)
  for (const choice of options.choices ?? []) {
    onChoice(choice, () => {
      if (state.drawnAt > 0) draw(state.drawnAt)
      list()
    })
  }
  const caption = el('div.caption', el('div', title, el('p', options.about)), options.control)
  const panels = sideBySide(subjects, (_, index) => [slots[index]?.chart, slots[index]?.note])
  const kind = options.half && subjects.length === 1 ? 'figure.half' : 'figure'
  const drawing = el('div.drawing', caption, legend, panels, el('div.tools', details, save))
  return withAttributes(el(kind, drawing, tables), { id: options.id })
}

/** A half-width figure that is left without a neighbour takes the whole row. */
export function figureGrid(...all: (HTMLElement | false)[]): HTMLElement {
  let unpaired: HTMLElement | undefined
  for (const each of [...all.filter((one) => one !== false), undefined]) {
    if (each?.classList.contains('half')) unpaired = unpaired ? undefined : each
    else {
      unpaired?.classList.remove('half')
      unpaired = undefined
    }
  }
  return el('div.figures', ...all)
}
