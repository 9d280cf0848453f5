import { type Document, isMap, isPair, isScalar, type Scalar, visit } from 'yaml'

const isRespelt = (node: unknown): node is Scalar =>
  isScalar(node) && ['number', 'boolean'].includes(typeof node.value) && node.source !== undefined

/**
 * Keeps names as they were typed: YAML would make 007 the number 7, and 2025.10 the number 2025.1.
 * `key` is that of the whole document, if it is one field's value. Returns whether a `name` changed.
 */
export function keepNamesAsTyped(document: Document, key?: string): boolean {
  let changed = false
  if (key === 'name' && isRespelt(document.contents)) document.contents.value = document.contents.source
  visit(document, {
    Pair: (_, { key: own, value }, path) => {
      if (!isRespelt(value) || (typeof value.value === 'number' && String(value.value) === value.source)) return
      const [name, outer] = [isScalar(own) ? own.value : undefined, path.at(-2)]
      const parent = isMap(path.at(-1)) && isPair(outer) && isScalar(outer.key) ? outer.key.value : undefined
      const isHeading =
        (name === 'sheet' || name === 'column' || parent === 'columns') && !Number.isInteger(value.value)
      const isName = name === 'name' && parent !== 'columns'
      changed ||= isName
      if (
        isName ||
        isHeading ||
        name === 'title' ||
        (name === 'group' && parent !== 'columns') ||
        name === 'file' ||
        parent === 'where'
      )
        value.value = value.source
    },
  })
  return changed
}
