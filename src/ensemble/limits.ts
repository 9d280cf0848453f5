import { LIMITS } from '../common/limits.js'

export const MAX_HISTORIES = LIMITS.histories

/** How often a history is played before its error is final. */
export const TRIES = 3

/** A killed worker is rarely the history's fault, but a history that exhausts memory must not kill workers for ever. */
export const MOST_STARTS = 10
