import { equityOf } from '../common/balance-sheet.js'
import { causePhrase } from '../common/causes.js'
import {
  formatAmount,
  formatCount,
  formatEstimate,
  formatPercent,
  listOf,
  plainText,
  plural,
} from '../common/format.js'
import { sumBy } from '../common/numbers.js'
import { cohortPhrase } from '../common/parties.js'
import type { EventData, EventType, PortfolioEvent } from '../portfolio/events.js'
import type { Contract } from '../scenario/timeline.js'
import { capitalised, solvedName, solvedValue } from './names.js'
import { allocationWords, declarationWords, incomeWords, reserveWords, settlementWords } from './sharing-words.js'

/** Past this many, cohorts are counted instead of named. */
const NAMED = 3

function cohortsNamed(rows: readonly { cohort: string }[]): string {
  return rows.length > NAMED ? plural(rows.length, 'cohort') : listOf(rows.map(({ cohort }) => cohortPhrase(cohort)))
}

function joiner(contract: Contract): string {
  const terms = [
    plural(contract.lives, 'policy', 'policies'),
    plural(contract.term, 'year'),
    `premium ${formatAmount(contract.premium)}`,
    'guarantee' in contract && `guarantee ${formatPercent(contract.guarantee)}`,
    'participation' in contract && `participation ${formatPercent(contract.participation)}`,
    'benefit' in contract && `benefit ${formatAmount(contract.benefit)}`,
  ]
  return `${cohortPhrase(contract.name)} (${contract.product}: ${terms.filter(Boolean).join(', ')})`
}

function credited({ cohorts }: EventData<'InterestCredited'>): string {
  const rated = cohorts.flatMap(({ rate, ...row }) => (rate === null ? [] : [{ rate, ...row }]))
  const shares = 'Asset shares moved with the fund.'
  if (rated.length === 0) return shares
  const rates = rated.map(({ rate }) => rate)
  const span = [...new Set([formatPercent(Math.min(...rates)), formatPercent(Math.max(...rates))])].join(' to ')
  const bound = rated.filter(({ guaranteed }) => guaranteed)
  const whom = bound.length === rated.length && bound.length > 1 ? 'every one' : cohortsNamed(bound)
  const floor = bound.length === 0 ? 'no guarantee bound' : `the guarantee bound for ${whom}`
  return `Accounts were credited ${span}; ${floor}.${rated.length < cohorts.length ? ` ${shares}` : ''}`
}

function reserves({ cohorts }: EventData<'ReservesUpdated'>): string {
  const moves = cohorts.slice(0, NAMED).map((row) => {
    const figures = `${formatAmount(row.available)} available against ${formatAmount(row.required)} required`
    const [size, theirs] = [formatAmount(Math.abs(row.gap)), formatAmount(Math.abs(row.policyholderShare))]
    const gap =
      row.gap < 0 ? `of the surplus of ${size} the policyholders got` : `of the gap of ${size} the policyholders bore`
    return `The reserve of ${cohortPhrase(row.cohort)} had ${figures} per survivor${size === '0' ? '' : `; ${gap} ${theirs}`}.`
  })
  const more = cohorts.length - moves.length
  return [...moves, ...(more > 0 ? [`${plural(more, 'more reserve was', 'more reserves were')} updated.`] : [])].join(
    ' ',
  )
}

function benefits({ cohorts }: EventData<'BenefitsPaid'>): string {
  const [paid, ended] = [cohorts.filter(({ amount }) => amount !== 0), cohorts.filter((row) => row.ended)]
  const bonus = sumBy(cohorts, (row) => row.bonus)
  const total = `Benefits of ${formatAmount(sumBy(paid, ({ amount }) => amount))} were paid to ${cohortsNamed(paid)}`
  const payments =
    paid.length === 0 ? 'No benefit was due' : `${total}${bonus > 0 ? `, with bonuses of ${formatAmount(bonus)}` : ''}`
  return `${payments}.${ended.length > 0 ? ` ${capitalised(cohortsNamed(ended))} ended.` : ''}`
}

