import { type ChildProcess, spawn } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, vi } from 'vitest'
import { runCommand } from '../../src/cli/program.js'
import { PACKAGE_ROOT } from '../../src/common/package.js'
import { NODE_FLAGS } from './engine.js'

/** The built command: `npm test` builds first. */
export const COMMAND = join(PACKAGE_ROOT, 'dist/src/cli/main.js')

export interface Finished {
  status: number | null
  stdout: string
  stderr: string
}

export interface Surroundings {
  cwd?: string
  env?: Record<string, string>
  input?: string
}

/** Starts the command, for a test that signals it or closes its pipes. */
export function startCliquet(args: string[], { cwd, env, input }: Surroundings = {}) {
  const { CLIQUET_DB: _, ...inherited } = process.env
  const child: ChildProcess = spawn(process.execPath, [...NODE_FLAGS, COMMAND, ...args], {
    cwd,
    env: { ...inherited, ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  child.stdin?.end(input)
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }))
  })
  return { child, finished }
}

export function cliquet(args: string[], surroundings: Surroundings = {}): Promise<Finished> {
  return startCliquet(args, surroundings).finished
}

/**
 * The command in this process, which spares the start of Node and of the database: it shares an embedded store that
 * the test has open. One at a time, and with no standard input.
 */
export async function typed(args: string[], { cwd, env }: Omit<Surroundings, 'input'> = {}): Promise<Finished> {
  const before = { cwd: process.cwd(), env: { ...process.env }, argv: process.argv }
  const output = { stdout: '', stderr: '' }
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      output[name] += text
      return true
    }),
  )
  try {
    delete process.env.CLIQUET_DB
    Object.assign(process.env, env)
    process.argv = [process.execPath, COMMAND, ...args]
    process.chdir(cwd ?? before.cwd)
    await runCommand(args)
    return { status: Number(process.exitCode ?? 0), ...output }
  } finally {
    process.exitCode = undefined
    process.argv = before.argv
    process.chdir(before.cwd)
    for (const name of Object.keys(env ?? {})) delete process.env[name]
    Object.assign(process.env, before.env)
    for (const spy of spies) spy.mockRestore()
  }
}

function parsed(args: string[], { status, stdout, stderr }: Finished) {
  if (status !== 0) throw new Error(`cliquet ${args.join(' ')} exited ${status}: ${stderr}`)
  return JSON.parse(stdout)
}

/** The parsed `--json` output of a command that must succeed. */
export async function cliquetJson(args: string[], surroundings: Surroundings = {}) {
  return parsed(args, await cliquet([...args, '--json'], surroundings))
}

/** The same, in this process. */
export async function typedJson(args: string[], surroundings: Omit<Surroundings, 'input'> = {}) {
  return parsed(args, await typed([...args, '--json'], surroundings))
}

/** An empty folder, removed after the file's tests. Call it at the top of a test file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cliquet test '))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}
