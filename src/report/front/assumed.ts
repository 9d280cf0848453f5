// What a scenario assumes, in a few lines for a reader who will not open it.
import { formatCount, formatMoney, formatPercent, listOf, plural, yearSpan } from '../../common/format.js'
import { listCohorts } from '../../scenario/entries.js'
import type { Scenario } from '../../scenario/schema.js'
import { mergeSteps } from '../../scenario/steps.js'
import type { Front } from '../page/data.js'

/** With as many decimals as were given, up to `most`. */
export function percent(rate: number, most = 2): string {
  return formatPercent(rate, { decimals: most }).replace(/\.?0+%$/, '%')
}

function spanOf(years: readonly number[]): string {
  return yearSpan(Math.min(...years), Math.max(...years))
}

function book(scenario: Scenario): string {
  const cohorts = listCohorts(scenario)
  const old = cohorts.filter(({ joins }) => joins < scenario.start)
  const joining = cohorts.map(({ joins }) => joins).filter((joins) => joins >= scenario.start)
  const guarantees = cohorts.flatMap(({ entry }) => ('guarantee' in entry ? (entry.guarantee ?? []) : []))
  const fixed = guarantees.filter((guarantee) => typeof guarantee === 'number')
  const who = [
    old.length > 0 && `${plural(old.length, 'cohort')} in force in ${scenario.start}`,
    joining.length > 0 &&
      `${old.length > 0 ? formatCount(joining.length) : plural(joining.length, 'cohort')} joining in ${spanOf(joining)}`,
  ]
  const terms = [
    fixed.length > 0 &&
      [...new Set([Math.min(...fixed), Math.max(...fixed)])].map((each) => percent(each)).join(' to '),
    fixed.length < guarantees.length && 'solved at joining',
  ].filter(Boolean)
  return `${who.filter(Boolean).join(', and ')}.${terms.length > 0 ? ` Guarantees are ${terms.join(', or ')}.` : ''}`
}

function fund(scenario: Scenario, currency: string | undefined): string {
  const { stocks, bonds, equity, bonusReserve } = scenario.fund
  const shares = Object.entries({ stocks, bonds, cash: 1 - stocks - bonds }).filter(([, share]) => share > 1e-9)
  const steps = mergeSteps(scenario)
  const plan = Object.entries({
    'changes the mix': steps.filter((step) => step.stocks !== undefined || step.bonds !== undefined),
    'sets the equity paid in': steps.filter((step) => step.equity !== undefined),
    'changes the assumptions': steps.filter((step) => step.market || step.mortality),
    'changes the rules': steps.filter((step) => step.bonus || step.shareholders),
    'shocks the stocks': steps.filter((step) => step.shock),
  }).flatMap(([what, own]) => (own.length > 0 ? `${what} (${spanOf(own.map(({ year }) => year))})` : []))
  const reserve = bonusReserve > 0 ? ` and a bonus reserve of ${formatMoney(bonusReserve, currency)}` : ''
  const capital = equity === 0 ? 'no equity' : `equity of ${formatMoney(equity, currency)}`
  return `It opens with ${listOf(shares.map(([asset, share]) => `${percent(share, 1)} ${asset}`))}, and ${capital}${reserve}.${plan.length > 0 ? ` The plan ${listOf(plan)}.` : ''}`
}

function markets({ market: { rates, stocks } }: Scenario): string {
  const interest =
    rates.model === 'constant'
      ? `Interest stays at ${percent(rates.rate)}.`
      : rates.model === 'hull-white'
        ? `Interest starts from the given curve, with a volatility of ${percent(rates.volatility)} (Hull-White).`
        : `Interest starts at ${percent(rates.initial)} and tends to ${percent(rates.mean)} (${rates.model === 'cir' ? 'CIR' : 'Vasicek'}).`
  const reward =
    stocks.drift !== undefined
      ? `an expected return of ${percent(stocks.drift)}`
      : stocks.riskPrice
        ? `a risk premium of ${percent(stocks.riskPrice * stocks.volatility, 1)}`
        : 'no risk premium'
  return `${interest} Stocks have ${reward} and a volatility of ${percent(stocks.volatility)}.`
}

function rules({ bonus, shareholders, solvencyTest }: Scenario): string {
  const tested = { yearly: 'each year at market values', maturities: 'at maturities', books: 'each year on the books' }
  return [
    bonus &&
      (bonus.mutual
        ? 'All profit goes to the policyholders, through a bonus reserve.'
        : `Policyholders get ${percent(bonus.share)} of the income, through a bonus reserve.`),
    `Solvency is tested ${tested[solvencyTest]}, and`,
    shareholders?.deficit === 'inject' ? 'the shareholders cover any deficit.' : 'a deficit ends the fund.',
  ]
    .filter(Boolean)
    .join(' ')
}

/** `history` says where the years come from. */
export function assumedIn(scenario: Scenario, history: string, currency: string | undefined): Front['assumed'] {
  const lines = {
    Book: book(scenario),
    Fund: fund(scenario, currency),
    Markets: markets(scenario),
    Rules: rules(scenario),
  }
  return Object.entries({ ...lines, History: history }).map(([label, value]) => ({ label, value }))
}

/** Of a run whose last recorded year is `last`. */
export function historyOfRun({ history, start }: Scenario, last: number): string {
  const luck = 'It is no forecast: another seed gives another.'
  if (history === 'simulated') return `One random history, of ${yearSpan(start, last)}. ${luck}`
  if (history === 'average') return `Average years, ${yearSpan(start, last)}, with no ups and downs.`
  const observed = history.years.map(({ year }) => year).filter((year) => year >= start && year <= last)
  const seen = observed.length > 0 ? `The given figures for ${spanOf(observed)}.` : 'No year has given figures.'
  if (observed.length === last - start + 1) return seen
  return `${seen} The other years, up to ${last}, are ${history.otherwise === 'average' ? 'average ones.' : `one random history. ${luck}`}`
}
