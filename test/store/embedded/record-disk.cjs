// Preloaded into every thread of a process, it notes each change under CUT_FOLDER in the file CUT_RECORD.
const fs = require('node:fs')
const { syncBuiltinESMExports } = require('node:module')
const { relative, resolve } = require('node:path')
const { serialize } = require('node:v8')

const real = { ...fs }
const record = real.openSync(process.env.CUT_RECORD, 'a')
const opened = new Map()
let depth = 0

function note(...step) {
  const bytes = serialize(step)
  const length = Buffer.alloc(4)
  length.writeUInt32BE(bytes.length)
  real.writeSync(record, Buffer.concat([length, bytes]))
}
globalThis.noteStep = note

function nameOf(place) {
  if (typeof place === 'number') return opened.get(place)
  const name = typeof place === 'string' && relative(process.env.CUT_FOLDER, resolve(place))
  return name === false || name.startsWith('..') ? undefined : name
}

/** Calls that Node makes on behalf of another are not noted again. */
function watch(method, after) {
  fs[method] = (place, ...rest) => {
    const name = depth === 0 ? nameOf(place) : undefined
    depth++
    try {
      const result = real[method](place, ...rest)
      if (name !== undefined) after(name, rest, result, place)
      return result
    } finally {
      depth--
    }
  }
}

watch('openSync', (name, [flags], fd) => {
  opened.set(fd, name)
  const has = (letters, bit) => (typeof flags === 'string' ? letters.test(flags) : flags & bit)
  if (has(/[aw]/, fs.constants.O_CREAT)) note('create', name)
  if (has(/w/, fs.constants.O_TRUNC)) note('truncate', name, 0)
})
watch('closeSync', (_name, _rest, _result, fd) => opened.delete(fd))
watch('writeSync', (name, [bytes, offset, , position], count) => {
  note('write', name, position, Buffer.from(new Uint8Array(bytes.buffer, bytes.byteOffset + offset, count)))
})
watch('writeFileSync', (name, [content]) => {
  note('create', name)
  note('truncate', name, 0)
  if (content.length > 0) note('write', name, 0, Buffer.from(content))
})
for (const method of ['truncateSync', 'ftruncateSync']) watch(method, (name, [size]) => note('truncate', name, size))
for (const method of ['unlinkSync', 'rmdirSync', 'rmSync']) watch(method, (name) => note('remove', name))
watch('mkdirSync', (name) => note('mkdir', name))
watch('fsyncSync', (name) => note('sync', name))
watch('renameSync', (name, [target]) => {
  for (const [fd, old] of opened) if (old === name) opened.set(fd, nameOf(target))
  note('rename', name, nameOf(target))
})
fs.fsync = (fd, done) =>
  real.fsync(fd, (error) => {
    if (!error && opened.has(fd)) note('sync', opened.get(fd))
    done(error)
  })
syncBuiltinESMExports()
