import { type Command, Option } from 'commander'
import { estimateDecimals, formatAmount, formatPercent, plural } from '../../../common/format.js'
import { LIMITS } from '../../../common/limits.js'
import type { ReproducedFigure, ReproducedStudy, ReproduceOptions } from '../../../studies/reproduce.js'
import { csvOption, jsonOption, threadsOption, wholeNumber, withExamples } from '../../options.js'
import { type Blocks, type OutputOptions, paragraph, print, section } from '../../output.js'
import { withProgress } from '../../progress.js'
import { table } from '../../table.js'

const VERDICTS = ['agrees', 'close', 'differs'] as const

/** On fewer paths the errors are so wide that every figure would agree. */
const FEWEST_PATHS = 4096

function shown({ percent }: ReproducedFigure, value: number, decimals: number): string {
  return (percent ? formatPercent : formatAmount)(value, { decimals })
}

/** As many decimals as the standard error supports, and at most two more than were published. */
function computedDecimals({ computed: { value, se }, percent, decimals }: ReproducedFigure): number {
  const scale = percent ? 100 : 1
  if (se < 1e-12) return decimals + 2
  return Math.min(decimals + 2, estimateDecimals({ value: scale * value, se: scale * se }))
}

function studyText({ study, source, margins, notes, figures }: ReproducedStudy): Blocks {
  const reasons = [...new Set(figures.flatMap(({ reason }) => reason ?? []))]
  const rows = table(figures, [
    { heading: 'Table', cell: (row) => row.table, align: 'left' },
    { heading: 'Setting', cell: (row) => row.setting, align: 'left' },
    { heading: 'Figure', cell: (row) => row.figure, align: 'left' },
    { heading: 'Published', cell: (row) => shown(row, row.published, row.decimals) },
    { heading: 'Computed', cell: (row) => shown(row, row.computed.value, computedDecimals(row)) },
    { heading: 'Std error', cell: (row) => shown(row, row.computed.se, computedDecimals(row)) },
    {
      heading: 'Verdict',
      cell: ({ verdict, reason }) => (reason === null ? verdict : `${verdict} (${reasons.indexOf(reason) + 1})`),
      align: 'left',
    },
  ])
  return [
    paragraph(`${study}: ${source}`),
    rows,
    ...reasons.map((reason, index) => paragraph(`(${index + 1}) ${reason}`, '', '    ')),
    ...[...notes, `Margins: ${margins}.`].map((note) => paragraph(note)),
  ]
}

function summary(studies: ReproducedStudy[]): string {
  const counts = table(studies, [
    { heading: 'Study', cell: ({ study }) => study, align: 'left' },
    ...VERDICTS.map((heading) => ({
      heading,
      cell: ({ figures }: ReproducedStudy) => String(figures.filter(({ verdict }) => verdict === heading).length),
    })),
  ])
  return section(`${plural(studies.flatMap(({ figures }) => figures).length, 'figure')} computed:`, counts)
}

async function action(name: string | undefined, options: ReproduceOptions & OutputOptions): Promise<void> {
  const { reproduce } = await import('../../../studies/reproduce.js')
  const result = await withProgress(({ onProgress }) => reproduce(name, { ...options, onProgress }))
  print(options, {
    json: result,
    csv: () =>
      result.studies.flatMap(({ study, figures }) =>
        figures.map(({ table, setting, figure, published, computed: { value, se }, verdict, reason }) => {
          return { study, table, setting, figure, published, computed: value, se, verdict, reason }
        }),
      ),
    text: () => [...result.studies.flatMap(studyText), paragraph(result.rule), summary(result.studies)],
  })
}

export function register(program: Command): void {
  const paths = new Option('--paths <n>', 'paths for each setting (default: 65,536 to 262,144, by setting)')
  const command = program
    .command('reproduce')
    .description('recompute the published figures of the studies behind the model')
    .argument('[study]', 'rates, generations, groups, equivalence or buffer (default: all)')
    .addOption(paths.argParser(wholeNumber(FEWEST_PATHS, LIMITS.paths)))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .addOption(csvOption('a row for each figure'))
    .action(action)
  withExamples(command, 'reproduce', 'reproduce groups --csv')
}
