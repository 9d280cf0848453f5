import { formatCount, plural } from '../../../common/format.js'
import { startOf } from '../../../review/ensembles/starts.js'
import { paletteOf } from '../charts/colours.js'
import type { Ensemble } from '../data.js'
import { type Child, el, section } from '../dom.js'
import { subjectLabel } from '../figure.js'
import { amounts, gains, table, text } from '../table.js'
import { fansSection } from './fans.js'
import { defaultsSection } from './frequencies.js'
import { meanTransfersSection } from './mean-transfers.js'
import { solvencySection } from './solvency.js'

function rankedTable({ ranked, starts }: Ensemble): Child {
  if (ranked === null) return el('p.note', 'No history is recorded yet.')
  const rows = Object.entries({ Worst: ranked.worst, Median: ranked.median, Best: ranked.best })
  return table(
    rows.map(([place, history]) => ({ place, ...history })),
    [
      text('History', (row) => row.place),
      text('Run', ({ run }) => (starts ? `${run}, from ${startOf(starts, run)}` : run)),
      text('Outcome', ({ status, lastYear }) => `${status === 'open' ? 'open after' : `${status} in`} ${lastYear}`),
      amounts('Shortfall', (row) => row.shortfall),
      gains("Shareholders' transfer", (row) => row.shareholdersTransfer),
    ],
  )
}

function failureTable({ failed, failures }: Ensemble): Child[] {
  if (failed === 0) return []
  const cut = failed > failures.length ? `; the first ${formatCount(failures.length)} are listed` : ''
  return [
    el('h3', `${plural(failed, 'history', 'histories')} failed${cut}`),
    table(failures, [
      text('History', (row) => `${row.history}`),
      amounts('Attempts', (row) => row.attempts),
      text('Error', (row) => row.error),
    ]),
  ]
}

function historiesSection(ensembles: readonly Ensemble[]): HTMLElement {
  return section(
    'histories',
    'Histories to replay',
    'Each is a whole run. Give its name to “cliquet report” or “cliquet replay” to see it year by year.',
    ...ensembles.map((each, index) =>
      el('div.cohorts', subjectLabel(ensembles, index), rankedTable(each), ...failureTable(each)),
    ),
    el('p.note', ensembles[0]?.notes.ranking),
  )
}

export function ensembleSections(ensembles: readonly Ensemble[]): (HTMLElement | false)[] {
  if (ensembles.every(({ ranked }) => ranked === null)) {
    return [ensembles.some(({ failed }) => failed > 0) && historiesSection(ensembles)]
  }
  const palette = paletteOf(ensembles)
  return [
    !ensembles.every(({ isCovered }) => isCovered) && defaultsSection(ensembles),
    fansSection(ensembles, palette),
    solvencySection(ensembles),
    meanTransfersSection(ensembles, palette),
    historiesSection(ensembles),
  ]
}
