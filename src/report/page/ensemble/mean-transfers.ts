import { type Cause, causeLabel, shownCauses } from '../../../common/causes.js'
import { decimalsFor, formatAmount, formatEstimate } from '../../../common/format.js'
import type { Mean, PartySpread, Spread } from '../../../store/ensembles/figures.js'
import type { Palette } from '../charts/colours.js'
import { type Bar, byRow } from '../charts/row-chart.js'
import type { Ensemble } from '../data.js'
import { el, section } from '../dom.js'
import { figure, figureGrid, subjectLabel } from '../figure.js'
import { causeMenu, NOISE_NOTE, NOTHING, titled } from '../run/transfers.js'
import { amounts, type Column, table, text } from '../table.js'
import { spreadColumns, spreadLines } from './fans.js'

type Row = Spread & { party: string }

function isNoise({ value, se }: Mean): boolean {
  return se !== null && se > 0 && Math.abs(value) <= 2 * se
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
  const all = ensemble.parties.flatMap(({ total, causes }) => [total, ...Object.values(causes)])
  const decimals = decimalsFor(
    all.map(({ mean }) => mean.value),
    4,
  )
  const column = (heading: string, pick: (row: PartySpread) => Spread | undefined): Column<PartySpread> => ({
    heading,
    cells: () => (row) => marked(pick(row)?.mean ?? { value: 0, se: null }, decimals),
  })
  return table(inOrder(ensemble, palette), [
    text('Party', (row) => palette.label(row.party)),
    ...shownCauses((cause) => ensemble.causes.includes(cause)).map((cause) =>
      column(causeLabel(cause), (row) => row.causes[cause]),
    ),
    column('Total', (row) => row.total),
    amounts('Histories it was in', (row) => row.tookPart),
  ])
}

export function meanTransfersSection(ensembles: readonly Ensemble[], palette: Palette): HTMLElement {
  const filter = causeMenu(ensembles)
  const hasErrors = ensembles.some(({ starts }) => !starts)
  const rowsOf = (ensemble: Ensemble, cause: Cause | '' = filter.value()): Row[] =>
    inOrder(ensemble, palette).flatMap(({ party, total, causes }) => {
      const spread = cause === '' ? total : causes[cause]
      return spread ? [{ party, ...spread }] : []
    })
  const chart = (id: string, title: string, about: string, bars: typeof meanBars): HTMLElement =>
    figure(ensembles, {
      ...{ id, title: titled(title, filter), about, half: true, choices: [filter] },
      charts: byRow((each) => (rowsOf(each).length > 0 ? bars(rowsOf(each), palette) : NOTHING), { hasAxis: true }),
      table: (each) =>
        table(rowsOf(each), [text('Party', (row) => palette.label(row.party)), ...spreadColumns<Row>('amount')]),
    })
  const tables = ensembles.map((each, index) =>
    el('div.cohorts', el('h3', 'Mean transfers by cause'), subjectLabel(ensembles, index), causeTable(each, palette)),
  )
  return section(
    'transfers',
    'Who gains, and who pays',
    'A transfer is what a party gained beyond what its own money would have earned in the fund. ' +
      'Amounts are in currency units of the start.',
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
    ...tables,
    el('p.note', `${hasErrors ? `${NOISE_NOTE} ` : ''}${ensembles[0]?.notes.transfers}`),
  )
}
