import pg from 'pg'

/** NaN and the infinities stay text. */
function numberOrText(text: string): number | string {
  const value = Number(text)
  return Number.isFinite(value) ? value : text
}

/** For the exact types. Past 2^53 a double would lose their whole digits, and near 0 all of them. */
function exactOrText(text: string): number | string {
  const value = Number(text)
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && (value !== 0 || !/[1-9]/.test(text)) ? value : text
}

const asText = (text: string): string => text

function listOf(parse: (text: string) => unknown): (text: string) => unknown {
  const each = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(each) : typeof item === 'string' ? parse(item) : item
  return (text) => each(pg.types.getTypeParser(1009 as number)(text))
}

/** By type id. pg would give int8 and numeric as text, and dates in the machine's time zone. */
const PARSERS = new Map<number, (text: string) => unknown>([
  ...[20, 1700].map((id) => [id, exactOrText] as const),
  ...[1016, 1231].map((id) => [id, listOf(exactOrText)] as const),
  ...[700, 701].map((id) => [id, numberOrText] as const),
  ...[1021, 1022].map((id) => [id, listOf(numberOrText)] as const),
  ...[17, 1082, 1114, 1186].map((id) => [id, asText] as const),
  ...[1001, 1115, 1182, 1185, 1187].map((id) => [id, listOf(asText)] as const),
  [1184, (text) => text.replace(' ', 'T').replace(/\+00$/, 'Z')],
])

export function parserOf(typeId: number): (text: string) => unknown {
  return PARSERS.get(typeId) ?? pg.types.getTypeParser(typeId)
}
