import { InputError } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import { folded, type Grid, listed, quoted, refuse } from '../grid.js'
import { isNumeric } from '../numbers.js'
import type { FileOptions } from '../reading.js'
import { parseDelimited } from './delimited.js'
import { unpackEurostat } from './eurostat.js'
import { decodeText, readBytes, startsWithBytes } from './text.js'
import type { Sheet } from './workbook.js'

export type Source = { file: string; sha256: string } & ({ sheets: Sheet[] } | { text: string; encoding: string })

/** Opens a file by its content, whatever its extension says. */
export async function openSource(file: string): Promise<Source> {
  const bytes = await readBytes(file).catch((error: InputError) => {
    throw new InputError(error.problems.map((problem) => ({ ...problem, field: 'file' })))
  })
  const identity = { file, sha256: sha256(bytes) }
  if (!startsWithBytes(bytes, '504b0304')) return { ...identity, ...decodeText(file, bytes) }
  const { openWorkbook } = await import('./workbook.js')
  return { ...identity, sheets: await openWorkbook(file, bytes) }
}

export function isMarkup(source: Source): boolean {
  return 'text' in source && /^\s*<[?!a-z]/i.test(source.text)
}

async function chooseSheet(file: string, sheets: Sheet[], wanted: FileOptions['sheet']): Promise<Sheet> {
  const place = { file, field: 'sheet' }
  const names = (among: Sheet[]): string => listed(among.map(({ name }) => quoted(name)))
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => folded(name) === folded(wanted))
    const sheet = named ?? (typeof wanted === 'number' ? sheets[wanted - 1] : undefined)
    return sheet ?? refuse(place, `has no sheet ${quoted(wanted)}; its sheets are ${names(sheets)}`)
  }
  const visible = sheets.filter(({ hidden }) => !hidden)
  const withFigures: Sheet[] = []
  for (const sheet of visible) {
    if ((await sheet.read()).rows.some(({ cells }) => cells.some(isNumeric))) withFigures.push(sheet)
  }
  if (withFigures.length > 1) refuse(place, `several sheets could be meant; give \`sheet\`: ${names(withFigures)}`)
  return withFigures[0] ?? visible[0] ?? refuse({ file }, 'has no visible sheet')
}

/** The cells of a text file, or of the sheet that is meant. */
export async function gridOf(source: Source, sheet: FileOptions['sheet']): Promise<Grid> {
  const { file } = source
  if (isMarkup(source)) refuse({ file }, 'is XML or a web page, not a table; save the figures as CSV or .xlsx')
  if ('text' in source && sheet !== undefined) refuse({ file, field: 'sheet' }, 'is a text file, so it has no sheets')
  const grid =
    'text' in source
      ? parseDelimited(file, source.text, source.encoding)
      : await (await chooseSheet(file, source.sheets, sheet)).read()
  return grid.rows.length > 0
    ? unpackEurostat(grid)
    : refuse({ file, ...(grid.sheet && { sheet: grid.sheet }) }, 'is empty')
}
