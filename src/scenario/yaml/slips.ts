// The mistakes in a YAML text, by their causes rather than in the parser's words.
import { type Document, isScalar, visit, type YAMLError } from 'yaml'

/** A mistake at an offset in the text. */
export interface Slip {
  offset: number
  message: string
}

const ODD_SPACES = '\\u00a0\\u2000-\\u200b\\u202f\\u205f\\u3000'
const ODD_SPACE =
  'a non-breaking space, as text pasted from a document or a web page may have; type a plain space there'
/** Where YAML needs a plain space: in the indentation, around a key, and after a dash or a key's colon. */
const MISPLACED_SPACE = new RegExp(`^-?[${ODD_SPACES}]|[${ODD_SPACES}]$|:[${ODD_SPACES}]`)
/** A value that was meant as a key with its value, or as a list or a group. */
const SWALLOWED_SYNTAX = new RegExp(`^\\w+:[${ODD_SPACES}]|^[${ODD_SPACES}]+[-{[]|^-[${ODD_SPACES}]`)
const SPACE_FOR_SYNTAX = new RegExp(`^[ -]*[${ODD_SPACES}]|[:,{[][${ODD_SPACES}]`)

function causeOf({ code, pos: [offset], message }: YAMLError, text: string): Slip {
  if (code === 'MULTIPLE_DOCS') {
    return { offset, message: 'a `---` begins a second document, but a scenario is one; remove this line' }
  }
  const [start, end] = [text.lastIndexOf('\n', offset - 1) + 1, text.indexOf('\n', offset)]
  const line = text.slice(start, Math.min(start + 1000, end < 0 ? text.length : end))
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return { offset, message: 'is indented with a tab, which YAML does not allow; use spaces' }
  }
  return { offset, message: SPACE_FOR_SYNTAX.test(line) ? `has ${ODD_SPACE}` : `not valid YAML: ${message}` }
}

/** The parser's own search for repeated keys takes quadratic time, so it is turned off and done here. */
export function slipsIn(document: Document, text: string): Slip[] {
  const spaces: Slip[] = []
  const repeats: Slip[] = []
  visit(document, {
    Map: (_, { items }) => {
      const seen = new Set<unknown>()
      for (const { key } of items) {
        if (!isScalar(key) || key.source === '<<' || seen.size < seen.add(key.value).size) continue
        repeats.push({ offset: key.range?.[0] ?? 0, message: 'not valid YAML: Map keys must be unique' })
      }
    },
    Scalar: (role, { type, source = '', range }) => {
      const isOdd =
        type === 'PLAIN' &&
        /\P{ASCII}/u.test(source) &&
        (role === 'key' ? MISPLACED_SPACE : SWALLOWED_SYNTAX).test(source)
      if (isOdd) spaces.push({ offset: range?.[0] ?? 0, message: `has ${ODD_SPACE}` })
    },
  })
  const errors = document.errors.slice(0, 100).map((error) => causeOf(error, text))
  // One wrong character upsets the lines around it, so only the causes are listed.
  const causes = [...errors.filter(({ message }) => !message.startsWith('not valid')), ...spaces]
  if (causes.length > 0) return causes
  const hidden = errors.length > 0 ? new RegExp(`^[ -]*(?:\\w+:)?[${ODD_SPACES}]`, 'm').exec(text) : null
  return hidden ? [{ offset: hidden.index, message: `has ${ODD_SPACE}` }] : [...errors, ...repeats]
}
