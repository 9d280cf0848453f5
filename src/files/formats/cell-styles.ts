import { attribute, elements, type XmlNode } from './xml.js'

/** What a number format says of the number under it. */
export type Shown = 'percent' | 'date'

const BUILT_IN: [first: number, last: number, Shown][] = [
  [9, 10, 'percent'],
  [14, 17, 'date'],
  [22, 22, 'date'],
  [27, 31, 'date'],
  [36, 36, 'date'],
  [50, 58, 'date'],
]

function shownBy(code: string): Shown | undefined {
  // What is quoted, escaped or in brackets is mere decoration: under 0.0"%" the cell holds 2.5, not 0.025.
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '')
  if (bare.includes('%')) return 'percent'
  return /yy|mmm|(?<![a-z])d{1,4}(?![a-z])/i.test(bare) ? 'date' : undefined
}

/** By the number of each cell style. */
export function cellStyles(styles: XmlNode): (Shown | undefined)[] {
  const formats = elements(styles, 'styleSheet', 'numFmts', 'numFmt')
  const codes = new Map(formats.map((format) => [attribute(format, 'numFmtId'), attribute(format, 'formatCode')]))
  return elements(styles, 'styleSheet', 'cellXfs', 'xf').map((style) => {
    const id = attribute(style, 'numFmtId')
    const code = codes.get(id)
    if (code !== undefined) return shownBy(code)
    return BUILT_IN.find(([first, last]) => first <= Number(id) && Number(id) <= last)?.[2]
  })
}
