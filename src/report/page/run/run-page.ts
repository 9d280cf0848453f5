import { paletteOf } from '../charts/colours.js'
import type { Run } from '../data.js'
import { section } from '../dom.js'
import { figureGrid } from '../figure.js'
import { balanceFigure } from './balance.js'
import { mortalitySection } from './mortality.js'
import { replaySection } from './replay.js'
import { returnsFigure } from './returns.js'
import { sharingSection } from './sharing.js'
import { solvencySection } from './solvency.js'
import { termsSection } from './terms.js'
import { transfersSection } from './transfers.js'
import { valuesSection } from './values.js'

export function runSections(runs: readonly Run[]): (HTMLElement | false)[] {
  if (runs.every(({ years }) => years.length === 0)) return []
  const palette = paletteOf(runs)
  return [
    section('fund', 'The fund', '', figureGrid(balanceFigure(runs, palette), returnsFigure(runs, palette))),
    sharingSection(runs),
    transfersSection(runs, palette),
    termsSection(runs, palette),
    valuesSection(runs, palette),
    solvencySection(runs),
    mortalitySection(runs, palette),
    replaySection(runs, palette),
  ]
}
