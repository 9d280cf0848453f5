import type { Review } from '../review.js'
import { adjustmentFault } from './keys.js'

export function checkSolvency({ draft: { solvency }, start, stored, sound, refuse }: Review): void {
  if (solvency === undefined || !sound(['solvency'])) return
  // A recorded run may have reached the later rules by now. Its year is checked when the figures are made.
  const fault = adjustmentFault(stored ? Number.POSITIVE_INFINITY : start, solvency)
  if (fault) refuse(['solvency', 'symmetricAdjustment'], fault)
}
