// Where the page starts. This folder runs in the browser: from outside it, it may import only types and src/common/.

import { at } from '../../common/numbers.js'
import { isChosen } from './address.js'
import type { Page, Subject } from './data.js'
import { el } from './dom.js'
import { ensembleSections } from './ensemble/ensemble-page.js'
import { rulesFigure, rulesSection } from './ensemble/rules.js'
import { drawFigures } from './figure.js'
import { frontPage } from './front.js'
import { setCurrency } from './money.js'
import { unpack } from './packing.js'
import { fitFrontToPaper, fitTablesToPaper, restoreTables } from './paper.js'
import { runSections } from './run/run-page.js'
import { contents, differencesSection, findingsSection, provenanceSection } from './summary.js'

const page = JSON.parse(document.getElementById('data')?.textContent ?? '') as Page
const { subjects, ranking } = page
setCurrency(page.currency)
const count = { run: ['one history', 'two histories'], ensemble: ['an ensemble', 'two ensembles'] }
const chart = ranking !== undefined && rulesFigure(ranking, at<Subject>(subjects, 0))
const isRanking = subjects.length > 2
const sections = [
  ranking !== undefined && rulesSection(ranking, !isRanking && chart),
  findingsSection(subjects, page.front),
  page.differences !== null && differencesSection(page.differences),
  ...(page.kind === 'run' ? runSections(page.subjects.map(unpack)) : ensembleSections(page.subjects.map(unpack))),
  provenanceSection(subjects),
].filter((each) => each !== false)

const kicker = `With-profits portfolio · ${count[page.kind][subjects.length - 1] ?? `${subjects.length} ensembles`}`
const main = el('main', frontPage(kicker, page.front, subjects, isRanking && chart), contents(sections), ...sections)
document.getElementById('fallback')?.replaceWith(main)
drawFigures()
if (isChosen('year')) document.getElementById('replay')?.scrollIntoView()

new ResizeObserver(() => requestAnimationFrame(drawFigures)).observe(main)

/** Charts are drawn again at the paper's width, so that their type is not shrunk with them. */
function setPrinting(isPrinting: boolean): void {
  document.documentElement.classList.toggle('printing', isPrinting)
  drawFigures()
  fitFrontToPaper(isPrinting)
  if (isPrinting) fitTablesToPaper()
  else restoreTables()
}

addEventListener('beforeprint', () => setPrinting(true))
addEventListener('afterprint', () => setPrinting(false))
