// What `Breaks` must notice and what it must allow. It is compiled with the released declarations.
import { type Breaks, none } from './breaks.js'

function finds<Found>(_: Found) {}
type Read<Old, New> = Breaks<Old, New, 'x', 'read'>
type Given<Old, New> = Breaks<Old, New, 'x', 'given'>
type Paid = { type: 'Paid'; data: { amount: number } }

none<Read<{ a: number }, { a: number; b: string }>>(true)
none<Read<{ cause: 'market' }, { cause: 'market' | 'tax' }>>(true)
none<Read<Paid[], (Paid | { type: 'Taxed'; data: { tax: number } })[]>>(true)
none<Given<{ a?: number }, { a?: number | string; b?: string }>>(true)
none<Read<(a: string) => number, (a: string, b?: number) => number>>(true)

finds<Read<{ a?: number; b: number }, { b: number }>>('x.a is gone')
finds<Read<{ a: number }, { a: number | null }>>('x.a may now be null')
finds<Read<{ a: number }, { a?: number }>>('x.a may now be undefined')
finds<Read<{ a: number }[], { a: string }[]>>('x[].a can no longer be number')
finds<Read<'market' | 'opening', 'market'>>('x can no longer be opening')
finds<Read<Paid, { type: 'Taxed'; data: { amount: number } }>>('x can no longer be Paid')
finds<Read<Paid, { type: 'Paid'; data: { sum: number } }>>('x.data.amount is gone')
finds<Read<number[], readonly number[]>>('x differs in being readonly')
finds<Read<() => Promise<{ a: number }>, () => Promise<{ b: number }>>>('x().a is gone')
finds<Read<(a: string) => number, (a: string, b: number) => number>>('x takes other arguments')
finds<Given<{ a?: number }, { a: number }>>('x.a can no longer be undefined')
finds<Given<{ a?: number }, { a?: number; b: number }>>('x.b is now required')
finds<Given<(step: { a: number }) => void, (step: { b: number }) => void>>('x(0).a is gone')
