// Records the example `germany`, writes its report and says what it found. `prestart` has installed and built.
import { resolve } from 'node:path'
import { reportFailure, watchOutput } from '../dist/src/cli/failure.js'
import { paragraph, print } from '../dist/src/cli/output.js'
import { withProgress } from '../dist/src/cli/progress.js'
import { nextForRun } from '../dist/src/cli/recording.js'
import { runText } from '../dist/src/cli/views/run.js'
import { PACKAGE_ROOT } from '../dist/src/common/package.js'
import { audit, report, run } from '../dist/src/index.js'
import { readLabels } from '../dist/src/store/labels.js'
import { withStore } from '../dist/src/store/open.js'
import { germanyAnswer } from './germany-answer.mjs'

const EXAMPLE = resolve(PACKAGE_ROOT, 'examples', 'germany.yaml')

async function start(db) {
  const result = await withProgress((listeners) => run(EXAMPLE, { db, ...listeners }))
  const { file } = await report(result.run, { db })
  const text = runText(result, await db.readEvents(result.run), await readLabels(db, result.run))
  // The audit's sentences, which end the summary, and the answer are what the reader should be left with.
  const withReport = text.toSpliced(-1, 0, `The report, to open in a browser:\n${file}`)
  const answer = [
    'Did those who joined at 4% gain at the cost of those who joined at 0.25%?',
    ...germanyAnswer(await audit(result.run, { db })).map((line) => paragraph(line, '- ', '  ')),
  ]
  print({}, { text: () => [...withReport, answer.join('\n'), nextForRun(result, {})] })
}

watchOutput()
console.log('Running examples/germany.yaml, in which a made-up fund lives through the real markets of 1990 to 2024.\n')
await withStore({}, start, { create: true }).catch((error) => {
  process.exitCode = reportFailure(error)
})
