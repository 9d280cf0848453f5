import { at } from '../../common/numbers.js'
import { gridOf, isMarkup, openSource } from '../formats/source.js'
import { refuse } from '../grid.js'
import { aFew, type Reading } from '../reading.js'
import { type ByAge, deathRates } from './ages.js'
import { readPlainTable } from './plain-table.js'
import { readPublishedTable } from './published-table.js'
import { isSoaExport, parseSoaExport } from './soa-export.js'
import type { DeathRates, TableContent, TableOptions } from './types.js'

async function readContent(
  options: TableOptions,
  use: 'deaths' | 'trend',
): Promise<TableContent & { sha256: string; published: boolean }> {
  const source = await openSource(options.file)
  const { file, sha256 } = source
  if ('text' in source && isMarkup(source) && !/<html/i.test(source.text.slice(0, 1000))) {
    const { parseXtbml } = await import('./xtbml.js')
    return { ...readPublishedTable(parseXtbml(file, source.text), options, use), sha256, published: true }
  }
  const grid = await gridOf(source, options.sheet)
  const published = isSoaExport(grid)
  const content = published
    ? readPublishedTable(parseSoaExport(grid), options, use)
    : readPlainTable(grid, options, use)
  return { ...content, sha256, published }
}

const lastAge = ({ firstAge, rates }: { firstAge: number; rates: unknown[] }): number => firstAge + rates.length - 1

/** The ages that an actuary would look up, as far as the table has them. */
function spotValues(symbol: string, table: ByAge): string {
  const all = table.rates.map((rate, index) => ({ age: table.firstAge + index, rate }))
  const usual = all.filter(({ age }) => [table.firstAge, 40, 65, lastAge(table)].includes(age))
  const shown = usual.length > 2 ? usual : aFew(all)
  return shown.map(({ age, rate }) => `${symbol}(${age}) = ${Number(rate.toPrecision(7))}`).join(', ')
}

export async function readMortalityTable(options: TableOptions): Promise<Reading<DeathRates>> {
  const { ultimate: figures, select, sha256, format, details, warnings } = await readContent(options, 'deaths')
  if (options.selectAge && !select) refuse({ file: options.file, field: 'selectAge' }, 'has no select rates')
  const ultimate = deathRates(figures, warnings)
  const end = lastAge(ultimate)
  return {
    data: { ultimate, ...(select && { select }) },
    sha256,
    format,
    details: {
      ...details,
      ages: `${ultimate.firstAge} to ${end}`,
      select: select && `entry ages ${select.firstAge} to ${lastAge(select)}, for ${at(select.rates, 0).length} years`,
      closing:
        at(ultimate.rates, -1) < 1 ? `the last rate is below 1, so death is certain at age ${end + 1}` : undefined,
      values: spotValues('q', ultimate),
    },
    warnings,
  }
}

/** The yearly improvement F by age, in q·exp(−F·t). */
export async function readTrend(options: TableOptions): Promise<Reading<ByAge>> {
  const { ultimate: figures, published, sha256, format, details, warnings } = await readContent(options, 'trend')
  const rates = figures.flatMap(({ value, width, place }) => {
    // A published scale is a yearly reduction s, as in q·(1 − s)^t.
    const trend = published ? 0 - Math.log1p(-value) : value
    if (!(Math.abs(trend) < 1)) refuse(place, `a yearly improvement cannot be ${value}; check \`column\` and \`unit\``)
    return new Array<number>(width).fill(trend)
  })
  const data = { firstAge: at(figures, 0).age, rates }
  const conversion = published ? 'each yearly reduction s becomes F = −ln(1 − s)' : undefined
  return {
    data,
    sha256,
    format,
    details: { ...details, conversion, ages: `${data.firstAge} to ${lastAge(data)}`, values: spotValues('F', data) },
    warnings,
  }
}