function transfers({ transfers: all }: EventData<'TransfersMeasured'>): string {
  const causes = [...new Set(all.flatMap(({ cause, amount }) => (amount === 0 ? [] : cause)))].map((cause) => {
    const moved = sumBy(all, (row) => (row.cause === cause ? Math.max(0, row.amount) : 0))
    return `${formatAmount(moved)} through ${causePhrase(cause)}`
  })
  return causes.length === 0
    ? 'Nothing moved between the parties.'
    : `Value moved between the parties: ${listOf(causes)}.`
}

function mix({ stocks, bonds }: { stocks: number; bonds: number }): string {
  const percent = (share: number): string => formatPercent(share, { decimals: 1 })
  return `${percent(stocks)} stocks, ${percent(bonds)} bonds and ${percent(1 - stocks - bonds)} cash`
}

const WORDS: { [Type in EventType]: (data: EventData<Type>) => string } = {
  PortfolioOpened: ({ assets, cohorts, shortRate }) => {
    const claims = formatAmount(sumBy(cohorts, ({ claim }) => claim))
    const book =
      cohorts.length === 0 ? 'no cohort in force' : `claims of ${claims} from ${plural(cohorts.length, 'cohort')}`
    return `The portfolio opened with assets of ${formatAmount(assets)} and ${book}, at a short rate of ${formatPercent(shortRate)}.`
  },
  ScenarioAmended: () => 'The scenario was amended from this year on.',
  EngineChanged: ({ from, to }) => `The run went on under version ${to} of the engine, after ${from}.`,
  AssumptionsChanged: ({ shortRate, mortality }) =>
    mortality
      ? `The assumptions changed: pricing took mortality to be ${formatPercent(mortality.beliefs.pricing.mean, { decimals: 1 })} ` +
        `of the table${mortality.tableYear === null ? '' : ` of ${mortality.tableYear}`}, and the short rate stood at ${formatPercent(shortRate)}.`
      : `The market assumptions changed; the short rate stood at ${formatPercent(shortRate)}.`,
  AssetsRevalued: ({ stocks, bonds, revaluation, amount }) =>
    `The assets were revalued by ${formatAmount(amount)}, or ${formatPercent(revaluation)} ` +
    `(bonds ${formatPercent(bonds)}${stocks === 0 ? '' : `, stocks ${formatPercent(stocks)}`}).`,
  RulesChanged: (rules) => {
    const keys = Object.entries(rules).flatMap(([block, given]) =>
      Object.keys(given ?? {}).map((key) => `${block}.${key}`),
    )
    return `The rules changed: ${listOf(keys) || 'no key was given'}.`
  },
  TermsSolved: ({ terms, converged }) => {
    const found = terms.map((term) => `${solvedName(term)} at ${solvedValue(term)}`)
    return `The solver ${converged ? 'set' : 'did not converge, and left'} the ${listOf(found, NAMED + 1)}.`
  },
  MixChanged: (data) => `The asset mix changed to ${mix(data)}.`,
  EquityPaidIn: ({ amount }) =>
    `The shareholders ${amount < 0 ? 'withdrew' : 'paid in'} ${formatAmount(Math.abs(amount))}.`,
  CohortOnboarded: ({ cohorts }) =>
    `${capitalised(
      listOf(
        cohorts.map(({ contract }) => joiner(contract)),
        NAMED,
      ),
    )} joined.`,
  OnboardingCompleted: ({ fair, findings, openTerms, ...data }) => {
    const done = `Onboarding ended with ${mix(data)}`
    if (!fair) return [`${done}, on terms that are not fair.`, ...findings].join(' ')
    return `${done}; ${openTerms === 0 ? 'no term was left open' : 'every open term met its target'}.`
  },
  SolvencyMeasured: ({ ratio, rules, ownFunds, scr }) =>
    `Under the ${rules} rules, own funds were ${formatAmount(ownFunds.value)} against an SCR of ${formatAmount(scr.value)}: ` +
    (ratio ? `an indicative solvency ratio of ${formatPercent(ratio.value, { decimals: 1 })}.` : 'there is no ratio.'),
  PortfolioValued: ({ paths, shareholders }) =>
    `The book was valued on ${plural(paths, 'path')}: the shareholders' NPV was ${formatEstimate(shareholders.npv)}.`,
  PremiumsPaid: ({ cohorts }) =>
    `Premiums of ${formatAmount(sumBy(cohorts, ({ amount }) => amount))} came in from ${cohortsNamed(cohorts)}.`,
  ExpensesPaid: ({ cohorts }) =>
    `Expenses of ${formatAmount(sumBy(cohorts, ({ amount }) => amount))} were paid for ${cohortsNamed(cohorts)}.`,
  OverdraftCovered: ({ amount }) => `The fund was overdrawn, so the shareholders paid in ${formatAmount(amount)}.`,
  ReturnsEarned: ({ market, fundReturn, stocks, bonds, cash, shortRate }) => {
    const parts = Object.entries({ stocks, bonds, cash }).filter(([, rate]) => rate !== null)
    const returns = parts.map(([asset, rate]) => `${asset} ${formatPercent(rate)}`).join(', ')
    return `The fund returned ${formatPercent(fundReturn)} (${returns}); the short rate ended at ${formatPercent(shortRate)}${market ? ', on a new curve' : ''}.`
  },
  IncomeBooked: incomeWords,
  ProfitAllocated: allocationWords,
  RateDeclared: declarationWords,
  InterestCredited: credited,
  DeathsObserved: ({ cohorts }) => {
    const [deaths, expected] = [sumBy(cohorts, (row) => row.deaths), sumBy(cohorts, (row) => row.expected)]
    const ratio = expected > 0 ? ` (${formatPercent(deaths / expected, { decimals: 0 })})` : ''
    return `${plural(deaths, 'death')} against ${formatCount(expected)} expected${ratio}, in ${cohortsNamed(cohorts)}.`
  },
  ExperienceUpdated: ({ beliefs: { pricing } }) => {
    const percent = (share: number): string => formatPercent(share, { decimals: 1 })
    const doubt = pricing.variance > 0 ? `, with a standard deviation of ${percent(Math.sqrt(pricing.variance))}` : ''
    return `Pricing now takes mortality to be ${percent(pricing.mean)} of the table${doubt}.`
  },
  ReservesUpdated: reserves,
  DeficitCovered: ({ amount, writtenOff }) =>
    `The solvency test failed, and the shareholders paid in the ${formatAmount(amount)} that was lacking.` +
    (writtenOff > 0 ? ` Hidden losses of ${formatAmount(writtenOff)} were written off.` : ''),
  InsurerDefaulted: ({ assets, claims }) =>
    `The insurer defaulted, with assets of ${formatAmount(assets)} against claims of ${formatAmount(claims)}: ` +
    `each cohort got ${formatPercent(assets / claims)} of its claim.`,
  BenefitsPaid: benefits,
  ReservesSettled: settlementWords,
  DividendPaid: ({ amount, toll }) =>
    `The shareholders got a dividend of ${formatAmount(amount)}${toll > 0 ? `, of which ${formatAmount(toll)} was their share of the bonuses` : ''}.`,
  TransfersMeasured: transfers,
  YearClosed: (sheet) =>
    sheet.defaulted
      ? 'The year closed with nothing left, and the history ended.'
      : `The year closed with ${listOf(
          [
            `assets of ${formatAmount(sheet.assets)}`,
            `claims of ${formatAmount(sheet.claims)}`,
            ...reserveWords(sheet),
            `equity of ${formatAmount(equityOf(sheet))}`,
          ],
          6,
        )}.`,
  PortfolioWoundUp: ({ surplus, estate }) =>
    `The portfolio was wound up${estate === undefined ? '' : `: the estate got ${formatAmount(estate)}`}, and the shareholders took the remaining ${formatAmount(surplus)}.`,
}

/** What an event says, in a plain sentence or a few. It is text, not markup: a page must escape it. */
export function describeEvent<Type extends EventType>(event: PortfolioEvent<Type>): string {
  return plainText(WORDS[event.type](event.data))
}
