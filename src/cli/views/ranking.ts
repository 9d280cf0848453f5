import { type CsvRow, csvRow } from '../../common/csv.js'
import { letterOf } from '../../common/letters.js'
import { CRITERION_TRAITS } from '../../review/ensembles/criteria.js'
import type { Figures, RankedRule } from '../../review/ensembles/ranked-rule.js'
import type { EnsembleRanking } from '../../review/ensembles/ranking.js'
import { CRITERIA } from '../../store/ensembles/figures.js'
import { columnsOf } from '../columns.js'
import { moneyColumns } from '../money-columns.js'
import { type Blocks, paragraph, section } from '../output.js'
import { type Column, table } from '../table.js'
import { changeLines } from './diff.js'
import { ensembleHeading } from './ensemble.js'
import { shownMean } from './spreads.js'

const labelOf = (index: number): string => letterOf(index).toUpperCase()

function figureTable(
  { rules, currency }: EnsembleRanking,
  rows: RankedRule[],
  pick: (rule: RankedRule) => Figures,
  signed: boolean,
): string {
  const amounts = rules.flatMap(({ figures, differences }) =>
    [figures, differences].map((each) => each.shareholdersDecided?.value),
  )
  const [make, money] = [columnsOf(rows), moneyColumns(rows, amounts, currency, 3)]
  const columns = CRITERIA.flatMap((criterion): Column<RankedRule>[] => {
    const { label } = CRITERION_TRAITS[criterion]
    const mean = (rule: RankedRule): ReturnType<typeof shownMean> => shownMean(pick(rule)[criterion])
    return criterion === 'shareholdersDecided'
      ? money.estimate(label + money.unit, mean, { decimals: money.decimals })
      : make.percentEstimate(label, mean, { decimals: criterion === 'defaultOrInjection' ? 1 : 2 })
  })
  const name = make.text(
    '',
    (rule) => labelOf(rules.indexOf(rule)) + (signed ? ' - A' : rule.dominatedBy.length > 0 ? ' *' : ''),
  )
  return table(rows, [...name, ...columns])
}

/** The findings and their figures. The rules go by letters. */
export function rankingBlocks(ranking: EnsembleRanking): Blocks {
  const { rules, sentences } = ranking
  const findings = sentences.map((sentence) => paragraph(sentence, '- ', '  ')).join('\n')
  if (rules.every(({ recorded }) => recorded === 0)) return [findings]
  const key = rules.some(({ dominatedBy }) => dominatedBy.length > 0) ? '\n* dominated' : ''
  const compared = rules.filter(({ differences }) => differences.unevenness)
  return [
    findings,
    section('Means over the histories:', figureTable(ranking, rules, (rule) => rule.figures, false) + key),
    compared.length > 0 &&
      section(
        'Differences from the first:',
        figureTable(ranking, compared, (rule) => rule.differences, true),
      ),
  ]
}

const MOST_CHANGES = 4

/** `about` says what sets each rule apart. By default that is how its scenario differs from the first's. */
export function rankingText(ranking: EnsembleRanking, about?: readonly string[]): Blocks {
  const lines = ranking.rules.map((rule, index) => {
    const label = `${labelOf(index)}: `
    const changes =
      index > 0 && rule.changes.length === 0 ? ['The same scenario as A.'] : changeLines(rule.changes, MOST_CHANGES)
    const indent = ' '.repeat(label.length)
    const details = about?.slice(index, index + 1) ?? changes
    return [paragraph(ensembleHeading(rule), label, indent), ...details.map((line) => paragraph(line, indent))].join(
      '\n',
    )
  })
  return [lines.join('\n'), ...rankingBlocks(ranking), paragraph(ranking.notes.join(' '))]
}

/** One row for each rule. */
export function rankingCsv({ rules }: EnsembleRanking): CsvRow[] {
  const columns = (figures: Figures, suffix: string): CsvRow =>
    csvRow(Object.fromEntries(CRITERIA.map((each) => [each + suffix, figures[each] ?? { value: null, se: null }])))
  return rules.map(({ ensemble, recorded, paired, dominatedBy, figures, differences }) => ({
    ...csvRow({ ensemble, recorded, paired, dominated: dominatedBy.length > 0 }),
    ...columns(figures, ''),
    ...columns(differences, 'Difference'),
  }))
}
