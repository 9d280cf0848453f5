// How layout.ts declares a group of numbers, and how one is written. scripts/kernel-layout.mjs makes its reader.

type Scalar = 'number' | 'int' | 'flag' | 'list'

/** A `list` and a `many` are written after their length, and an `optional` after a flag. */
export type Field = Scalar | Layout | { many: Layout } | { optional: Layout }

export interface Layout {
  /** The class that the kernel reads it into. */
  name: string
  fields: Record<string, Field>
}

type ValueOf<Kind> = Kind extends Layout
  ? Values<Kind>
  : Kind extends { many: infer Item extends Layout }
    ? readonly Values<Item>[]
    : Kind extends { optional: infer Item extends Layout }
      ? Values<Item> | undefined
      : Kind extends 'flag'
        ? boolean
        : Kind extends 'list'
          ? readonly number[]
          : number

export type Values<Of extends Layout> = { [Key in keyof Of['fields']]: ValueOf<Of['fields'][Key]> }

export function record<const Fields extends Layout['fields']>(
  name: string,
  fields: Fields,
): { name: string; fields: Fields } {
  return { name, fields }
}

function write(field: Field, value: unknown, into: number[]): void {
  if (field === 'list') {
    into.push((value as number[]).length)
    for (const item of value as number[]) into.push(item)
  } else if (typeof field === 'string') {
    into.push(Number(value))
  } else if ('many' in field) {
    into.push((value as unknown[]).length)
    for (const item of value as unknown[]) write(field.many, item, into)
  } else if ('optional' in field) {
    into.push(Number(value !== undefined))
    if (value !== undefined) write(field.optional, value, into)
  } else {
    for (const key in field.fields) write(field.fields[key] as Field, (value as Record<string, unknown>)[key], into)
  }
}

export function encode<Of extends Layout>(layout: Of, values: Values<Of>): Float64Array<ArrayBuffer> {
  const numbers: number[] = []
  write(layout, values, numbers)
  return new Float64Array(numbers)
}
