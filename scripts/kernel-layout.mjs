// Writes the kernel's side of src/valuation/job/layout.ts: a class that reads each record, and the enums.
import { writeFileSync } from 'node:fs'

const READERS = {
  number: 'f64 = next()',
  int: 'i32 = nextInt()',
  flag: 'bool = nextFlag()',
  list: 'List = nextList()',
}

export function writeKernelLayout(file, { JOB, ENUMS, CONSTANTS }) {
  const declarations = new Map()
  const reader = (field) => {
    if (typeof field === 'string') return READERS[field]
    const { name, fields } = field.many ?? field.optional ?? field
    const lines = Object.entries(fields).map(([key, kind]) => `  readonly ${key}: ${reader(kind)}\n`)
    declarations.set(name, `export class ${name} {\n${lines.join('')}}`)
    if (field.optional) return `${name} | null = nextFlag() ? new ${name}() : null`
    if (!field.many) return `${name} = new ${name}()`
    const list = `StaticArray<${name}>`
    const loop = `for (let index = 0; index < items.length; index++) items[index] = new ${name}()`
    declarations.set(
      list,
      `function all${name}(): ${list} {\n  const items = new ${list}(nextInt())\n  ${loop}\n  return items\n}`,
    )
    return `${list} = all${name}()`
  }
  reader(JOB)
  const capitalised = (word) => word.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase())
  const parts = [
    "// Made by scripts/kernel-layout.mjs from ../job/layout.ts.\nimport { List, next, nextFlag, nextInt, nextList } from './job'",
    ...declarations.values(),
    ...Object.entries(ENUMS).map(
      ([name, words]) => `export enum ${name} { ${words.map(capitalised).join(', ')}, Count }`,
    ),
    ...Object.entries(CONSTANTS).map(([name, value]) => `export const ${name}: i32 = ${value}`),
  ]
  writeFileSync(file, `${parts.join('\n\n')}\n`)
}
