import { type Command, InvalidArgumentError, Option } from 'commander'
import type { HistoryCalibration, HistoryOptions } from '../../../analysis/calibration/history.js'
import type { SwaptionCalibration, SwaptionOptions } from '../../../analysis/calibration/swaptions.js'
import { InputError } from '../../../common/errors.js'
import { csvOption, jsonOption, notEmpty, parseYear, withExamples } from '../../options.js'
import { type OutputOptions, print, warn } from '../../output.js'

interface Flags extends OutputOptions {
  output?: string
  all?: boolean
}

function decimal(text: string): number {
  if (/^[-+]?(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?$/i.test(text.trim())) return Number(text)
  throw new InvalidArgumentError('It must be a number, such as 0.05 or 12.')
}

/** A sheet or a column, by its name or its number. */
function nameOrNumber(text: string): string | number {
  return /^[1-9]\d{0,4}$/.test(text) ? Number(text) : notEmpty(text)
}

function picked(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, heading, value] = /^([^=]+)=(.+)$/s.exec(text) ?? []
  if (heading !== undefined && value !== undefined) return { ...earlier, [heading]: value }
  throw new InvalidArgumentError('It must be a heading and a value, such as country=Germany.')
}

const oneOf = (flags: string, about: string, ...words: string[]): Option => new Option(flags, about).choices(words)

/** It replaces an earlier block, but never a scenario, which would be lost. */
async function writeBlock(file: string | undefined, result: SwaptionCalibration | HistoryCalibration): Promise<void> {
  if (file === undefined) return
  const { readFile, stat } = await import('node:fs/promises')
  const { BLOCK_MARK, marketBlock } = await import('../../views/calibration.js')
  const existing = (await stat(file).catch(() => undefined))?.isFile() ? await readFile(file, 'utf8') : ''
  if (existing !== '' && !(existing.startsWith(BLOCK_MARK) && !/^(?!market:)[^\s#]/m.test(existing))) {
    throw new InputError({
      field: '-o',
      message: `${file} holds more than a calibrated market, and is kept; name a new file`,
    })
  }
  const { writeWhole } = await import('../../../common/whole-files.js')
  await writeWhole(file, `${marketBlock(result)}\n`, {
    name: 'a calibrated market',
    matches: (start) => start.startsWith(BLOCK_MARK),
  })
}

async function swaptions(file: string, flags: SwaptionOptions & Flags): Promise<void> {
  const { calibrateSwaptions } = await import('../../../analysis/calibration/swaptions.js')
  const result = await calibrateSwaptions(file, { ...flags, onWarning: warn })
  await writeBlock(flags.output, result)
  print(flags, (await import('../../views/calibration.js')).swaptionsOutput(result, flags.output))
}

async function history(file: string, flags: HistoryOptions & Flags): Promise<void> {
  const { calibrateHistory } = await import('../../../analysis/calibration/history.js')
  const result = await calibrateHistory(file, { ...flags, onWarning: warn })
  await writeBlock(flags.output, result)
  print(flags, (await import('../../views/calibration.js')).historyOutput(result, flags.all ?? false, flags.output))
}

function withOutput(command: Command, rows: string): Command {
  return command
    .option('-o, --output <file>', 'write the market: block to a file too', notEmpty)
    .addOption(jsonOption())
    .addOption(csvOption(`a row for each ${rows}`))
}

const SHEET = ['--sheet <name>', "the workbook's sheet, by name or number", nameOrNumber] as const

function registerSwaptions(parent: Command): void {
  const command = parent
    .command('swaptions')
    .description('fit Hull-White to at-the-money swaption volatilities')
    .argument('<file>', 'a matrix with expiries down and swap lengths across, or rows of expiry, length and volatility')
    .requiredOption('--curve <file>', 'the spot rates on the day of the quotes', notEmpty)
    .option('--speed <k>', 'keep the speed of mean reversion at this, and fit the volatility alone', decimal)
    .addOption(oneOf('--quotes <kind>', 'the kind of volatility, where it is in doubt', 'normal', 'lognormal'))
    .addOption(oneOf('--unit <unit>', 'the unit of quotes without a sign', 'percent', 'decimal', 'bp'))
    .option(...SHEET)
    .option('--curve-sheet <name>', "the curve's sheet", nameOrNumber)
    .option('--curve-column <heading>', "the curve's column, by heading or number", nameOrNumber)
    .addOption(oneOf('--curve-unit <unit>', "the unit of the curve's rates", 'percent', 'decimal', 'bp'))
    .addOption(oneOf('--curve-compounding <kind>', "how the curve's rates are quoted", 'annual', 'continuous'))
    .option('--curve-key-column <heading>', "the column of the curve's terms", nameOrNumber)
    .option('--curve-where <heading=value>', 'picks one of several curves in a file; may be repeated', picked)
    .addOption(oneOf('--curve-term-unit <unit>', "what the curve's terms count", 'years', 'months', 'days'))
    .option('--curve-term-offset <years>', "added to the curve's term labels", decimal)
  withOutput(command, 'swaption').action(swaptions)
  withExamples(
    command,
    'calibrate swaptions swaptions.csv --curve curve.csv',
    'calibrate swaptions vols.xlsx --quotes normal --curve EIOPA.xlsx --curve-column Euro --speed 0.03',
  )
}

function registerHistory(parent: Command): void {
  const command = parent
    .command('history')
    .description('fit Vasicek or CIR, and stocks, to their history')
    .argument('<file>', 'a row for each date')
    .option('--rate <column>', "the short rate's column, by heading or number", nameOrNumber)
    .option('--stocks <column>', "the column of the stocks' returns", nameOrNumber)
    .option('--levels', 'the stocks are index levels instead of returns')
    .addOption(oneOf('--model <model>', 'the model of the short rate; by default vasicek', 'vasicek', 'cir'))
    .option('--per-year <n>', 'rows a year (default: by the dates)', decimal)
    .option('--key-column <column>', 'the column of dates, where several could be meant', nameOrNumber)
    .option('--where <heading=value>', 'picks one of several series in a file; may be repeated', picked)
    .option('--from <year>', 'the first year to use', parseYear)
    .option('--to <year>', 'the last year to use', parseYear)
    .addOption(oneOf('--unit <unit>', 'the unit of figures without a % sign', 'percent', 'decimal', 'bp'))
    .option(...SHEET)
    .addOption(oneOf('--decimal-mark <mark>', 'settles whether 1,234 is above a thousand', 'point', 'comma'))
    .addOption(oneOf('--date-order <order>', 'settles whether 01/02/2024 is in February', 'day-first', 'month-first'))
    .option('--all', 'show every step of a long series')
  withOutput(command, 'step').action(history)
  withExamples(
    command,
    'calibrate history markets.csv --rate "3-month rate" --stocks Index --levels',
    'calibrate history bills.txt --model cir --per-year 252 --unit percent',
  )
}

export function register(program: Command): void {
  const command = program.command('calibrate').description("fit a scenario's market to swaption quotes or to history")
  registerSwaptions(command)
  registerHistory(command)
  withExamples(
    command,
    'calibrate swaptions swaptions.csv --curve curve.csv',
    'calibrate history markets.csv --rate "3-month rate" --stocks Equities',
  )
}
