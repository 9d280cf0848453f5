import { type Cause, type CauseGroup, causeLabel, causesIn, shownCauses } from '../../../common/causes.js'
import { decimalsFor, formatAmount, formatEstimate } from '../../../common/format.js'
import { NEGLIGIBLE } from '../../../review/ensembles/means.js'
import { isNoise } from '../../../review/totals.js'
import type { Mean, Part, PartySpread, PresentSpread } from '../../../store/ensembles/figures.js'
import { menu } from '../address.js'
import type { Palette } from '../charts/colours.js'
import { type Bar, byRow } from '../charts/row-chart.js'
import type { Ensemble } from '../data.js'
import { el, section } from '../dom.js'
import { figure, figureGrid, subjectLabel } from '../figure.js'
import { placesFor, units } from '../money.js'
import { NOISE_NOTE, NOTHING } from '../run/transfers.js'
import { amounts, type Column, rates, table, text } from '../table.js'
import { spreadColumns, spreadLines } from './fans.js'

type Row = PresentSpread & { party: string }
type Key = Cause | Part | 'total'

function spreadOf({ presentValue }: PartySpread, key: Key): PresentSpread | undefined {
  return key === 'decided' || key === 'rest' || key === 'total' ? presentValue[key] : presentValue.causes[key]
}

function marked(mean: Mean, decimals: number): string {
  return `${isNoise(mean) ? '† ' : ''}${formatAmount(mean.value, { decimals, signed: true })}`
}

function meanBars(rows: readonly Row[], palette: Palette): Bar[] {
  const decimals = decimalsFor(
    rows.map(({ mean }) => mean.value),
    4,
  )
  return rows.map(({ party, mean }) => {
    const { value, se } = { value: mean.value, se: mean.se ?? 0 }
    return {
      ...{ label: palette.label(party), to: value, colour: palette.of(party), isFaint: isNoise(mean) },
      whisker: [value - 2 * se, value + 2 * se],
      figure: marked(mean, decimals),
      tip: () => [palette.title(party), ['Mean', formatEstimate({ value, se }, { signed: true })]],
    }
  })
}

function spreadBars(rows: readonly Row[], palette: Palette): Bar[] {
  const decimals = decimalsFor(
    rows.map(({ p50 }) => p50),
    4,
  )
  return rows.map((row) => ({
    ...{ label: palette.label(row.party), from: row.p25, to: row.p75, colour: palette.of(row.party) },
    whisker: [row.p05, row.p95],
    figure: formatAmount(row.p50, { decimals, signed: true }),
    tip: () => [palette.title(row.party), ...spreadLines(row, (value) => formatAmount(value, { signed: true }))],
  }))
}

function inOrder({ parties }: Ensemble, palette: Palette): PartySpread[] {
  const byName = new Map(parties.map((each) => [each.party, each]))
  return palette.parties.flatMap((party) => byName.get(party) ?? [])
}

function causeTable(ensemble: Ensemble, palette: Palette): HTMLElement {
  const all = ensemble.parties.flatMap(({ presentValue: { decided, rest, causes } }) => [
    decided,
    rest,
    ...Object.values(causes),
  ])
  const decimals = placesFor(
    all.map(({ mean }) => mean.value),
    4,
  )
  const column = (heading: string, key: Key): Column<PartySpread> => ({
    heading,
    cells: () => (row) => marked(spreadOf(row, key)?.mean ?? { value: 0, se: null }, decimals),
  })
  const byCause = (group: CauseGroup): Column<PartySpread>[] =>
    causesIn(group).flatMap((cause) => (ensemble.causes.includes(cause) ? [column(causeLabel(cause), cause)] : []))
  return table(inOrder(ensemble, palette), [
    text('Party', (row) => palette.label(row.party)),
    ...[
      column('All decided', 'decided'),
      ...byCause('decided'),
      column('All the rest', 'rest'),
      ...byCause('happened'),
    ],
    amounts('Histories it was in', (row) => row.tookPart),
  ])
}

