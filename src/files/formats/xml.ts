import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { refuse } from '../grid.js'
import { FILE_LIMITS, megabytes } from '../limits.js'

/** An element. Its children are lists by tag name, its attributes are under `@name`, and its text under `#text`. */
export type XmlNode = { readonly [key: string | symbol]: unknown }

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  removeNSPrefix: true,
  parseTagValue: false,
  alwaysCreateTextNode: true,
  htmlEntities: true,
  captureMetaData: true,
  isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
})

export function parseXml(file: string, text: string): XmlNode {
  if (text.length > FILE_LIMITS.xmlBytes) {
    refuse({ file }, `holds more than ${megabytes(FILE_LIMITS.xmlBytes)} of XML, which is the limit`)
  }
  if (text.includes('<!ENTITY')) refuse({ file }, 'declares XML entities, which are never expanded; remove them')
  // The parser alone accepts a file that stops half way.
  const verdict = XMLValidator.validate(text.trimStart())
  if (verdict !== true) {
    const root = /<([A-Za-z][\w:]{0,40})/.exec(text)?.[1]
    const cutShort = root !== undefined && !text.includes(`</${root}>`)
    const line = cutShort ? text.trimEnd().split('\n').length : verdict.err.line
    refuse({ file, line }, cutShort ? `the XML is cut short: it ends before </${root}>` : 'is not well-formed XML')
  }
  try {
    return parser.parse(text) as XmlNode
  } catch {
    return refuse({ file }, 'is not well-formed XML, or is nested too deeply')
  }
}

/** The elements at the end of a path of tag names. */
export function elements(node: XmlNode | undefined, ...path: string[]): XmlNode[] {
  return path.reduce<XmlNode[]>(
    (nodes, name) => nodes.flatMap((parent) => (parent[name] as XmlNode[] | undefined) ?? []),
    node ? [node] : [],
  )
}

export function attribute(node: XmlNode | undefined, name: string): string {
  return String(node?.[`@${name}`] ?? '').trim()
}

export function content(node: XmlNode | undefined, ...path: string[]): string {
  return String(elements(node, ...path)[0]?.['#text'] ?? '').trim()
}

/** Finds the line on which an element of `text` begins. */
export function lineFinder(text: string): (node: XmlNode) => number {
  const breaks = Array.from(text.matchAll(/\n/g), ({ index }) => index)
  return (node) => {
    const { startIndex = 0 } = (node[XMLParser.getMetaDataSymbol() as symbol] ?? {}) as { startIndex?: number }
    let [low, high] = [0, breaks.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((breaks[middle] ?? 0) < startIndex) low = middle + 1
      else high = middle
    }
    return low + 1
  }
}
