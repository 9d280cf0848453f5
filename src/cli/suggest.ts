import { plainText } from '../common/format.js'
import { serverUrlIn } from '../common/passwords.js'
import type { DbOptions } from './options.js'
import { widthOf, windowWidth } from './window.js'

/** One word of a command line, quoted if the shell would otherwise read something into it. */
export function shellWord(word: string, platform: string = process.platform): string {
  if (/^[\p{L}\p{N}_+./:-][\p{L}\p{N}_+./:=@%-]*$/u.test(word)) return word
  if (platform === 'win32') return `"${word.replaceAll('"', '""')}"`
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`
}

/** A server's URL may carry a password before the host or as a parameter. A folder is left as it is. */
export function withoutPassword(db: string): string {
  return (serverUrlIn(db) ?? db)
    .replace(/(?<=:\/\/.*[?&])(?:ssl)?password=[^&]*&?/gis, '')
    .replace(/^([a-z][a-z0-9+.-]*:\/\/[^:/]*):.*@/is, '$1@')
    .replace(/(?<=:\/\/.*)[?&]$/s, '')
}

/** Started through npm or by its file, the command is probably not on the user's PATH. */
function commandName(): string {
  const direct = /main\.[jt]s$/.test(process.argv[1] ?? '') && process.platform !== 'win32'
  return direct || process.env.npm_command !== undefined ? 'npx cliquet' : 'cliquet'
}

/** A command that the user can paste. It carries `--db` if that was given, less any password. */
export function commandLine(words: readonly string[], { db }: DbOptions = {}): string {
  const all = db === undefined ? words : [...words, '--db', withoutPassword(db)]
  return plainText([commandName(), ...all.map((word) => shellWord(word))].join(' '))
}

/** What to try next: each command after a few words on what it is for. */
export function nextCommands(steps: readonly (readonly [purpose: string, line: string])[]): string {
  const width = Math.max(...steps.map(([purpose]) => purpose.length))
  const lines = steps.map(([purpose, line]) => {
    const beside = `  ${`${purpose}:`.padEnd(width + 1)}  ${line}`
    return widthOf(beside) <= windowWidth() ? beside : `  ${purpose}:\n${continued(line)}`
  })
  return ['Next:', ...lines].join('\n')
}

/** A long command over several lines, which a Unix shell joins again. */
function continued(line: string): string {
  const lines: string[] = []
  const room = process.platform === 'win32' ? Number.POSITIVE_INFINITY : windowWidth() - 8
  for (const word of line.match(/(?:"[^"]*"|'[^']*'|\\.|\S)+/g) ?? []) {
    const last = lines.at(-1)
    if (last !== undefined && widthOf(last) + widthOf(word) < room) lines[lines.length - 1] = `${last} ${word}`
    else lines.push(word)
  }
  return `    ${lines.join(' \\\n      ')}`
}
