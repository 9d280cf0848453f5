/** How far an equation is from being met. */
export interface Residual {
  value: number
  /** The scale on which `value` is compared with other equations'. */
  unit: number
  /** Close enough to stop searching. */
  met: boolean
  /** As close as can be asked: on fixed paths, a default that flips makes an equation jump over its root. */
  tolerable: boolean
}

/** How the whole range is searched for a root that lies against the usual direction. */
export interface Search {
  marks: number[]
  /** Of several roots, the one nearest to this is taken. Without it, any root will do. */
  preferred?: number | undefined
  /** With no root, it stops at the bound that misses least, and not at the one that `direction` leads to. */
  eitherBound?: boolean | undefined
}

/** One unknown and the equation that it serves. A point gives a value to every unknown of a system. */
export interface Unknown {
  min: number
  max: number
  start: number
  /** A difference wide enough to see through the jumps. */
  probe: number
  /** The longest step that is trusted. */
  stride: number
  /** Whether the residual rises (1) or falls (−1) with the unknown, at least usually. */
  direction: 1 | -1
  /** Where to look for a change of sign if `direction` is only a guess: upwards first, and then downwards. */
  grid?: number[] | undefined
  /** Newton's method runs away on a flat or stepped equation, so its unknown is always bracketed. */
  bracketed?: boolean | undefined
  /** Where a trial is dear: the most steps towards a bracket, and the most within it. */
  mostSteps?: number | undefined
  search?: Search | undefined
  /** Whether it moves the other equations as much as its own, so that it cannot be judged with the others held. */
  coupled?: boolean | undefined
  residual: (point: Point) => Promise<Residual>
}

export type Point = readonly number[]

/** Whether the unknown stands at a bound and its equation asks it to go beyond. */
export function isStopped({ min, max, direction }: Unknown, value: number, residual: Residual): boolean {
  return direction * residual.value > 0 ? value <= min : value >= max
}
