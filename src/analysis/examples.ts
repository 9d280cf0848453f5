import { readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { InputError } from '../common/errors.js'
import { likelyMeant } from '../common/nearest.js'
import { PACKAGE_ROOT } from '../common/package.js'
import { refuseUrlAsOutput, writeFailure } from '../common/whole-files.js'

const FOLDER = join(PACKAGE_ROOT, 'examples')
const DEFAULT_EXAMPLE = 'portfolio'

export interface Example {
  name: string
  /** The comment on the example's first line. */
  description: string
}

export interface InitOptions {
  /** By default the example's name with `.yaml`, in the current folder. */
  output?: string | undefined
}

export interface InitResult extends Example {
  file: string
}

function textOf(name: string): Promise<string> {
  return readFile(join(FOLDER, `${name}.yaml`), 'utf8')
}

/** The examples that `init` can write, the default first. */
export async function examples(): Promise<Example[]> {
  const names = (await readdir(FOLDER)).flatMap((file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? []).sort()
  const ordered = [DEFAULT_EXAMPLE, ...names.filter((name) => name !== DEFAULT_EXAMPLE)]
  return Promise.all(
    ordered.map(async (name) => ({ name, description: /^# (.*)/.exec(await textOf(name))?.[1] ?? '' })),
  )
}

const REFUSALS: Record<string, string> = {
  EEXIST: 'already exists, and is never overwritten; choose another name with --output',
  EISDIR: 'is a folder; give the name of a file',
  ENOENT: 'cannot be written, because its folder does not exist',
  ENOTDIR: 'cannot be written, because its folder does not exist',
}

/** Writes a commented scenario to start from. It never overwrites a file. */
export async function init(name: string = DEFAULT_EXAMPLE, { output }: InitOptions = {}): Promise<InitResult> {
  const all = await examples()
  const example = all.find((each) => each.name === name)
  if (example === undefined) {
    const names = all.map((each) => each.name)
    const meant = likelyMeant(name.replace(/\.ya?ml$/, ''), names)
    const hint = meant === undefined ? '; to name the file, use --output.' : `; did you mean ${meant}?`
    throw new InputError(`there is no example "${name}"${hint} The examples are ${names.join(', ')}`)
  }
  const file = output ?? `${name}.yaml`
  const schema = pathToFileURL(join(PACKAGE_ROOT, 'dist', 'scenario.schema.json'))
  const text = `# yaml-language-server: $schema=${schema}\n${await textOf(name)}`
  refuseUrlAsOutput(file)
  await writeFile(file, text, { flag: 'wx' }).catch(async (error: NodeJS.ErrnoException) => {
    if (error.syscall === 'write') await rm(file, { force: true })
    const message = REFUSALS[error.code ?? '']
    throw message === undefined ? writeFailure(file, error) : new InputError({ file, message })
  })
  return { ...example, file }
}
