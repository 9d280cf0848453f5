import type { SingleBar } from 'cli-progress'
import type { Problem } from '../common/errors.js'
import { plainText } from '../common/format.js'
import type { Progress } from '../simulation/results.js'
import { note, warn } from './output.js'

export interface Listeners {
  onProgress: (progress: Progress) => void
  onWarning: (warning: Problem) => void
}

async function terminalBar(): Promise<SingleBar | undefined> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined
  const { default: bars } = await import('cli-progress')
  // With `linewrap` the bar cuts its own line. Otherwise it switches the terminal's wrapping off, and a kill leaves it so.
  const style = { format: '[{bar}] {percentage}%  {label}', barsize: 30, clearOnComplete: true, linewrap: true }
  return new bars.SingleBar({ ...style, stream: process.stderr })
}

/** Does long work with a progress bar on a terminal and none in a pipe. Warnings go to standard error. */
export async function withProgress<Result>(work: (listeners: Listeners) => Promise<Result>): Promise<Result> {
  const bar = await terminalBar()
  const onProgress = ({ label, done, total }: Progress): void => {
    if (bar === undefined) return
    const payload = { label: plainText(label) }
    if (!bar.isActive) bar.start(total, done, payload)
    bar.setTotal(total)
    bar.update(done, payload)
  }
  const onWarning = (warning: Problem): void => {
    bar?.stop()
    warn(warning)
  }
  try {
    return await work({ onProgress, onWarning })
  } finally {
    bar?.stop()
  }
}

/** The shell's own status for a command stopped by Ctrl-C. */
export const INTERRUPTED = 130

/** npm passes a Ctrl-C on to a command that the terminal has already sent it to. That echo is not a second press. */
const ECHO_MS = 500

const STOPPING = {
  years: "Stopping at this year's end.",
  histories: 'Stopping once the histories under way are recorded.',
}

/**
 * The first Ctrl-C aborts the signal, so that the work can stop after a whole `unit`. A second one exits at once.
 * Histories are often played under Docker or a scheduler, whose SIGTERM counts as a Ctrl-C.
 */
export async function withInterrupt<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  unit: keyof typeof STOPPING = 'years',
): Promise<Result> {
  const signals = unit === 'years' ? ['SIGINT'] : ['SIGINT', 'SIGTERM']
  const controller = new AbortController()
  let firstPress = 0
  const stop = (): void => {
    if (controller.signal.aborted) {
      if (Date.now() - firstPress > ECHO_MS) process.exit(INTERRUPTED)
      return
    }
    firstPress = Date.now()
    if (process.stderr.isTTY) process.stderr.write('\n')
    note(`${STOPPING[unit]} Press Ctrl-C again to stop now; only whole ${unit} are kept.`)
    controller.abort()
  }
  for (const name of signals) process.on(name, stop)
  try {
    return await work(controller.signal)
  } finally {
    for (const name of signals) process.off(name, stop)
  }
}

/** For work that writes files. They are removed as the process exits, which a signal's own effect would skip. */
export async function untilInterrupted<Result>(work: () => Promise<Result>): Promise<Result> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP']
  const stop = (): void => {
    note('Stopped. No file was left half written.')
    process.exit(INTERRUPTED)
  }
  for (const name of signals) process.on(name, stop)
  try {
    return await work()
  } finally {
    for (const name of signals) process.off(name, stop)
  }
}
