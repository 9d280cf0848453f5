// An insurer's book, book.yaml and the standard errors, each round beside NumPy.  npm run bench -- insurer [ROUNDS]
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describeErrors, errorRatios } from './errors.mjs'
import { cliquet, here, spread } from './measure.mjs'
import { COHORT_YEARS, numpy, PATHS, valued, valuedBeside } from './numpy.mjs'

const INSURER = here('insurer.yaml')
const DEFAULT_PATHS = 16_384
const FIXED = ['--set', 'cohorts.1.guarantee=1%']
const [START, NEW_TERM] = [2026, 30]

const [heading, ...points] = readFileSync(here('insurer.csv'), 'utf8').trim().split('\n')
const ends = points.map((point) => point.split(',')).map(([joins, , term]) => Number(joins) + Number(term))
const cohortYears = ends.reduce((total, end) => total + end - START, NEW_TERM)

/** Every tenth model point, with a tenth of the fund's reserves. */
function tenthBook(scratch) {
  const kept = points.filter((_, index) => index % 10 === 0)
  writeFileSync(join(scratch, 'insurer.csv'), [heading, ...kept].join('\n'))
  const file = join(scratch, 'tenth.yaml')
  writeFileSync(
    file,
    readFileSync(INSURER, 'utf8').replace(/(equity|bonusReserve|hiddenReserves): (-?\d+)0\b/g, '$1: $2'),
  )
  return file
}

function history(scratch, name) {
  const run = cliquet('run', INSURER, '--name', name, '--threads', 2, '--db', join(scratch, name), '--json')
  if (run.lastYear < Math.max(...ends) - 1) throw new Error(`The insurer's history stopped in ${run.lastYear}`)
  return run
}

function round(number, scratch, variance) {
  const baseline = numpy()
  const perPath = baseline.seconds / PATHS
  const book = valuedBeside(baseline, 1, number)
  const [whole, tenth] = [INSURER, tenthBook(scratch)].map((file) => valued(file, DEFAULT_PATHS, 1, ...FIXED))
  const run = history(scratch, `insurer-${number}`)
  return {
    numpy: perPath * 1e6,
    seconds: whole.seconds,
    cohortYear: whole.seconds / DEFAULT_PATHS / cohortYears / (perPath / COHORT_YEARS),
    tenfold: whole.seconds / tenth.seconds,
    historySeconds: run.wall,
    history: run.wall / perPath / 1e6,
    memory: run.megabytes,
    book: baseline.seconds / book.seconds,
    equalError: (baseline.seconds * baseline.se ** 2) / (book.seconds * variance),
  }
}

export async function insurerRows(count, scratch, variance) {
  const rounds = Array.from({ length: count }, (_, index) => round(index + 1, scratch, variance))
  const of = (key, unit) =>
    spread(
      rounds.map((figures) => figures[key]),
      unit,
    )
  return [
    ['A path of book.yaml in NumPy', of('numpy', ' µs')],
    ['A valuation of insurer.yaml, one thread', of('seconds', ' s')],
    ["Its cohort-year against NumPy's", of('cohortYear', '×')],
    ['Its time against that of every tenth model point', of('tenfold', '×')],
    ['Its whole audited history, two threads', of('historySeconds', ' s')],
    ['The same in NumPy paths', of('history', ' million')],
    ['Its peak memory', of('memory', ' MB')],
    ['book.yaml against NumPy, one thread', of('book', '×')],
    ['The same to an equal standard error', of('equalError', '×')],
    ['Standard errors against plain Sobol points', 'mean; worst cohort'],
    ...(await errorRatios()).map(describeErrors),
  ]
}
