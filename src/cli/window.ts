// The room that text has, and how it is broken to fit.

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/gu
const UNSPACED = /[\p{Mn}\p{Me}\p{Cf}]/gu
const NARROWEST = 40

/** The terminal cells that text takes. */
export function widthOf(text: string): number {
  if (/^[ -~±]*$/.test(text)) return text.length
  return [...text.replace(UNSPACED, '')].length + (text.match(WIDE)?.length ?? 0)
}

/** A pipe has no edge, so that nothing is left out of a file, unless COLUMNS gives it one. */
export function windowWidth(stream: { columns?: number } = process.stdout): number {
  const columns = stream.columns || Number(process.env.COLUMNS)
  return columns > 0 ? Math.max(NARROWEST, Math.floor(columns)) : Number.POSITIVE_INFINITY
}

let mayLeaveOut = false

/** Whether a table may leave out rows or columns: only on a terminal, and where `--all` would bring them back. */
export function isAbridged(): boolean {
  return mayLeaveOut && Number.isFinite(windowWidth())
}

/** `all` is undefined for a command that has no `--all`. */
export function withAll<Result>(all: boolean | undefined, write: () => Result): Result {
  mayLeaveOut = all === false
  try {
    return write()
  } finally {
    mayLeaveOut = false
  }
}

/** A word that is longer than a line, in pieces. */
function broken(word: string, width: number): string[] {
  if (widthOf(word) <= width) return [word]
  const pieces = ['']
  for (const part of word.split(/(?<=[-./])/).flatMap((each) => (widthOf(each) > width ? [...each] : each))) {
    if (widthOf(pieces.at(-1) + part) > width) pieces.push(part)
    else pieces[pieces.length - 1] += part
  }
  return pieces
}

/** Lines of at most `width`. A figure stays on one line with its standard error and its scale. */
export function wrapped(text: string, width: number, breakWords = false): string[] {
  const lines: string[] = []
  for (const word of text.split(/(?<!±) (?!±|(?<=\d )(?:m|bn|tn)\b)/)) {
    const last = lines.at(-1)
    if (last !== undefined && widthOf(last) + widthOf(word) < width) lines[lines.length - 1] = `${last} ${word}`
    else lines.push(...(breakWords ? broken(word, width) : [word]))
  }
  return lines
}
