import { type Place, refuse } from '../grid.js'
import { excess } from '../limits.js'
import { shifted } from '../numbers.js'
import { attribute, elements, type XmlNode } from './xml.js'
import { DAMAGED } from './zip.js'

const BUILT_IN_PERCENT_FORMATS = ['9', '10']

/** The numbers of the cell styles that show a percentage. */
export function percentStyles(styles: XmlNode): Set<string> {
  const custom = elements(styles, 'styleSheet', 'numFmts', 'numFmt')
    // A quoted or escaped % is mere decoration: the cell holds 2.5, not 0.025.
    .filter((format) =>
      attribute(format, 'formatCode')
        .replace(/"[^"]*"|[\\_]./g, '')
        .includes('%'),
    )
    .map((format) => attribute(format, 'numFmtId'))
  const formats = new Set([...BUILT_IN_PERCENT_FORMATS, ...custom])
  const cellStyles = elements(styles, 'styleSheet', 'cellXfs', 'xf')
  return new Set(cellStyles.flatMap((style, index) => (formats.has(attribute(style, 'numFmtId')) ? [`${index}`] : [])))
}

const CELL = /<(\w{1,20}:|)c(\s[^<>]*[^/<>])>((?:[^<]+(?=<)|<(?!\/?\1c[\s>])){0,400})<\/\1c>/g
const POSITION = /[<:](?:c|row)\s(?:[^<>]{0,500}?\s)??r\s*=\s*["']([A-Z]*)([^"'<>]*)/g
const ADDRESS = /\sr=["']([A-Z]+)(\d+)["']/

function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0)
}

/** Formatting alone often runs to the sheet's last row, and the library would make a row for each. */
export function withoutEmptyCells(xml: string): string {
  return xml.replace(/<(?:\w{1,20}:)?c\s[^<>]*\/>/g, '').replace(/<(\w{1,20}:|)row\s[^<>]*(?:\/>|>\s*<\/\1row>)/g, '')
}

/** The library fills out the whole rectangle, so one stray cell far away would use up the memory. */
export function checkExtent(xml: string, place: Place): void {
  const size = { rows: 0, columns: 0, cells: 0 }
  const widths = new Set<string>()
  for (const [, letters = '', row = ''] of xml.matchAll(POSITION)) {
    if (!/^\d+$/.test(row)) refuse(place, DAMAGED)
    size.rows = Math.max(size.rows, Number(row))
    if (widths.size < widths.add(letters).size) size.columns = Math.max(size.columns, columnNumber(letters))
    size.cells = size.rows * size.columns
    const tooLarge = excess(size)
    if (tooLarge) refuse(place, `${tooLarge}: its cells reach ${letters || 'row '}${row}`)
  }
}

export const NO_VALUE = '(a formula with no saved value)'

/**
 * Rewrites as text the cells of which the library would lose something. It reads an error or an
 * uncalculated formula as a blank, and does not tell that a number is shown as a percentage.
 */
export function keepMeaning(xml: string, percentages: Set<string>): string {
  return xml.replace(CELL, (cell: string, prefix: string, attributes: string, inside: string) => {
    const type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? 'n'
    if (type !== 'n' && type !== 'e') return cell
    const value = /[<:]v>([^<]+)</.exec(inside)?.[1]
    const asText = (text: string): string =>
      `<${prefix}c${ADDRESS.exec(attributes)?.[0] ?? ''} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`
    if (value === undefined) return /[<:]f[\s>]/.test(inside) ? asText(NO_VALUE) : cell
    if (type === 'e') return asText(value)
    const isPercentage = percentages.has(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? '0') && Number.isFinite(Number(value))
    return isPercentage ? asText(`${shifted(Number(value), -2)}%`) : cell
  })
}
