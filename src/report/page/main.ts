// Where the page starts. This folder runs in the browser: from outside it, it may import only types and src/common/.
import type { Page } from './data.js'
import { el } from './dom.js'
import { ensembleSections } from './ensemble/ensemble-page.js'
import { drawFigures } from './figure.js'
import { unpack } from './packing.js'
import { runSections } from './run/run-page.js'
import { contents, differencesSection, masthead, provenanceSection } from './summary.js'

const page = JSON.parse(document.getElementById('data')?.textContent ?? '') as Page
const { subjects } = page
const count = { run: ['one history', 'two histories'], ensemble: ['an ensemble', 'two ensembles'] }
const sections = [
  page.differences !== null && differencesSection(page.differences),
  ...(page.kind === 'run' ? runSections(page.subjects.map(unpack)) : ensembleSections(page.subjects.map(unpack))),
  provenanceSection(subjects),
].filter((each) => each !== false)

const kicker = `With-profits portfolio · ${count[page.kind][subjects.length - 1]}`
const main = el('main', masthead(kicker, subjects), contents(sections), ...sections)
document.getElementById('fallback')?.replaceWith(main)
drawFigures()

new ResizeObserver(() => requestAnimationFrame(drawFigures)).observe(main)

/** Charts are drawn again at the paper's width, so that their type is not shrunk with them. */
function setPrinting(isPrinting: boolean): void {
  document.documentElement.classList.toggle('printing', isPrinting)
  drawFigures()
}

addEventListener('beforeprint', () => setPrinting(true))
addEventListener('afterprint', () => setPrinting(false))
