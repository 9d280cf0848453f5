// Long tables, which tell their series apart by a column such as sex or country.
import { at } from '../../common/numbers.js'
import { namedColumn } from '../columns.js'
import { isSameDay } from '../dates.js'
import { type Cell, cellAt, folded, listed, quoted, type Row, refuse, textOf } from '../grid.js'
import { isNumeric, smallNumber } from '../numbers.js'
import type { Where } from '../reading.js'
import { type Column, columnName, type KeyedTable, type Table } from '../table.js'

const DIMENSION =
  /^(?:sex[eo]?|gender|geschlecht|smok.*|country|iso|land|pays|geo|ref_area|region|currency|scenario|curve|unit|indic.*|series|freq|group|fund|portfolio|ticker|product|table)$/
const NO_DIMENSION = /^(?:obs_|conf_status|last update|comment|note|source)|flag/
/** Columns that say what the figures are, as a heading would in another layout. */
const DESCRIBING = /^(?:units?|unit.of.measure|einheit|indic.*|.*indicator|measure|variable|title|yld_curv)$/

/** A column's cells. If few are filled, each stands for the blanks below it, as a merged cell does. */
function valuesOf(rows: Row[], { index }: Column): string[] {
  const texts = rows.map((row) => textOf(cellAt(row, index)))
  if (texts[0] === '' || texts.filter(Boolean).length > texts.length / 2) return texts
  for (const [position, text] of texts.entries()) if (text === '') texts[position] = at(texts, position - 1)
  return texts
}

/** A code may come with its label, as in F:Females. */
function matches(text: string, wanted: Cell): boolean {
  const [value, name] = [folded(text), folded(wanted)]
  if (value === name || (typeof wanted === 'number' && smallNumber(text) === wanted)) return true
  return value.split(/: ?/, 2).includes(name) || isSameDay(text, wanted)
}

const few = (values: string[]): string => listed([...new Set(values)].filter(Boolean), 12)

/** The rows that `where` picks, and the columns that it names. */
export function pickRows(table: Table, where: Where = {}): { rows: Row[]; picked: Column[] } {
  let { rows } = table
  const picked = Object.entries(where).map(([name, wanted]) => {
    const field = `where.${name}`
    const column = namedColumn(table, /^\d{1,3}$/.test(name) ? Number(name) : name, field)
    const values = valuesOf(rows, column)
    const kept = new Set([...new Set(values)].filter((value) => [wanted].flat().some((one) => matches(value, one))))
    if (kept.size === 0) {
      refuse(
        { ...table.place(), field },
        `no row has ${quoted(String(wanted))} under "${columnName(column)}"; there are ${few(values)}`,
      )
    }
    rows = rows.filter((_, index) => kept.has(at(values, index)))
    return column
  })
  return { rows, picked }
}

export function describeWhere(where: Where = {}): string {
  return listed(Object.entries(where).map(([name, wanted]) => `${name} is ${[wanted].flat().join(' or ')}`))
}

/** What the columns that were picked by, and those such as `unit`, say of every figure. */
export function saidOfAll({ columns, rows }: Table, picked: Column[]): string[] {
  const describing = columns.filter((column) => picked.includes(column) || DESCRIBING.test(folded(column.heading)))
  return describing.flatMap((column) => {
    const values = new Set(valuesOf(rows, column).filter(Boolean))
    return values.size === 1 ? [...values] : []
  })
}

/** As YAML needs it inside braces. */
const typed = (text: string): string => (/^[\p{L}\d][\p{L}\d_. -]*$/u.test(text) ? text : JSON.stringify(text))

/**
 * Refuses a table in which series follow one another, and names the columns that tell them apart.
 * `settled` are the columns that `where` or the like has dealt with; `years`, if given, is part of the key.
 */
export function checkOneSeries(table: KeyedTable, settled: Column[], years?: Column): void {
  const { rows, key } = table
  let groups = rows.map((row) => `${cellAt(row, key.index)}\t${years ? cellAt(row, years.index) : ''}`)
  const repeats = (): number => groups.length - new Set(groups).size
  const isStacked = repeats() >= rows.length / 5
  const isNamed = ({ heading }: Column): boolean => DIMENSION.test(folded(heading))
  const isText = ({ index }: Column): boolean => !isNumeric(cellAt(rows[0], index))
  const candidates = table.columns
    .filter((column) => ![key, years, ...settled].includes(column) && !NO_DIMENSION.test(folded(column.heading)))
    .filter((column) => isStacked || isNamed(column))
    .sort((a, b) => Number(isNamed(b)) - Number(isNamed(a)) || Number(isText(b)) - Number(isText(a)))
  const found: [name: string, values: string[]][] = []
  for (const column of candidates.slice(0, 50)) {
    const [values, before] = [valuesOf(rows, column), repeats()]
    const kinds = new Set(values.filter(Boolean)).size
    if (kinds < 2 || (kinds > rows.length / 2 && !isText(column))) continue
    const finer = groups.map((group, index) => `${group}\t${values[index]}`)
    const splits = finer.length - new Set(finer).size < before
    if (!splits && !(isNamed(column) && (isText(column) || kinds === 2) && found.length === 0)) continue
    groups = finer
    found.push([column.heading || String(column.index + 1), values])
  }
  if (found.length === 0) return
  const example = found.map(([name, values]) => `${typed(name)}: ${typed(values.find(Boolean) ?? '')}`).join(', ')
  const choices = found.map(([name, values]) => `column "${name}" has ${few(values)}`).join('; ')
  refuse(
    { ...table.place(), field: 'where' },
    `holds several series; pick one, as in \`where: {${example}}\`: ${choices}`,
  )
}
