import { plainText } from '../common/format.js'
import { serverUrlIn } from '../common/passwords.js'
import type { DbOptions } from './options.js'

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
  return ['Next:', ...steps.map(([purpose, line]) => `  ${`${purpose}:`.padEnd(width + 1)}  ${line}`)].join('\n')
}
