import { SHARED } from './fund'
import { item } from './job'
import { add, all, fill, get, larger, newRows, PAIR, ROW, Row, set, smaller } from './lanes'
import { ResponseTerms, TierTerms } from './layout'

/** The cliquets with one guarantee and participation. They are credited alike, and respond to that alike. */
export class Tier {
  /** Their accounts after step 4, and the same weighted by the years that the interest reserve covers. */
  readonly held: Row = newRows(2)
  readonly heldYears: Row = this.held + ROW
  readonly credited: Row = newRows(1)
  /** What the response adds to the surrender rate. */
  readonly extra: Row = newRows(1)

  constructor(readonly terms: TierTerms) {
    fill(this.extra, 0)
  }

  clear(): void {
    fill(this.held, 0)
    fill(this.heldYears, 0)
  }

  credit(): void {
    const guarantee = all(this.terms.guarantee)
    const participation = all(this.terms.participation)
    for (let p: usize = 0; p < ROW; p += PAIR) set(this.credited, p, larger(guarantee, participation * get(SHARED, p)))
  }

  /** Linear between the points, and level beyond them. */
  respond(response: ResponseTerms, yields: Row): void {
    fill(this.extra, item(response.extras, 0))
    for (let point = 1; point < response.points; point++) {
      const from = item(response.gaps, point - 1)
      const width = item(response.gaps, point) - from
      const slope = (item(response.extras, point) - item(response.extras, point - 1)) / width
      for (let p: usize = 0; slope !== 0 && p < ROW; p += PAIR) {
        const beyond = get(this.credited, p) - get(yields, p) - all(from)
        add(this.extra, p, all(slope) * smaller(larger(beyond, all(0)), all(width)))
      }
    }
  }
}
