// The fund on each path of the block. A path that has defaulted goes on as if the shareholders had topped
// it up, which gives the default-free values; SOLVENT keeps it out of every other figure.
import { ROW, Row } from './lanes'

export const ASSETS: Row = memory.data(<i32>ROW, 16)
export const CLAIMS: Row = memory.data(<i32>ROW, 16)
export const DISCOUNT: Row = memory.data(<i32>ROW, 16)

/** 1 until the path defaults, then 0. */
export const SOLVENT: Row = memory.data(<i32>ROW, 16)

/** DISCOUNT × SOLVENT: today's value of 1 that is really paid now. */
export const WEIGHT: Row = memory.data(<i32>ROW, 16)

/** The fund's return for the year, G − 1. */
export const RETURN: Row = memory.data(<i32>ROW, 16)

/** The rate that a cliquet participates in. */
export const SHARED: Row = memory.data(<i32>ROW, 16)

/** Today's value of the year's return above cash on 1 of exposure. Its mean is zero under Q. */
export const TRADING: Row = memory.data(<i32>ROW, 16)

/** The assets that earned this year's return. */
export const INVESTED: Row = memory.data(<i32>ROW, 16)

/** Today's value of what the shareholders have had to pay in. */
export const INJECTIONS: Row = memory.data(<i32>ROW, 16)

/** The tariffs' claims that are paid in full this year, on death or at the end; and all they pay before any bonus. */
export const LEAVING_IN_FULL: Row = memory.data(<i32>ROW, 16)
export const DUE: Row = memory.data(<i32>ROW, 16)

/** What 1 of claim is paid in full, with the exit bonus. */
export const PAID_ON_LEAVING: Row = memory.data(<i32>ROW, 16)
