import { attribute, content, elements, lineFinder, parseXml, type XmlNode } from '../formats/xml.js'
import { refuse } from '../grid.js'
import type { PublishedGrid, PublishedTable } from './types.js'

export function parseXtbml(file: string, text: string): PublishedTable {
  const [root] = elements(parseXml(file, text), 'XTbML')
  if (root === undefined) refuse({ file }, 'is XML, but not an XTbML table')
  const lineOf = lineFinder(text)
  const cell = (node: XmlNode): PublishedGrid['rows'][number]['cells'][number] => ({
    label: attribute(node, 't'),
    value: content(node),
    place: { file, line: lineOf(node) },
  })
  const rowsOf = (axis: XmlNode): PublishedGrid['rows'] => {
    if (elements(axis, 'Axis', 'Axis').length > 0) refuse({ file, line: lineOf(axis) }, 'has more than two axes')
    const cells = [...elements(axis, 'Axis', 'Y'), ...elements(axis, 'Y')].map(cell)
    const label = attribute(axis, 't')
    if (label !== '') return [{ label, place: { file, line: lineOf(axis) }, cells }]
    return cells.map((only) => ({ label: only.label, place: only.place, cells: [only] }))
  }
  return {
    place: { file },
    format: 'XTbML',
    name: content(root, 'ContentClassification', 'TableName'),
    contentType: content(root, 'ContentClassification', 'ContentType'),
    grids: elements(root, 'Table').map((table) => ({
      description: content(table, 'MetaData', 'TableDescription'),
      scaling: content(table, 'MetaData', 'ScalingFactor'),
      axes: elements(table, 'MetaData', 'AxisDef').map((axis) => content(axis, 'AxisName') || attribute(axis, 'id')),
      rows: elements(table, 'Values', 'Axis').flatMap(rowsOf),
    })),
  }
}
