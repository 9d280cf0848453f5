// The library. Everything exported here is a promise kept for ever.

export type { BookOptions } from './analysis/book.js'
export { calibrateHistory, type HistoryCalibration, type HistoryOptions } from './analysis/calibration/history.js'
export { calibrateSwaptions, type SwaptionCalibration, type SwaptionOptions } from './analysis/calibration/swaptions.js'
export { type CheckedCohort, type CheckResult, check } from './analysis/check.js'
export { type Example, examples, type InitOptions, type InitResult, init } from './analysis/examples.js'
export { type MartingaleOptions, type MartingaleResult, martingale } from './analysis/martingale.js'
export { outlook } from './analysis/outlook.js'
export { type SolvencyResult, solvency } from './analysis/solvency.js'
export { value } from './analysis/value.js'
export { type Varied, varyOutlook, varySolvency, varyValue } from './analysis/vary.js'
export type { Vary } from './analysis/vary-grid.js'
export { InputError, OperationError, type Problem } from './common/errors.js'
export type { Generation, Generations, GroupingOptions } from './common/generations.js'
export type { EnsembleOptions, StartsOptions } from './ensemble/options.js'
export { type EnsembleRunResult, runEnsemble } from './ensemble/run-ensemble.js'
export { varyEnsemble } from './ensemble/vary.js'
export { type WorkerOptions, type WorkerResult, type WorkerStep, worker } from './ensemble/worker.js'
export type { Cause, EventData, EventType, SolvedTerm } from './portfolio/events.js'
export type { Status } from './portfolio/state.js'
export { type ExportOptions, type ExportResult, exportRun } from './report/export.js'
export { type ReportOptions, type ReportResult, report } from './report/report.js'
export type { AuditScope } from './review/audit-summary.js'
export type { Between } from './review/between.js'
export type { BridgeYear } from './review/bridge.js'
export type { Parting, PartyOutcome } from './review/comparison.js'
export {
  auditEnsemble,
  diffEnsembles,
  type EnsembleAudit,
  type EnsembleDiff,
  rankEnsembles,
} from './review/ensembles/operations.js'
export type { EnsembleRanking } from './review/ensembles/ranking.js'
export type { Flow } from './review/flows.js'
export { type AuditResult, audit, type DiffResult, diff, type ReplayResult, replay } from './review/operations.js'
export type { ReplayedCohort, ReplayedYear } from './review/replay-years.js'
export type { ScenarioChange } from './review/scenario-changes.js'
export type { PartyTotals } from './review/totals.js'
export type { FileReading } from './scenario/inline/input-file.js'
export type { ScenarioOptions, ScenarioSource } from './scenario/load.js'
export type { Overrides } from './scenario/overrides.js'
export { type AdvanceOptions, type AdvanceResult, advance } from './simulation/advance.js'
export { type ForkOptions, fork } from './simulation/fork.js'
export { replayEvents } from './simulation/replay-events.js'
export type {
  CohortOutlook,
  CohortValue,
  OutlookResult,
  Progress,
  RunResult,
  ValueResult,
  WorkOptions,
} from './simulation/results.js'
export { type RunOptions, run, runEvents } from './simulation/run.js'
export type { EnsembleInfo, EnsembleResults } from './store/ensembles/results.js'
export {
  type ArchiveResult,
  exportArchive,
  type ImportOptions,
  type ImportResult,
  importArchive,
  type RebuildResult,
  type RemoveResult,
  type RunListing,
  type RunsOptions,
  rebuild,
  remove,
  runs,
  type SqlOptions,
  sql,
  type VerifyOptions,
  type VerifyResult,
  verify,
} from './store/operations.js'
export { type ServeOptions, type Serving, serve } from './store/serve/serve.js'
export type { RecordedEvent, RunInfo, StoreOptions } from './store/store.js'
export { type ReproduceOptions, type ReproduceResult, reproduce } from './studies/reproduce.js'
export type { Estimate } from './valuation/estimate.js'
