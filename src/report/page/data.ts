// What a page is given. It is no part of the interface: a page always carries the code that reads it.

import type { Cause } from '../../common/causes.js'
import type { Generations, Joiner } from '../../common/generations.js'
import type { Party } from '../../common/parties.js'
import type { LedgerYear } from '../../portfolio/ledger/ledger.js'
import type { BridgeYear } from '../../review/bridge.js'
import type { EnsembleRanking } from '../../review/ensembles/ranking.js'
import type { Flow } from '../../review/flows.js'
import type { ReserveLine } from '../../review/sharing-trace.js'
import type { PartyTotals } from '../../review/totals.js'
import type { EnsembleResults } from '../../store/ensembles/results.js'
import type { Row } from '../../store/tables.js'

/** One of the figures at the top. */
export interface KeyFigure {
  label: string
  value: string
  detail: string
}

export interface Answer {
  tone: 'good' | 'bad' | 'open'
  headline: string
  figures: KeyFigure[]
  sentences: string[]
  /** How to read the figures, in smaller print. */
  basis: string
}

/** One party's bar on the first page. */
export interface Gain extends Party {
  value: number
  se: number
  /** When its first cohort joins. */
  joins: number | null
}

/** The first page, which can be read and printed alone. */
export interface Front extends Omit<Answer, 'sentences'> {
  title: string
  /** With `--against`: what differs, in words. */
  decision?: string
  /** What a gain is. The headline cannot be read without it, so it stands right below. */
  yardstick?: string
  /** In money of the start of `year`. */
  chart: { title: string; about: string; year: number; gains: Gain[] } | null
  assumed: { label: string; value: string }[]
}

export interface Provenance {
  facts: { label: string; value: string; isHash?: boolean }[]
  inputs: { field: string; file: string; sha256: string }[]
  /** Of the scenario, its files and the years that were played. */
  warnings: string[]
  /** As YAML. */
  scenario: string
}

/** What a page is about: a run or an ensemble. */
export interface Subject {
  name: string
  answer: Answer
  provenance: Provenance
  cohorts: { cohort: string; product: string }[]
  /** Every party, with its kind. */
  roster: Party[]
  /** Who is in each party that holds policies. Left out, each cohort is one. */
  generations?: Generations | undefined
}

export interface Year extends Row<'balance_sheets'> {
  stocks: number
  bonds: number
  /** Empty without `bonus`. */
  reserveLines: ReserveLine[]
  /** In plain words. */
  events: string[]
}

export interface Valuation extends Pick<Row<'valuations'>, 'year' | 'party' | 'npv' | 'npv_se' | 'default_put_ratio'> {
  ratio_se: number | null
}

/** A year's credited rates, over single cohorts. */
export interface Credits {
  year: number
  low: number
  high: number
  cohorts: number
  /** How many of them got their guarantee. */
  bound: number
}

/** `cohorts`, `reserves` and `transfers` are those of single cohorts. All other rows are those of the parties. */
export interface Run extends Subject {
  generations: Generations
  joiners: Joiner[]
  /** Amounts up to this are rounding errors. */
  rounding: number
  growth: Omit<LedgerYear, 'parties'>[]
  credits: Credits[]
  cohorts: Row<'cohorts'>[]
  years: Year[]
  onboardings: Row<'onboardings'>[]
  cohortYears: Row<'cohort_years'>[]
  valuations: Valuation[]
  experience: Row<'experience_updates'>[]
  reserves: Row<'reserve_updates'>[]
  declarations: Row<'declarations'>[]
  solvency: Row<'solvency'>[]
  defaults: Row<'defaults'>[]
  transfers: Omit<Row<'transfers'>, 'gain_share'>[]
  bridges: (Omit<BridgeYear, 'transfers'> & { party: string })[]
  causes: Cause[]
  parties: PartyTotals[]
  flows: (Omit<Flow, 'causes'> & Flow['causes'])[]
  flowsOmitted: number
}

type Shown = 'defaultsByYear' | 'fans' | 'unfair' | 'causes' | 'parties' | 'ranked' | 'failed' | 'failures' | 'notes'

export type Ensemble = Subject &
  Pick<EnsembleResults, Shown | 'starts'> &
  Required<Pick<EnsembleResults, 'solvency'>> & {
    /** The shareholders cover every deficit, so there are no defaults to draw. */
    isCovered: boolean
  }

export interface Differences {
  sentences: string[]
  changes: { path: string; a: string; b: string }[]
}

export interface PageOf<Kind extends string, Each extends Subject> {
  kind: Kind
  front: Front
  currency?: string | undefined
  /** Of two or more ensembles. */
  ranking?: EnsembleRanking
  /** All but the first were given with `--against`. */
  subjects: Each[]
  differences: Differences | null
}

export type Page = PageOf<'run', Run> | PageOf<'ensemble', Ensemble>
