import { type Cell, folded } from './grid.js'

export type DateOrder = 'day-first' | 'month-first'

/** A year has no month, and a month or a quarter no day. */
export interface Day {
  year: number
  month?: number
  day?: number
}

/** In English, German and French. Any beginning of three letters or more will do. */
const MONTHS = [
  'january januar jänner janvier',
  'february februar février',
  'march märz mrz mars',
  'april avril',
  'may mai',
  'june juni juin',
  'july juli juillet',
  'august août',
  'september septembre',
  'october oktober octobre',
  'november novembre',
  'december dezember décembre',
]

const TIME = /[t ]\d{1,2}:\d{2}[\d:.]*(?: ?[ap]m)?(?: ?(?:z|utc|[-+]\d{2}:?\d{2}))?$/
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4})$/

/** Named groups: y, m and d; q for a quarter; n for a month's name. */
const SPELLINGS = [
  /^(?<y>-?\d{1,4})(?:[.,]0+)?$/,
  /^(?<y>\d{4})[-/.](?<m>\d{1,2})[-/.](?<d>\d{1,2})$/,
  /^(?<y>\d{4})(?:[-/]|-?m)(?<m>\d{1,2})$/,
  /^(?<y>\d{4})\.(?<m>\d{2})$/,
  /^(?<y>\d{4})(?<m>\d{2})(?<d>\d{2})?$/,
  /^(?<m>\d{1,2})[-/.](?<y>(?:18|19|20|21)\d{2})$/,
  /^(?<y>\d{4})[- ]?q(?<q>[1-4])$/,
  /^q(?<q>[1-4])[-/ ]?(?<y>\d{4})$/,
  /^(?:(?<d>\d{1,2})\.?[- ]?)?(?<n>\p{L}{3,9})\.?[-, ]+(?<y>\d{4})$/u,
  /^(?<n>\p{L}{3,9})\.? (?<d>\d{1,2}),? (?<y>\d{4})$/u,
  /^(?<y>\d{4})[- ]?(?<n>\p{L}{3,9})(?:[- ](?<d>\d{1,2}))?$/u,
]

function valid(year: number, month?: number, day?: number): Day | undefined {
  if (month === undefined) return { year }
  if (month < 1 || month > 12) return undefined
  if (day === undefined) return { year, month }
  return day >= 1 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate() ? { year, month, day } : undefined
}

/** Days since the end of 1899, as a spreadsheet counts them. Five digits cover 1927 to 2173. */
function fromSerial(serial: number): Day {
  const date = new Date(Date.UTC(1899, 11, 30 + serial))
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() }
}

export function parseDay(cell: Cell, order: DateOrder): Day | undefined {
  // Where months are written 2020.01, a spreadsheet turns October into 2020.1.
  const text = folded(cell)
    .replace(TIME, '')
    .replace(/^\d{4}\.1$/, '$&0')
  if (/^[1-9]\d{4}(?:\.0+)?$/.test(text)) return fromSerial(Number(text))
  const [, first, , second, year] = YEAR_LAST.exec(text) ?? []
  if (year !== undefined) {
    const [day, month] = order === 'day-first' ? [first, second] : [second, first]
    return valid(Number(year), Number(month), Number(day))
  }
  for (const spelling of SPELLINGS) {
    const { y, m, d, q, n } = spelling.exec(text)?.groups ?? {}
    if (y === undefined) continue
    const month = n
      ? MONTHS.findIndex((names) => ` ${names}`.includes(` ${n}`)) + 1
      : q
        ? 3 * Number(q)
        : m
          ? Number(m)
          : undefined
    return valid(Number(y), month, d === undefined ? undefined : Number(d))
  }
  return undefined
}

export function isDay(cell: Cell): boolean {
  return (parseDay(cell, 'day-first') ?? parseDay(cell, 'month-first')) !== undefined
}

/** Whether two spellings can only be one and the same day or month. */
export function isSameDay(one: Cell, other: Cell): boolean {
  const readings = [one, other].flatMap((cell) => {
    const [byDay, byMonth] = [parseDay(cell, 'day-first'), parseDay(cell, 'month-first')]
    return [byDay ?? byMonth, /^\d+\.\d+\./.test(String(cell)) ? byDay : (byMonth ?? byDay)]
  })
  return readings[0]?.month !== undefined && new Set(readings.map((day) => JSON.stringify(day))).size === 1
}

/** The order that a column's dates show, or undefined if both are possible and could give different years' ends. */
export function findDateOrder(cells: Cell[]): DateOrder | undefined {
  const dates = cells.flatMap((cell) => {
    const [, first, mark, second, year] = YEAR_LAST.exec(folded(cell).replace(TIME, '')) ?? []
    return year === undefined ? [] : [{ first: Number(first), second: Number(second), mark, year }]
  })
  if (dates.some(({ first }) => first > 12)) return 'day-first'
  if (dates.some(({ second }) => second > 12)) return 'month-first'
  if (dates.every(({ first, mark }) => first === 1 || mark === '.')) return 'day-first'
  if (dates.every(({ second }) => second === 1)) return 'month-first'
  return new Set(dates.map(({ year }) => year)).size === dates.length ? 'day-first' : undefined
}