function returnsTable(ensemble: Ensemble, palette: Palette): HTMLElement {
  return table(
    inOrder(ensemble, palette).filter(({ outcome }) => outcome.irr),
    [
      text('Party', (row) => palette.label(row.party)),
      amounts('Histories in which it ended', (row) => row.outcome.ended),
      rates('Its return', (row) => row.outcome.irr?.value),
      rates('Standard error', (row) => row.outcome.irr?.se),
      rates("The fund's", (row) => row.outcome.fundIrr?.value),
    ],
  )
}

export function meanTransfersSection(ensembles: readonly Ensemble[], palette: Palette): HTMLElement {
  const causes = shownCauses((cause) => ensembles.some((each) => each.causes.includes(cause)))
  const options: (readonly [Key, string])[] = [
    ['decided', 'Terms and decisions'],
    ['rest', 'The rest'],
    ...causes.map((cause) => [cause, causeLabel(cause)] as const),
    ['total', 'All causes together'],
  ]
  const filter = menu('cause', 'Cause', options, 'decided')
  const chosen = (): string | undefined => options.find(([key]) => key === filter.value())?.[1].toLowerCase()
  const hasErrors = ensembles.some(({ starts }) => !starts)
  const rowsOf = (ensemble: Ensemble): Row[] =>
    inOrder(ensemble, palette).flatMap((each) => {
      const spread = spreadOf(each, filter.value())
      return spread ? [{ party: each.party, ...spread }] : []
    })
  // Fair terms leave the solver's tolerance, which a chart would blow up to its whole width.
  const movedAnything = (ensemble: Ensemble): boolean => {
    const negligible =
      NEGLIGIBLE * Math.min(...ensemble.parties.map(({ outcome }) => outcome.stake).filter((stake) => stake > 0))
    return rowsOf(ensemble).some(({ mean, p05, p95 }) =>
      [mean.value, p05, p95].some((value) => Math.abs(value) > negligible),
    )
  }
  const chart = (id: string, title: string, about: string, bars: typeof meanBars): HTMLElement =>
    figure(ensembles, {
      ...{ id, title: () => `${title}: ${chosen()}`, about, half: true, choices: [filter] },
      charts: byRow((each) => (movedAnything(each) ? bars(rowsOf(each), palette) : NOTHING), { hasAxis: true }),
      table: (each) =>
        table(rowsOf(each), [
          text('Party', (row) => palette.label(row.party)),
          ...spreadColumns<Row>('amount'),
          rates('Below 0', (row) => row.lossFrequency, 1),
        ]),
    })
  const tables = (title: string, make: typeof causeTable): HTMLElement[] =>
    ensembles.map((each, index) =>
      el('div.cohorts', el('h3', title), subjectLabel(ensembles, index), make(each, palette)),
    )
  const hasReturns = ensembles.some(({ parties }) => parties.some(({ outcome }) => outcome.irr))
  const notes = ensembles[0]?.notes
  return section(
    'transfers',
    'Who gains, and who pays',
    'A transfer is what a party gained beyond what its own money would have earned in the fund. ' +
      `Amounts are present values, in ${units()}.`,
    el('div.controls', filter.control),
    figureGrid(
      chart(
        'means',
        'The mean transfer',
        hasErrors ? 'The lines reach two standard errors to each side.' : 'Over all starts.',
        meanBars,
      ),
      chart(
        'spreads',
        'The spread of transfers',
        'Bars from 25% to 75%, lines from 5% to 95%. The figure is the median.',
        spreadBars,
      ),
    ),
    ...tables('Mean present values by cause', causeTable),
    el('p.note', `${hasErrors ? `${NOISE_NOTE} ` : ''}${notes?.presentValues}`),
    ...(hasReturns ? [...tables('Mean realised returns', returnsTable), el('p.note', notes?.returns)] : []),
  )
}
