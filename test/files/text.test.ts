import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readTextFile } from '../../src/files/formats/text.js'
import { scratch } from './scratch.js'

const { folder, write } = scratch()
const read = (content, limit?) => readTextFile(join(folder, write(content).file), limit)
const TEXT = 'Männer – 5 €\nb\n'

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['Windows-1252', Buffer.from('M\xe4nner \x96 5 \x80\nb\n', 'latin1')],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
])('%s gives the same text', async (_, content) => {
  expect(await read(content)).toBe(TEXT)
})

test.each([
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'binary .xls'],
  [Buffer.from([1, 2, 0, 0, 3, 4, 5, 6]), 'binary data'],
  [Buffer.from('\uFEFFab', 'utf16le').subarray(0, 5), 'cut short'],
  [Buffer.concat([Buffer.from('ä\n'), Buffer.from([0xe4])]), 'in.csv:2: mixes UTF-8'],
])('what is not text is refused', async (content, cause) => {
  await expect(read(content)).rejects.toThrow(cause)
})

test('a missing file, a folder and a file past the limit each say so', async () => {
  await expect(readTextFile(join(folder, 'none.yaml'))).rejects.toThrow('none.yaml: no such file')
  await expect(readTextFile(folder)).rejects.toThrow('is a folder')
  await expect(read('x'.repeat(1001), 1000)).rejects.toThrow('larger than 0.001 MB')
  expect(await read('x'.repeat(1000), 1000)).toHaveLength(1000)
})
