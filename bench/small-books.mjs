// Small books, recursive onboarding, start-up and coverage, each round beside NumPy.  npm run bench -- small [ROUNDS]
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { cliquet, here, median, spread } from './measure.mjs'
import { BOOK, numpy, PATHS, valued, valuedBeside, youngest } from './numpy.mjs'

function caseFile(scratch, file, name) {
  const cases = readFileSync(here(`../test/cases/${file}`), 'utf8')
    .trim()
    .split('\n')
  const path = join(scratch, `${name}.json`)
  writeFileSync(path, JSON.stringify(cases.map((line) => JSON.parse(line)).find((item) => item.name === name).scenario))
  return path
}

function onboardings(scratch, name, ...more) {
  const run = cliquet(
    'run',
    here('onboarding.yaml'),
    '--name',
    name,
    '--threads',
    2,
    '--db',
    join(scratch, 'store'),
    '--json',
    ...more,
  )
  if (more.length === 0 && run.lastYear < 2044) throw new Error('The insurer defaulted before its twentieth onboarding')
  return run.wall
}

function round(number, scratch, { mixed, small }, variance) {
  const baseline = numpy()
  const [one, two] = [1, 2].map((threads) => valuedBeside(baseline, threads, number))
  const { npv } = one
  const inNumpyPaths = (seconds) => (seconds / baseline.seconds) * (PATHS / 1e6)
  return {
    answers: `${npv.value.toFixed(3)} ± ${npv.se.toFixed(3)} here, ${baseline.npv.toFixed(3)} ± ${baseline.se.toFixed(3)} in NumPy`,
    numpy: (baseline.seconds / PATHS) * 1e6,
    own: (one.seconds / PATHS) * 1e6,
    oneThread: baseline.seconds / one.seconds,
    twoThreads: baseline.seconds / two.seconds,
    equalError: (baseline.seconds * baseline.se ** 2) / (one.seconds * variance),
    onboarding: inNumpyPaths(onboardings(scratch, `fair-${number}`)),
    capital: inNumpyPaths(onboardings(scratch, `capital-${number}`, '--set', 'plan.0.equity={defaultProbability: 2%}')),
    mixed: valued(mixed, PATHS / 2, 1).seconds / (baseline.seconds / 2),
    memory: valued(BOOK, 4 * PATHS, 2).megabytes,
    smallMemory: two.megabytes,
    help: cliquet('--help').wall,
    small: cliquet('value', small).wall,
  }
}

/** The benchmark book with each cohort ten times over. */
function tenfoldBook(scratch) {
  const lines = readFileSync(BOOK, 'utf8').replace('equity: 2500', 'equity: 25000').split('\n')
  const copies = (line) => Array.from({ length: 10 }, (_, copy) => line.replace('name: c', `name: copy${copy}-`))
  const path = join(scratch, 'tenfold.yaml')
  writeFileSync(path, lines.flatMap((line) => (line.includes('name: c') ? copies(line) : [line])).join('\n'))
  return path
}

async function coverage() {
  const precise = await youngest({ paths: 16 * PATHS })
  const samples = []
  for (let seed = 2; seed < 202; seed++) samples.push(await youngest({ set: { seed } }))
  const covers = (figure) =>
    samples.filter((sample) => Math.abs(sample[figure].value - precise[figure].value) <= 1.96 * sample[figure].se)
  return `NPV ${covers('npv').length / 2}%, default put ${covers('defaultPut').length / 2}%`
}

export async function smallBookRows(count, scratch, variance) {
  const books = {
    mixed: caseFile(scratch, 'mortality.jsonl', 'mixed-benefit'),
    small: caseFile(scratch, 'histories.jsonl', 'history-run-off'),
  }
  onboardings(scratch, 'first', '--set', 'until=2025')
  const rounds = Array.from({ length: count }, (_, index) => round(index + 1, scratch, books, variance))
  const of = (key) => rounds.map((figures) => figures[key])
  const base = (median(of('own')) * PATHS) / 1e6

  return [
    ["The youngest cohort's NPV", rounds[0].answers],
    ['A path of book.yaml in NumPy', spread(of('numpy'), ' µs')],
    ['The same here, on one thread', spread(of('own'), ' µs')],
    ['Paths a second against NumPy, one thread', spread(of('oneThread'), '×')],
    ['The same on two threads', spread(of('twoThreads'), '×')],
    ['Time to equal standard error, one thread', spread(of('equalError'), '×')],
    ['Twenty fair onboardings, audited, in NumPy paths', spread(of('onboarding'), ' million')],
    ['The same with equity set by a default probability', spread(of('capital'), ' million')],
    ['A path of mixed-benefit against a NumPy path', spread(of('mixed'), '×')],
    ['Peak memory at 4,194,304 paths', spread(of('memory'), ' MB')],
    ['Peak memory at 1,048,576 paths', spread(of('smallMemory'), ' MB')],
    ['--help', spread(of('help'), ' s')],
    ['value of a small book', spread(of('small'), ' s')],
    ['Time for ten times the paths', `${(valued(BOOK, 10 * PATHS, 1).seconds / base).toFixed(1)}×`],
    ['Time for ten times the cohort-years', `${(valued(tenfoldBook(scratch), PATHS, 1).seconds / base).toFixed(1)}×`],
    ['95% intervals that cover, over 200 seeds', await coverage()],
  ]
}
