// The figures of profit sharing on each path of the block. portfolio/profit-sharing/ has the same steps for one.
import { ROW, Row } from '../lanes'

export const BONUS_RESERVE: Row = memory.data(<i32>ROW, 16)
export const HIDDEN_RESERVES: Row = memory.data(<i32>ROW, 16)
export const INTEREST_RESERVE: Row = memory.data(<i32>ROW, 16)
export const REFERENCE: Row = memory.data(<i32>ROW, 16)
/** Not a number until a rate has been declared. */
export const LAST_DECLARED: Row = memory.data(<i32>ROW, 16)

// Step 4. The endowments add what they hold, and what that will have grown to; all cohorts add it times their term.
export const OTHERS_HELD: Row = memory.data(<i32>ROW, 16)
export const OTHERS_OWED: Row = memory.data(<i32>ROW, 16)
export const HELD_TERMS: Row = memory.data(<i32>ROW, 16)
export const MATURING_BONDS: Row = memory.data(<i32>ROW, 16)
export const ACCOUNTS: Row = memory.data(<i32>ROW, 16)
export const GUARANTEED_INTEREST: Row = memory.data(<i32>ROW, 16)
export const THEIRS: Row = memory.data(<i32>ROW, 16)
export const CUSHION: Row = memory.data(<i32>ROW, 16)
export const RELEASE: Row = memory.data(<i32>ROW, 16)

// Steps 5 and 6.
export const LONG_YIELD: Row = memory.data(<i32>ROW, 16)
export const INTEREST_NEEDED: Row = memory.data(<i32>ROW, 16)
export const INCOME: Row = memory.data(<i32>ROW, 16)
export const ALLOCATION: Row = memory.data(<i32>ROW, 16)
export const BONUSES: Row = memory.data(<i32>ROW, 16)

// Step 9.
export const CLIQUET_CLAIMS: Row = memory.data(<i32>ROW, 16)
export const STAYING: Row = memory.data(<i32>ROW, 16)
export const LEAVING: Row = memory.data(<i32>ROW, 16)
/** On 1 of a leaving part. */
export const EXIT_BONUS: Row = memory.data(<i32>ROW, 16)
export const ASSETS_BEFORE_BENEFITS: Row = memory.data(<i32>ROW, 16)
/** What this year adds to the bonus reserve, for `holdYears`. */
export const ADDITION: Row = memory.data(<i32>ROW, 16)
