/** A column's SQL type and its comment. */
export type Columns = Record<string, [type: string, comment: string]>

/** Names compare byte by byte, so that every database sorts them alike. */
export const NAME = 'text collate "C" not null'
export const WHOLE = 'integer not null'
export const FIGURE = 'double precision not null'
export const FIGURE_OR_NULL = 'double precision'

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`

export function comments(kind: 'table' | 'view', name: string, about: string, columns: Record<string, string>): string {
  const ofColumns = Object.entries(columns).map(([column, comment]) => columnComment(`${name}.${column}`, comment))
  return [`comment on ${kind} ${name} is ${literal(about)};`, ...ofColumns].join('\n')
}

/** The statements for a table with a comment on it and on each column. */
export function table(name: string, about: string, columns: Columns): string {
  const entries = Object.entries(columns)
  const definitions = entries.map(([column, [type]]) => `${column} ${type}`)
  const described = Object.fromEntries(entries.map(([column, [, comment]]) => [column, comment]))
  return `create table ${name} (${definitions.join(', ')});\n${comments('table', name, about, described)}`
}

/** A script that holds this line has every stored run projected anew, once all pending scripts have run. */
export const PROJECT_ANEW = '-- Every run is projected anew.'

export function columnComment(column: string, about: string): string {
  return `comment on column ${column} is ${literal(about)};`
}

function columnComments(name: string, columns: Columns): string[] {
  return Object.entries(columns).map(([column, [, about]]) => columnComment(`${name}.${column}`, about))
}

/** A new table that is derived from the events, old runs' too. It gets `run` as its first column. */
export function projectedTable(name: string, about: string, columns: Columns): string {
  const created = table(name, about, { run: [NAME, "The run's name."], ...columns })
  return [created, `create index on ${name} (run);`, PROJECT_ANEW].join('\n')
}

/** New last columns of a derived table, filled for old runs too. They allow null, which a damaged run is left with. */
export function addColumns(name: string, columns: Columns): string {
  const added = Object.entries(columns).map(([column, [type]]) => `add ${column} ${type.replace(' not null', '')}`)
  return [`alter table ${name} ${added.join(', ')};`, ...columnComments(name, columns), PROJECT_ANEW].join('\n')
}

/** A new view, or an old one with another query, whose old columns must come first. `columns` gives the comments. */
export function view(name: string, about: string, columns: Record<string, string>, query: string): string {
  const created = `create or replace view ${name} (${Object.keys(columns).join(', ')}) as ${query};`
  return `${created}\n${comments('view', name, about, columns)}`
}
