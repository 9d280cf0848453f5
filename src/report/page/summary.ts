// The findings in full, what differs between two subjects, and where the figures come from.

import type { Differences, Front, Subject } from './data.js'
import { button, type Child, disclosure, el, section } from './dom.js'
import { sideBySide } from './figure.js'
import { keyFigures } from './front.js'
import { table, text } from './table.js'

const WARNINGS_IN_VIEW = 5

function warningsOf({ provenance: { warnings } }: Subject): Child[] {
  const list = (items: string[]): HTMLElement => el('ul', ...items.map((item) => el('li', item)))
  const [first, rest] = [warnings.slice(0, WARNINGS_IN_VIEW), warnings.slice(WARNINGS_IN_VIEW)]
  const more = rest.length > 0 && disclosure(`${rest.length} more`, () => list(rest))
  return [first.length > 0 && el('div.warnings', el('strong', 'Warnings'), list(first), more)]
}

/** It leaves out what the first page has said. */
export function findingsSection(subjects: readonly Subject[], front: Front): HTMLElement {
  return section(
    'findings',
    'Findings',
    '',
    subjects.some(({ provenance }) => provenance.warnings.length > 0) && sideBySide(subjects, warningsOf),
    sideBySide(subjects, ({ answer: { headline, sentences, figures, basis } }) => [
      headline !== front.headline && el('p.outcome', headline),
      subjects.length > 1 && figures.length > 1 && keyFigures(figures),
      el('ul.sentences', ...sentences.map((sentence) => el('li', sentence))),
      basis !== front.basis && el('p.note', basis),
    ]),
  )
}

/** Buttons and not links, because the address holds the reader's choices. */
export function contents(sections: readonly HTMLElement[]): HTMLElement {
  const jump = (target: HTMLElement): void => {
    target.tabIndex = -1
    target.focus({ preventScroll: true })
    target.scrollIntoView()
  }
  return el('nav', ...sections.map((each) => button(each.querySelector('h2')?.textContent ?? '', () => jump(each))))
}

export function differencesSection({ sentences, changes }: Differences): HTMLElement {
  return section(
    'differences',
    'What differs',
    '',
    el('ul.sentences', ...sentences.map((sentence) => el('li', sentence))),
    changes.length > 0 &&
      table(changes, [text('Field', (row) => row.path), text('A', (row) => row.a), text('B', (row) => row.b)]),
  )
}

function provenanceOf({ provenance: { facts, inputs, scenario } }: Subject): Child[] {
  const line = (label: string, ...value: Child[]): HTMLElement => el('div', el('dt', label), el('dd', ...value))
  return [
    el(
      'dl.facts',
      ...facts.map(({ label, value, isHash }) => line(label, isHash ? el('code', value) : value)),
      ...inputs.map(({ field, file, sha256 }) =>
        line('Input file', `${file}, for ${field}`, el('code', `SHA-256 ${sha256}`)),
      ),
      inputs.length === 0 && line('Input files', 'None'),
    ),
    disclosure('The whole scenario', () => el('pre', scenario)),
  ]
}

export function provenanceSection(subjects: readonly Subject[]): HTMLElement {
  return section('provenance', 'Provenance', '', sideBySide(subjects, provenanceOf))
}
