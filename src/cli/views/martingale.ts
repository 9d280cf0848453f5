import type { MartingaleResult } from '../../analysis/martingale.js'
import { csvRow } from '../../common/csv.js'
import { formatEstimate, formatPercent } from '../../common/format.js'
import { MOST_ERRORS, NEGLIGIBLE } from '../../valuation/repricing.js'
import { columnsOf } from '../columns.js'
import { type Output, paragraph, section } from '../output.js'
import { table } from '../table.js'

const VERDICTS = { holds: 'holds', missed: 'MISSED', 'too-few': 'too few paths' }

export function martingaleOutput(result: MartingaleResult): Output {
  const { year, years, sentence, file } = result
  const make = columnsOf(years)
  const columns = [
    ...make.figure('End of', (row) => row.year),
    ...make.figure('Term', (row) => row.term),
    ...make.amount('Zero price', (row) => row.zeroPrice, { decimals: 6 }),
    ...make.figure('Mean discount factor', (row) => formatEstimate(row.discount, { decimals: 6 })),
    ...make.figure('Mean discounted stock', (row) => formatEstimate(row.stocks, { decimals: 5 })),
    ...make.text('Verdict', (row) => VERDICTS[row.verdict]),
  ]
  const rule =
    `Each ± is one standard error. A year holds if its discount factor is within ${MOST_ERRORS} of them, or within ` +
    `${formatPercent(NEGLIGIBLE, { decimals: 1 })}, of the zero price, and its stock likewise of 1.`
  return {
    json: result,
    csv: () => years.map((row) => csvRow(row)),
    text: () => [
      section(`The paths of the valuation at the start of ${year}, under the pricing measure:`, table(years, columns)),
      paragraph(rule),
      paragraph(sentence),
      file !== null &&
        paragraph(
          `Wrote the paths to ${file}. Its columns "discount" and "discounted stocks", averaged by "year", give these means.`,
        ),
    ],
  }
}
