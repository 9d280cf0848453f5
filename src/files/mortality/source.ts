import { at } from '../../common/numbers.js'
import { gridOf, isMarkup, openSource } from '../formats/source.js'
import { refuse } from '../grid.js'
import { hasFigures } from './age-column.js'
import { readPlainTable } from './plain-table.js'
import { readPublishedTable } from './published-table.js'
import { isSoaExport, parseSoaExport } from './soa-export.js'
import type { Period, TableOptions, TableSource, Use } from './types.js'

/** Opens a table of deaths or of improvements, in whichever format it is. */
export async function openTable(options: TableOptions, use: Use): Promise<TableSource & { sha256: string }> {
  const source = await openSource(options.file)
  const { file, sha256 } = source
  if ('text' in source && isMarkup(source) && !/<html/i.test(source.text.slice(0, 1000))) {
    const { parseXtbml } = await import('./xtbml.js')
    return { ...readPublishedTable(parseXtbml(file, source.text), options, use), sha256 }
  }
  const grid = await gridOf(source, options.sheet)
  const table = isSoaExport(grid)
    ? readPublishedTable(parseSoaExport(grid), options, use)
    : readPlainTable(grid, options, use)
  return { ...table, sha256 }
}

export const spanOfPeriods = (periods: Period[]): string => `from ${at(periods, 0).label} to ${at(periods, -1).label}`

/** The year that is asked for. The latest is a default only where the years are known to be periods. */
export function choosePeriod({ periods, place, by, isStacked }: TableSource, year: number | undefined): Period {
  const field = { ...place, field: 'year' }
  if (year !== undefined) {
    const period = periods.findLast(({ first, last }) => first <= year && year <= last)
    return period ?? refuse(field, `has no year ${year}; it runs ${spanOfPeriods(periods)}`)
  }
  if (periods.length === 1 || by === 'year' || isStacked) return periods.findLast(hasFigures) ?? at(periods, -1)
  const follow =
    '`by: year` if these are calendar years, or `by: birth` if years of birth, so that each cohort follows its own'
  return refuse(field, `give a \`year\` ${spanOfPeriods(periods)}; or give ${follow}`)
}

/** Every year from the first with figures to the last. */
export function everyYear({ periods, place }: TableSource): Period[] {
  const years = periods.slice(Math.max(0, periods.findIndex(hasFigures)), periods.findLastIndex(hasFigures) + 1 || 1)
  const gap = years.findIndex(({ first, last }, index) => first !== last || first !== at(years, 0).first + index)
  if (gap >= 0)
    refuse(
      place,
      `needs the rates of every single year, but ${at(years, gap).label} follows ${years[gap - 1]?.label ?? 'none'}`,
    )
  return years
}
