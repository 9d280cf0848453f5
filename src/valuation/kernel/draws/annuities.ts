// An endowment's annuity values. Their cost grows with the square of its term, and they depend on the deaths and on
// no open term, so a mortal cohort's are worked out with its draws and kept with them.
import { add, all, fill, get, PAIR, ROW, Row } from '../lanes'
import { AnnuityTerms } from '../layout'
import { exponentiate } from '../math'

const SURVIVAL: Row = memory.data(<i32>ROW, 16)

/** What the pricing belief at a date expects of one cohort. As it stands, nobody dies. */
export class Survival {
  hazard(_year: i32): f64 {
    return 0
  }

  /** The factor Δ if it is the same on every path, and otherwise −1. */
  levelFactor(): f64 {
    return 1
  }

  /** Where it is not, writes ln of the survival over a base hazard. */
  writeLog(_date: i32, _hazard: f64, _into: Row): void {}
}

/**
 * Writes two rows: the values at `date` of 1 on each benefit date, and on each premium date, from then on. On the
 * first date, the benefit due then has been paid.
 */
export function valueAnnuities(terms: AnnuityTerms, survival: Survival, date: i32, into: Row): void {
  const firstBenefit = max(terms.first + 1, terms.firstBenefit)
  const factor = survival.levelFactor()
  let benefits: f64 = date >= firstBenefit ? 1 : 0
  let premiums: f64 = date < terms.premiumsUntil ? 1 : 0
  let hazard: f64 = 0
  let discount: f64 = 1
  fill(into, benefits)
  fill(into + ROW, premiums)
  for (let later = date + 1; later <= terms.ends; later++) {
    hazard += survival.hazard(later - 1)
    discount /= 1 + terms.interest
    const ofBenefit = later >= firstBenefit ? discount : 0
    const ofPremium = later < terms.premiumsUntil ? discount : 0
    if (!isFinite(hazard) || ofBenefit + ofPremium === 0) continue
    if (factor >= 0) {
      const surviving = Math.exp(-factor * hazard)
      benefits += ofBenefit * surviving
      premiums += ofPremium * surviving
      continue
    }
    survival.writeLog(date, hazard, SURVIVAL)
    exponentiate(SURVIVAL, 1)
    for (let p: usize = 0; ofBenefit > 0 && p < ROW; p += PAIR) add(into, p, all(ofBenefit) * get(SURVIVAL, p))
    for (let p: usize = 0; ofPremium > 0 && p < ROW; p += PAIR) add(into + ROW, p, all(ofPremium) * get(SURVIVAL, p))
  }
  if (factor < 0) return
  fill(into, benefits)
  fill(into + ROW, premiums)
}
