// Compiles the valuation kernel from AssemblyScript to WebAssembly.
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import asc from 'assemblyscript/asc'
import binaryen from 'assemblyscript/binaryen'
import { sobolDirections } from './sobol.mjs'

// AssemblyScript has no operators on vectors, but looks for overloads on their wrapper class.
// With these the kernel reads `a * b + c` instead of `f64x2.add(f64x2.mul(a, b), c)`.
const OPERATORS = { '+': 'f64x2.add', '-': 'f64x2.sub', '*': 'f64x2.mul', '/': 'f64x2.div' }
const overloads = Object.entries(OPERATORS).map(
  ([sign, builtin], index) =>
    `@inline @operator("${sign}") static op${index}(a: v128, b: v128): v128 { return ${builtin}(a, b) }`,
)
asc.libraryFiles.vector = `@final @unmanaged export abstract class V128 { ${overloads.join('\n')} }`

const ACCESSES = {
  get: (offset) => `(row: usize, p: usize): v128 { return v128.load(row + p, ${offset}) }`,
  set: (offset) => `(row: usize, p: usize, value: v128): void { v128.store(row + p, value, ${offset}) }`,
  add: (offset) =>
    `(row: usize, p: usize, value: v128): void { v128.store(row + p, v128.load(row + p, ${offset}) + value, ${offset}) }`,
}

// In `get(CONSTANT, p)` and `get(rows + CONSTANT, p)`, the constant can be the instruction's own offset, which saves
// an addition. No optimiser does that for us, since the sum might wrap. So each such access gets a function to itself.
function foldOffsets(source) {
  const made = new Map()
  const folded = source.replace(
    /(?<![.\w])(get|set|add)\((?:(\w+) \+ )?([A-Z_]+), /g,
    (_, access, row = '0', offset) => {
      made.set(`${access}At${offset}`, ACCESSES[access](offset))
      return `${access}At${offset}(${row}, `
    },
  )
  return folded + [...made].map(([name, rest]) => `function ${name}${rest}\n`).join('')
}

// A call spills every vector register, so small helpers are always inlined. Doing it here keeps
// `@inline` decorators, which are not TypeScript, out of the source.
class InlineHelpers {
  afterCompile(module) {
    binaryen.setAlwaysInlineMaxSize(220)
    // Large functions stay apart, because V8 optimises them sooner than one huge one.
    binaryen.setOneCallerInlineMaxSize(0)
    binaryen.setFlexibleInlineMaxSize(0)
    module.runPasses(['remove-unused-names', 'vacuum', 'inlining-optimizing'])
  }
}

// Worked out here, so that no thread spends its start on them.
class AddSobolDirections {
  afterCompile(module) {
    module.addCustomSection('sobol', new Uint8Array(sobolDirections().buffer))
  }
}

export async function buildKernel(outFile) {
  const flags = [
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--use',
    'abort=',
    '--optimizeLevel',
    '3',
    // Vectors never leave the kernel, and this warning would bury any error.
    '--disableWarning',
    '112',
    '--noAssert',
    '--uncheckedBehavior',
    'always',
  ]
  const { error, stderr } = await asc.main(['src/valuation/kernel/index.ts', '--outFile', outFile, ...flags], {
    readFile: (name, folder) => readFile(resolve(folder, name), 'utf8').then(foldOffsets, () => null),
    transforms: [InlineHelpers, AddSobolDirections],
  })
  if (error) throw new Error(`The kernel did not compile:\n${stderr}`)
}
