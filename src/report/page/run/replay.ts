import { reservesUsed } from '../../../common/balance-sheet.js'
import { formatAmount, formatPercent } from '../../../common/format.js'
import { headingOf } from '../../../common/generations.js'
import { clamp, range, sumBy } from '../../../common/numbers.js'
import { cohortLabel } from '../../../common/parties.js'
import { choice, choose, onChoice } from '../address.js'
import { extent } from '../charts/axes.js'
import type { Palette } from '../charts/colours.js'
import { swatch } from '../charts/legend.js'
import type { Run, Year } from '../data.js'
import { button, type Child, el, fill, section, withAttributes } from '../dom.js'
import { sideBySide, subjectLabel } from '../figure.js'
import { placesFor, units } from '../money.js'
import { amounts, gains, rates, table, text } from '../table.js'
import { reserveAmounts, tested } from './balance.js'

function balanceSheet(run: Run, year: Year): HTMLElement {
  const { assets, claims, equity, premiums, benefits, equity_paid_in, defaulted } = tested(run, year)
  const decimals = placesFor([assets, claims, premiums, benefits, equity_paid_in])
  const list = (lines: Record<string, string>): HTMLElement =>
    el('dl.sheet', ...Object.entries(lines).map(([label, shown]) => el('div', el('dt', label), el('dd', shown))))
  const money = (amount: number): string => formatAmount(amount, { decimals })
  const reserves = Object.fromEntries(reserveAmounts(year).map(([label, amount]) => [label, money(amount)]))
  const digits = (amount: number): number => Math.round(amount * 10 ** decimals)
  const parts = [claims, equity, ...reserveAmounts(year).map(([, amount]) => amount)]
  const isOff = digits(assets) !== sumBy(parts, digits)
  const declaration = run.declarations.find((each) => each.year === year.year)
  return el(
    'div.balance-sheet',
    el('h3', defaulted ? 'At the default' : "At the year's end"),
    list({ Assets: money(assets), Claims: money(claims), ...reserves, Equity: money(equity) }),
    isOff && el('p.note', 'Each line is rounded, so the last digits do not add up.'),
    el('h3', 'In the year'),
    list({
      Premiums: money(premiums),
      ...(year.expenses !== 0 && { Expenses: money(year.expenses) }),
      'Equity paid in': money(equity_paid_in),
      ...(year.injection !== 0 && { Injection: money(year.injection) }),
      Benefits: money(benefits),
      ...(year.dividend !== 0 && { Dividend: money(year.dividend) }),
      ...(year.revaluation !== 0 && { Revaluation: formatPercent(year.revaluation) }),
      'Fund return': formatPercent(year.fund_return),
      ...(declaration && {
        'Book return': formatPercent(declaration.book_return),
        'Declared rate': formatPercent(declaration.declared_rate),
      }),
      'Closing short rate': formatPercent(year.short_rate),
    }),
  )
}

function reserveWalk({ reserveLines: lines }: Year): Child[] {
  const columns = reservesUsed(lines).map(([key, label]) =>
    amounts<Year['reserveLines'][number]>(label, (row) => row[key]),
  )
  if (columns.length === 0) return []
  return [
    el(
      'div.cohorts',
      el('h3', 'The reserves, from opening to close'),
      table(lines, [text('Movement', (row) => row.line), ...columns]),
    ),
  ]
}

function happenings(run: Run, wanted: number): Child[] {
  const year = run.years.find((each) => each.year === wanted)
  if (year === undefined) return [el('p.empty', `This run has no year ${wanted}.`)]
  const events = el('div', el('h3', 'What happened'), el('ol.events', ...year.events.map((words) => el('li', words))))
  return [el('div.year', balanceSheet(run, year), events), ...reserveWalk(year)]
}

function cohortTable(run: Run, wanted: number, palette: Palette): Child {
  const inYear = <Row extends { year: number }>(rows: Row[]): Row[] => rows.filter(({ year }) => year === wanted)
  const npvs = new Map(inYear(run.valuations).map(({ party, npv }) => [party, npv]))
  const hits = new Map(inYear(run.defaults).map((hit) => [hit.cohort, hit]))
  const rows = inYear(run.cohortYears)
  if (rows.length === 0) return el('p.note', 'No cohort was in force.')
  return table(rows, [
    text(headingOf(run), ({ cohort }) => el('span.key', swatch(palette.of(cohort)), el('span', cohortLabel(cohort)))),
    gains('Opening NPV', ({ cohort }) => npvs.get(cohort)),
    amounts('Premiums', (row) => row.premiums),
    amounts('Expenses', (row) => row.expenses || null),
    rates('Credited', (row) => row.credited_rate),
    text('Guarantee', (row) => row.guarantee_bound !== null && (row.guarantee_bound ? 'bound' : 'not bound')),
    amounts('Deaths', (row) => (run.experience.length > 0 ? row.deaths : null)),
    amounts('Lives', (row) => row.lives),
    amounts('Benefits', (row) => row.benefits),
    amounts('Claim at the default', ({ cohort }) => hits.get(cohort)?.claim),
    rates('Share paid', ({ cohort }) => {
      const hit = hits.get(cohort)
      return hit && hit.paid / hit.claim
    }),
    amounts('Shortfall', ({ cohort }) => hits.get(cohort)?.shortfall),
    amounts('Closing claim', (row) => (hits.size > 0 ? null : row.claim)),
  ])
}

export function replaySection(runs: readonly Run[], palette: Palette): HTMLElement {
  const [first, last] = extent(runs.flatMap(({ years }) => years.map(({ year }) => year)))
  const chosen = choice('year', range(first, last).map(String), `${runs[0]?.defaults[0]?.year ?? first}`)
  const slider = document.createElement('input')
  withAttributes(slider, { type: 'range', min: `${first}`, max: `${last}`, step: '1', 'aria-label': 'Year' })
  slider.addEventListener('input', () => choose('year', slider.value))
  const stepper = (sign: string, label: string, by: number): HTMLElement => {
    const step = (): void => choose('year', `${clamp(Number(chosen.value()) + by, first, last)}`)
    return withAttributes(button(sign, step), { 'aria-label': label })
  }
  const [shown, body] = [el('output'), el('div.replayed')]
  const show = (): void => {
    const year = Number(chosen.value())
    slider.value = `${year}`
    fill(shown, `${year}`)
    fill(
      body,
      sideBySide(runs, (run) => happenings(run, year)),
      ...runs.map((run, index) =>
        el(
          'div.cohorts',
          el('h3', `The cohorts in ${year}`),
          subjectLabel(runs, index),
          cohortTable(run, year, palette),
        ),
      ),
    )
  }
  show()
  onChoice(chosen, show)
  const controls = [stepper('‹', 'Previous year', -1), slider, stepper('›', 'Next year', 1)]
  return section(
    'replay',
    'Year by year',
    `The history as it was recorded. Amounts are in ${units()} of their own year.`,
    el('div.slider', shown, ...(first < last ? controls : [])),
    body,
  )
}
