// The declarations that 0.1.0 published, as test/fixtures/freeze-types.mjs wrote them. Never edit them.
import type * as now from 'cliquet'
import type { Observable } from 'rxjs'
import { type Breaks, none } from '../breaks.js'

none<Breaks<InputError, now.InputError, 'InputError', 'read'>>(true)
none<Breaks<newInputError, ConstructorParameters<typeof now.InputError>, 'newInputError', 'given'>>(true)
none<Breaks<OperationError, now.OperationError, 'OperationError', 'read'>>(true)
none<Breaks<newOperationError, ConstructorParameters<typeof now.OperationError>, 'newOperationError', 'given'>>(true)
none<Breaks<Problem, now.Problem, 'Problem', 'read'>>(true)
none<Breaks<EnsembleOptions, now.EnsembleOptions, 'EnsembleOptions', 'given'>>(true)
none<Breaks<EnsembleRunResult, now.EnsembleRunResult, 'EnsembleRunResult', 'read'>>(true)
none<Breaks<runEnsemble, typeof now.runEnsemble, 'runEnsemble', 'read'>>(true)
none<Breaks<WorkerOptions, now.WorkerOptions, 'WorkerOptions', 'given'>>(true)
none<Breaks<WorkerResult, now.WorkerResult, 'WorkerResult', 'read'>>(true)
none<Breaks<WorkerStep, now.WorkerStep, 'WorkerStep', 'read'>>(true)
none<Breaks<worker, typeof now.worker, 'worker', 'read'>>(true)
none<Breaks<Cause, now.Cause, 'Cause', 'read'>>(true)
none<Breaks<PortfolioOpenedData, now.EventData<'PortfolioOpened'>, 'PortfolioOpenedData', 'read'>>(true)
none<Breaks<ScenarioAmendedData, now.EventData<'ScenarioAmended'>, 'ScenarioAmendedData', 'read'>>(true)
none<Breaks<EngineChangedData, now.EventData<'EngineChanged'>, 'EngineChangedData', 'read'>>(true)
none<Breaks<AssumptionsChangedData, now.EventData<'AssumptionsChanged'>, 'AssumptionsChangedData', 'read'>>(true)
none<Breaks<TermsSolvedData, now.EventData<'TermsSolved'>, 'TermsSolvedData', 'read'>>(true)
none<Breaks<MixChangedData, now.EventData<'MixChanged'>, 'MixChangedData', 'read'>>(true)
none<Breaks<EquityPaidInData, now.EventData<'EquityPaidIn'>, 'EquityPaidInData', 'read'>>(true)
none<Breaks<CohortOnboardedData, now.EventData<'CohortOnboarded'>, 'CohortOnboardedData', 'read'>>(true)
none<Breaks<OnboardingCompletedData, now.EventData<'OnboardingCompleted'>, 'OnboardingCompletedData', 'read'>>(true)
none<Breaks<PortfolioValuedData, now.EventData<'PortfolioValued'>, 'PortfolioValuedData', 'read'>>(true)
none<Breaks<PremiumsPaidData, now.EventData<'PremiumsPaid'>, 'PremiumsPaidData', 'read'>>(true)
none<Breaks<ReturnsEarnedData, now.EventData<'ReturnsEarned'>, 'ReturnsEarnedData', 'read'>>(true)
none<Breaks<InterestCreditedData, now.EventData<'InterestCredited'>, 'InterestCreditedData', 'read'>>(true)
none<Breaks<DeathsObservedData, now.EventData<'DeathsObserved'>, 'DeathsObservedData', 'read'>>(true)
none<Breaks<ExperienceUpdatedData, now.EventData<'ExperienceUpdated'>, 'ExperienceUpdatedData', 'read'>>(true)
none<Breaks<ReservesUpdatedData, now.EventData<'ReservesUpdated'>, 'ReservesUpdatedData', 'read'>>(true)
none<Breaks<InsurerDefaultedData, now.EventData<'InsurerDefaulted'>, 'InsurerDefaultedData', 'read'>>(true)
none<Breaks<BenefitsPaidData, now.EventData<'BenefitsPaid'>, 'BenefitsPaidData', 'read'>>(true)
none<Breaks<TransfersMeasuredData, now.EventData<'TransfersMeasured'>, 'TransfersMeasuredData', 'read'>>(true)
none<Breaks<YearClosedData, now.EventData<'YearClosed'>, 'YearClosedData', 'read'>>(true)
none<Breaks<PortfolioWoundUpData, now.EventData<'PortfolioWoundUp'>, 'PortfolioWoundUpData', 'read'>>(true)
none<Breaks<EventType, now.EventType, 'EventType', 'read'>>(true)
none<Breaks<SolvedTerm, now.SolvedTerm, 'SolvedTerm', 'read'>>(true)
none<Breaks<Status, now.Status, 'Status', 'read'>>(true)
none<Breaks<ExportOptions, now.ExportOptions, 'ExportOptions', 'given'>>(true)
none<Breaks<ExportResult, now.ExportResult, 'ExportResult', 'read'>>(true)
none<Breaks<exportRun, typeof now.exportRun, 'exportRun', 'read'>>(true)
none<Breaks<ReportOptions, now.ReportOptions, 'ReportOptions', 'given'>>(true)
none<Breaks<ReportResult, now.ReportResult, 'ReportResult', 'read'>>(true)
none<Breaks<report, typeof now.report, 'report', 'read'>>(true)
none<Breaks<AuditScope, now.AuditScope, 'AuditScope', 'given'>>(true)
none<Breaks<BridgeYear, now.BridgeYear, 'BridgeYear', 'read'>>(true)
none<Breaks<Parting, now.Parting, 'Parting', 'read'>>(true)
none<Breaks<PartyOutcome, now.PartyOutcome, 'PartyOutcome', 'read'>>(true)
none<Breaks<auditEnsemble, typeof now.auditEnsemble, 'auditEnsemble', 'read'>>(true)
none<Breaks<diffEnsembles, typeof now.diffEnsembles, 'diffEnsembles', 'read'>>(true)
none<Breaks<EnsembleAudit, now.EnsembleAudit, 'EnsembleAudit', 'read'>>(true)
none<Breaks<EnsembleDiff, now.EnsembleDiff, 'EnsembleDiff', 'read'>>(true)
none<Breaks<Flow, now.Flow, 'Flow', 'read'>>(true)
none<Breaks<AuditResult, now.AuditResult, 'AuditResult', 'read'>>(true)
none<Breaks<audit, typeof now.audit, 'audit', 'read'>>(true)
none<Breaks<DiffResult, now.DiffResult, 'DiffResult', 'read'>>(true)
none<Breaks<diff, typeof now.diff, 'diff', 'read'>>(true)
none<Breaks<ReplayResult, now.ReplayResult, 'ReplayResult', 'read'>>(true)
none<Breaks<replay, typeof now.replay, 'replay', 'read'>>(true)
none<Breaks<ReplayedCohort, now.ReplayedCohort, 'ReplayedCohort', 'read'>>(true)
none<Breaks<ReplayedYear, now.ReplayedYear, 'ReplayedYear', 'read'>>(true)
none<Breaks<ScenarioChange, now.ScenarioChange, 'ScenarioChange', 'read'>>(true)
none<Breaks<PartyTotals, now.PartyTotals, 'PartyTotals', 'read'>>(true)
none<Breaks<FileReading, now.FileReading, 'FileReading', 'read'>>(true)
none<Breaks<ScenarioOptions, now.ScenarioOptions, 'ScenarioOptions', 'given'>>(true)
none<Breaks<ScenarioSource, now.ScenarioSource, 'ScenarioSource', 'given'>>(true)
none<Breaks<Overrides, now.Overrides, 'Overrides', 'given'>>(true)
none<Breaks<AdvanceOptions, now.AdvanceOptions, 'AdvanceOptions', 'given'>>(true)
none<Breaks<advance, typeof now.advance, 'advance', 'read'>>(true)
none<Breaks<CheckedCohort, now.CheckedCohort, 'CheckedCohort', 'read'>>(true)
none<Breaks<CheckResult, now.CheckResult, 'CheckResult', 'read'>>(true)
none<Breaks<check, typeof now.check, 'check', 'read'>>(true)
none<Breaks<Example, now.Example, 'Example', 'read'>>(true)
none<Breaks<examples, typeof now.examples, 'examples', 'read'>>(true)
none<Breaks<InitOptions, now.InitOptions, 'InitOptions', 'given'>>(true)
none<Breaks<InitResult, now.InitResult, 'InitResult', 'read'>>(true)
none<Breaks<init, typeof now.init, 'init', 'read'>>(true)
none<Breaks<ForkOptions, now.ForkOptions, 'ForkOptions', 'given'>>(true)
none<Breaks<fork, typeof now.fork, 'fork', 'read'>>(true)
none<Breaks<outlook, typeof now.outlook, 'outlook', 'read'>>(true)
none<Breaks<CohortOutlook, now.CohortOutlook, 'CohortOutlook', 'read'>>(true)
none<Breaks<CohortValue, now.CohortValue, 'CohortValue', 'read'>>(true)
none<Breaks<OutlookResult, now.OutlookResult, 'OutlookResult', 'read'>>(true)
none<Breaks<Progress, now.Progress, 'Progress', 'read'>>(true)
none<Breaks<RunResult, now.RunResult, 'RunResult', 'read'>>(true)
none<Breaks<ValueResult, now.ValueResult, 'ValueResult', 'read'>>(true)
none<Breaks<WorkOptions, now.WorkOptions, 'WorkOptions', 'given'>>(true)
none<Breaks<RunOptions, now.RunOptions, 'RunOptions', 'given'>>(true)
none<Breaks<run, typeof now.run, 'run', 'read'>>(true)
none<Breaks<runEvents, typeof now.runEvents, 'runEvents', 'read'>>(true)
none<Breaks<value, typeof now.value, 'value', 'read'>>(true)
none<Breaks<VariedValue, now.Varied<now.ValueResult>, 'VariedValue', 'read'>>(true)
none<Breaks<varyOutlook, typeof now.varyOutlook, 'varyOutlook', 'read'>>(true)
none<Breaks<varyValue, typeof now.varyValue, 'varyValue', 'read'>>(true)
none<Breaks<Vary, now.Vary, 'Vary', 'given'>>(true)
none<Breaks<EnsembleInfo, now.EnsembleInfo, 'EnsembleInfo', 'read'>>(true)
none<Breaks<EnsembleResults, now.EnsembleResults, 'EnsembleResults', 'read'>>(true)
none<Breaks<ArchiveResult, now.ArchiveResult, 'ArchiveResult', 'read'>>(true)
none<Breaks<exportArchive, typeof now.exportArchive, 'exportArchive', 'read'>>(true)
none<Breaks<ImportOptions, now.ImportOptions, 'ImportOptions', 'given'>>(true)
none<Breaks<ImportResult, now.ImportResult, 'ImportResult', 'read'>>(true)
none<Breaks<importArchive, typeof now.importArchive, 'importArchive', 'read'>>(true)
none<Breaks<RebuildResult, now.RebuildResult, 'RebuildResult', 'read'>>(true)
none<Breaks<RemoveResult, now.RemoveResult, 'RemoveResult', 'read'>>(true)
none<Breaks<RunListing, now.RunListing, 'RunListing', 'read'>>(true)
none<Breaks<RunsOptions, now.RunsOptions, 'RunsOptions', 'given'>>(true)
none<Breaks<rebuild, typeof now.rebuild, 'rebuild', 'read'>>(true)
none<Breaks<remove, typeof now.remove, 'remove', 'read'>>(true)
none<Breaks<runs, typeof now.runs, 'runs', 'read'>>(true)
none<Breaks<SqlOptions, now.SqlOptions, 'SqlOptions', 'given'>>(true)
none<Breaks<sql, typeof now.sql, 'sql', 'read'>>(true)
none<Breaks<VerifyOptions, now.VerifyOptions, 'VerifyOptions', 'given'>>(true)
none<Breaks<VerifyResult, now.VerifyResult, 'VerifyResult', 'read'>>(true)
none<Breaks<verify, typeof now.verify, 'verify', 'read'>>(true)
none<Breaks<RecordedEvent, now.RecordedEvent, 'RecordedEvent', 'read'>>(true)
none<Breaks<RunInfo, now.RunInfo, 'RunInfo', 'read'>>(true)
none<Breaks<StoreOptions, now.StoreOptions, 'StoreOptions', 'given'>>(true)
none<Breaks<ReproduceOptions, now.ReproduceOptions, 'ReproduceOptions', 'given'>>(true)
none<Breaks<ReproduceResult, now.ReproduceResult, 'ReproduceResult', 'read'>>(true)
none<Breaks<reproduce, typeof now.reproduce, 'reproduce', 'read'>>(true)
none<Breaks<Estimate, now.Estimate, 'Estimate', 'read'>>(true)

type InputError = {
  name: 'InputError'
  problems: readonly Problem[]
  message: string
  stack?: undefined | string
  cause?: unknown
}
type newInputError = [string | Problem | readonly Problem[]]
type OperationError = { name: 'OperationError'; message: string; stack?: undefined | string; cause?: unknown }
type newOperationError = [undefined | string, undefined | { cause?: unknown }]
type Problem = {
  file?: undefined | string
  sheet?: undefined | string
  line?: undefined | number
  column?: undefined | string
  field?: undefined | string
  message: string
}
type EnsembleOptions = {
  histories: number
  detach?: undefined | boolean
  signal?: undefined | AbortSignal
  name?: undefined | string
  threads?: undefined | number
  onProgress?: undefined | ((progress: Progress) => void)
  onWarning?: undefined | ((warning: Problem) => void)
  set?: undefined | { [key: string]: unknown } | readonly string[]
  paths?: undefined | number
  db?: undefined | string
}
type EnsembleRunResult = {
  historiesAdded: number
  interrupted: boolean
  failures: { history: number; attempts: number; error: string }[]
  ensemble: string
  status: 'complete' | 'incomplete' | 'failed'
  histories: number
  recorded: number
  defaulted: number
  failed: number
  startYear: number
  lastYear: number
  seed: string
  scenarioHash: string
  engineVersion: string
  createdAt: string
}
type runEnsemble = (source: ScenarioSource, options: EnsembleOptions) => Promise<EnsembleRunResult>
type WorkerOptions = {
  threads?: undefined | number
  signal?: undefined | AbortSignal
  onReady?: undefined | ((worker: { location: string; threads: number }) => void)
  onStep?: undefined | ((step: WorkerStep) => void)
  onWarning?: undefined | ((warning: Problem) => void)
  db?: undefined | string
}
type WorkerResult = { recorded: number; failed: number }
type WorkerStep = {
  run: string
  outcome: 'failed' | 'started' | 'recorded' | 'error'
  attempt: number
  error: null | string
}
type worker = (options?: undefined | WorkerOptions) => Promise<WorkerResult>
type Cause = 'opening' | 'assumptions' | 'asset-mix' | 'onboarding' | 'market' | 'mortality' | 'default'
type PortfolioOpenedData = {
  scenario: Scenario11
  inputs: { field: string; file: string; sha256: string }[]
  engineVersion: string
  market: Market12
  shortRate: number
  beliefs: { pricing: { mean: number; variance: number }; actual: { mean: number; variance: number } }
  assets: number
  cohorts: {
    contract: Contract13 | Contract14 | Contract15
    books: { [key: string]: number }
    claim: number
    backing: number
  }[]
}
type ScenarioAmendedData = {
  scenario: Scenario11
  inputs: { field: string; file: string; sha256: string }[]
  changesPlan: boolean
}
type EngineChangedData = { from: string; to: string }
type AssumptionsChangedData = { market: Market12; shortRate: number; cohorts: { cohort: string; claim: number }[] }
type TermsSolvedData = {
  fair: boolean
  residual: number
  findings: string[]
  terms: {
    year: number
    field: 'stocks' | 'bonds' | 'equity' | 'guarantee' | 'participation'
    value: number
    cohort?: undefined | string
  }[]
  converged: boolean
  projections: number
}
type MixChangedData = { stocks: number; bonds: number }
type EquityPaidInData = { amount: number }
type CohortOnboardedData = {
  cohorts: { contract: Contract13 | Contract14 | Contract15; books: { [key: string]: number } }[]
}
type OnboardingCompletedData = {
  fair: boolean
  residual: number
  findings: string[]
  stocks: number
  bonds: number
  equityPaidIn: number
  openTerms: number
  cohorts: { cohort: string; backing: number }[]
}
type PortfolioValuedData = {
  paths: number
  cohorts: Cohorts16[]
  shareholders: { marketValue: number; npv: { value: number; se: number } }
  leak: { value: number; se: number }
}
type PremiumsPaidData = {
  cohorts: { cohort: string; amount: number; backing: number; books: { [key: string]: number } }[]
}
type ReturnsEarnedData = {
  x: number
  shortRate: number
  cash: number
  stocks: null | number
  bonds: number
  fundReturn: number
  income: number
  growthSinceStart: number
  cohorts: { cohort: string; backing: number }[]
}
type InterestCreditedData = {
  cohorts: { cohort: string; rate: null | number; guaranteed: boolean; books: { [key: string]: number } }[]
}
type DeathsObservedData = {
  frailty: null | number
  cohorts: { cohort: string; deaths: number; expected: number; lives: number }[]
}
type ExperienceUpdatedData = {
  deaths: number
  expectedDeaths: number
  beliefs: { pricing: { mean: number; variance: number }; actual: { mean: number; variance: number } }
}
type ReservesUpdatedData = { cohorts: Cohorts17[] }
type InsurerDefaultedData = {
  assets: number
  claims: number
  cohorts: { cohort: string; claim: number; paid: number; lives: number }[]
}
type BenefitsPaidData = {
  cohorts: {
    cohort: string
    amount: number
    bonus: number
    lives: number
    claim: number
    backing: number
    ended: boolean
    books: { [key: string]: number }
  }[]
}
type TransfersMeasuredData = {
  transfers: { party: string; cause: Cause; amount: number; se: number; amountAtStart: number }[]
  closing: { party: string; marketValue: number }[]
}
type YearClosedData = {
  assets: number
  claims: number
  shortRate: number
  fundReturn: number
  premiums: number
  benefits: number
  equityPaidIn: number
  defaulted: boolean
}
type PortfolioWoundUpData = { surplus: number }
type EventType =
  | 'PortfolioOpened'
  | 'ScenarioAmended'
  | 'EngineChanged'
  | 'AssumptionsChanged'
  | 'TermsSolved'
  | 'MixChanged'
  | 'EquityPaidIn'
  | 'CohortOnboarded'
  | 'OnboardingCompleted'
  | 'PortfolioValued'
  | 'PremiumsPaid'
  | 'ReturnsEarned'
  | 'InterestCredited'
  | 'DeathsObserved'
  | 'ExperienceUpdated'
  | 'ReservesUpdated'
  | 'InsurerDefaulted'
  | 'BenefitsPaid'
  | 'TransfersMeasured'
  | 'YearClosed'
  | 'PortfolioWoundUp'
type SolvedTerm = {
  year: number
  field: 'stocks' | 'bonds' | 'equity' | 'guarantee' | 'participation'
  value: number
  cohort?: undefined | string
}
type Status = 'defaulted' | 'open' | 'finished'
type ExportOptions = { output?: undefined | string; db?: undefined | string }
type ExportResult = {
  run: string
  format: 'xlsx' | 'csv' | 'jsonl'
  file: string
  headHash: string
  rows: { [key: string]: number }
  notes: string[]
}
type exportRun = (run: string, options?: undefined | ExportOptions) => Promise<ExportResult>
type ReportOptions = { output?: undefined | string; against?: undefined | string; db?: undefined | string }
type ReportResult = { run: string; against: null | string; file: string; bytes: number }
type report = (run: string, options?: undefined | ReportOptions) => Promise<ReportResult>
type AuditScope = { cohort?: undefined | string; year?: undefined | number }
type BridgeYear = {
  year: number
  opening: number
  premiums: number
  fundReturn: number
  transfers: Transfers18
  benefits: number
  closing: number
}
type Parting = { year: number; event: EventType; a: null | string; b: null | string }
type PartyOutcome = {
  guarantee: null | number
  participation: null | number
  premium: null | number
  benefits: number
  transfer: Estimate
  causes: Transfers18
  ended: boolean
}
type auditEnsemble = (
  ensemble: string,
  options?: undefined | { db?: undefined | string; cohort?: undefined | string },
) => Promise<EnsembleAudit>
type diffEnsembles = (first: string, second: string, options?: undefined | StoreOptions) => Promise<EnsembleDiff>
type EnsembleAudit = {
  cohort: null | string
  sentences: string[]
  scenario: Scenario11
  inputs: { field: string; file: string; sha256: string }[]
  headHash: string
  defaultFrequency: null | { count: number; of: number; value: number; low: number; high: number }
  defaultsByYear: {
    year: number
    atRisk: number
    inYear: { count: number; of: number; value: number; low: number; high: number }
    cumulative: { count: number; of: number; value: number; low: number; high: number }
  }[]
  fans: Fans19
  unfair: {
    count: number
    of: number
    share: null | number
    byYear: { count: number; of: number; value: number; low: number; high: number; year: number }[]
  }
  causes: Cause[]
  parties: {
    party: string
    tookPart: number
    total: {
      histories: number
      mean: { value: number; se: null | number }
      p05: number
      p25: number
      p50: number
      p75: number
      p95: number
    }
    causes: Causes20
  }[]
  ranked: null | Ranked21
  failures: { history: number; attempts: number; error: string }[]
  notes: {
    coverage: string
    defaults: string
    terms: string
    equity: string
    unfair: string
    transfers: string
    ranking: string
  }
  ensemble: string
  status: 'complete' | 'incomplete' | 'failed'
  histories: number
  recorded: number
  defaulted: number
  failed: number
  startYear: number
  lastYear: number
  seed: string
  scenarioHash: string
  engineVersion: string
  createdAt: string
}
type EnsembleDiff = {
  a: EnsembleResults
  b: EnsembleResults
  scenario: ScenarioChange[]
  paired: number
  defaultFrequency: null | { value: number; se: null | number }
  parties: {
    party: string
    a: null | { value: number; se: null | number }
    b: null | { value: number; se: null | number }
    difference: null | { value: number; se: null | number }
  }[]
}
type Flow = { payer: string; receiver: string; amount: number; causes: Causes22 }
type AuditResult = {
  run: string
  status: Status
  startYear: number
  lastYear: number
  seed: string
  engineVersion: string
  createdAt: string
  forkedFrom: null | string
  ensemble: null | string
  headHash: string
  events: number
  cohort: null | string
  year: null | number
  money: 'start' | 'year'
  sentences: string[]
  notes: string[]
  causes: Cause[]
  parties: PartyTotals[]
  flows: Flow[]
  flowsOmitted: number
  bridge: null | BridgeYear[]
}
type audit = (
  run: string,
  options?: undefined | { db?: undefined | string; cohort?: undefined | string; year?: undefined | number },
) => Promise<AuditResult>
type DiffResult = {
  a: RunInfo
  b: RunInfo
  scenario: ScenarioChange[]
  parting: null | Parting
  parties: { party: string; a: null | PartyOutcome; b: null | PartyOutcome }[]
}
type diff = (first: string, second: string, options?: undefined | StoreOptions) => Promise<DiffResult>
type ReplayResult = {
  years: Years23[]
  run: string
  status: Status
  startYear: number
  lastYear: number
  seed: string
  engineVersion: string
  createdAt: string
  forkedFrom: null | string
  ensemble: null | string
  headHash: string
  events: number
}
type replay = (
  run: string,
  options?: undefined | { db?: undefined | string; year?: undefined | number },
) => Promise<ReplayResult>
type ReplayedCohort = {
  name: string
  lives: number
  deaths: null | number
  expectedDeaths: null | number
  premiums: number
  creditedRate: null | number
  guaranteed: boolean
  benefits: number
  claim: number
  npv: null | Estimate
}
type ReplayedYear = {
  year: number
  equity: number
  stocks: number
  bonds: number
  deaths: null | number
  expectedDeaths: null | number
  cohorts: ReplayedCohort[]
  events: (
    | { type: 'PortfolioOpened'; year: number; data: PortfolioOpenedData; description: string }
    | { type: 'ScenarioAmended'; year: number; data: ScenarioAmendedData; description: string }
    | { type: 'EngineChanged'; year: number; data: EngineChangedData; description: string }
    | { type: 'AssumptionsChanged'; year: number; data: AssumptionsChangedData; description: string }
    | { type: 'TermsSolved'; year: number; data: TermsSolvedData; description: string }
    | { type: 'MixChanged'; year: number; data: MixChangedData; description: string }
    | { type: 'EquityPaidIn'; year: number; data: EquityPaidInData; description: string }
    | { type: 'CohortOnboarded'; year: number; data: CohortOnboardedData; description: string }
    | { type: 'OnboardingCompleted'; year: number; data: OnboardingCompletedData; description: string }
    | { type: 'PortfolioValued'; year: number; data: PortfolioValuedData; description: string }
    | { type: 'PremiumsPaid'; year: number; data: PremiumsPaidData; description: string }
    | { type: 'ReturnsEarned'; year: number; data: ReturnsEarnedData; description: string }
    | { type: 'InterestCredited'; year: number; data: InterestCreditedData; description: string }
    | { type: 'DeathsObserved'; year: number; data: DeathsObservedData; description: string }
    | { type: 'ExperienceUpdated'; year: number; data: ExperienceUpdatedData; description: string }
    | { type: 'ReservesUpdated'; year: number; data: ReservesUpdatedData; description: string }
    | { type: 'InsurerDefaulted'; year: number; data: InsurerDefaultedData; description: string }
    | { type: 'BenefitsPaid'; year: number; data: BenefitsPaidData; description: string }
    | { type: 'TransfersMeasured'; year: number; data: TransfersMeasuredData; description: string }
    | { type: 'YearClosed'; year: number; data: YearClosedData; description: string }
    | { type: 'PortfolioWoundUp'; year: number; data: PortfolioWoundUpData; description: string }
  )[]
  assets: number
  claims: number
  shortRate: number
  fundReturn: number
  premiums: number
  benefits: number
  equityPaidIn: number
  defaulted: boolean
}
type ScenarioChange = { path: string; a: unknown; b: unknown }
type PartyTotals = {
  party: string
  ended: boolean
  paidIn: number
  total: Estimate
  share: null | number
  decided: Estimate
  happened: Estimate
  causes: Transfers18
}
type FileReading = {
  format: string
  details: { label: string; value: string }[]
  field: string
  file: string
  sha256: string
}
type ScenarioOptions = { set?: undefined | { [key: string]: unknown } | readonly string[]; paths?: undefined | number }
type ScenarioSource = string | { [key: string]: unknown }
type Overrides = { [key: string]: unknown } | readonly string[]
type AdvanceOptions = {
  history?: undefined | string
  until?: undefined | number
  signal?: undefined | AbortSignal
  threads?: undefined | number
  onProgress?: undefined | ((progress: Progress) => void)
  onWarning?: undefined | ((warning: Problem) => void)
  set?: undefined | { [key: string]: unknown } | readonly string[]
  paths?: undefined | number
  db?: undefined | string
}
type advance = (run: string, options?: undefined | AdvanceOptions) => Promise<RunResult>
type CheckedCohort = {
  name: string
  product: 'cliquet' | 'terminal-bonus' | 'endowment'
  joins: number
  ends: number
  lives: number
  age: null | number
  premium: null | number
  guarantee: null | number | 'fair'
  participation: null | number | 'fair'
  benefit: null | number
  claim: number
}
type CheckResult = {
  name: string
  start: number
  end: number
  until: null | number
  history: { observed: number[]; otherwise: null | 'average' | 'simulated' }
  assets: number
  cohorts: CheckedCohort[]
  openTerms: OpenTerms24[]
  files: FileReading[]
  warnings: Problem[]
}
type check = (source: ScenarioSource, options?: undefined | ScenarioOptions) => Promise<CheckResult>
type Example = { name: string; description: string }
type examples = () => Promise<Example[]>
type InitOptions = { output?: undefined | string }
type InitResult = { file: string; name: string; description: string }
type init = (name?: undefined | string, __1?: undefined | InitOptions) => Promise<InitResult>
type ForkOptions = {
  year: number
  name: string
  until?: undefined | number
  signal?: undefined | AbortSignal
  threads?: undefined | number
  onProgress?: undefined | ((progress: Progress) => void)
  onWarning?: undefined | ((warning: Problem) => void)
  set?: undefined | { [key: string]: unknown } | readonly string[]
  paths?: undefined | number
  db?: undefined | string
}
type fork = (parent: string, options: ForkOptions) => Promise<RunResult>
type outlook = (source: ScenarioSource, options?: undefined | WorkOptions) => Promise<OutlookResult>
type CohortOutlook = {
  name: string
  product: 'cliquet' | 'terminal-bonus' | 'endowment'
  joins: number
  guarantee: null | number
  participation: null | number
  premium: null | number
  meanWealth: Estimate
  sdWealth: Estimate
  equivalentReturn: null | Estimate
  quantiles: { probability: number; value: number }[]
  lossProbability: null | Estimate
  classicalLossProbability: null | Estimate
  viableRange: null | { min: number; max: number }
  viableRangeEmpty: boolean
  criticalAversion: null | number
  willingnessToPay: { aversion: number; value: number; better: null | [number, number] }[]
}
type CohortValue = {
  claim: number
  marketValue: Estimate
  npv: Estimate
  stake: Estimate
  relativeNpv: Estimate
  defaultPut: Estimate
  defaultPutRatio: Estimate
  issueProbability: Estimate
  name: string
  product: 'cliquet' | 'terminal-bonus' | 'endowment'
  joins: number
  guarantee: null | number
  participation: null | number
  premium: null | number
}
type OutlookResult = {
  defaultProbability: Estimate
  defaultsByYear: { year: number; probability: Estimate }[]
  cohorts: CohortOutlook[]
  year: number
  paths: number
  seconds: number
  fair: boolean
  findings: string[]
  solved: SolvedTerm[]
  projections: number
  plan: { year: number; stocks: number; bonds: number; equity: number }[]
}
type Progress = { label: string; done: number; total: number }
type RunResult = {
  yearsAdded: number
  resumed: boolean
  interrupted: boolean
  run: string
  status: Status
  startYear: number
  lastYear: number
  seed: string
  engineVersion: string
  createdAt: string
  forkedFrom: null | string
  ensemble: null | string
  headHash: string
  events: number
}
type ValueResult = {
  assets: number
  cohorts: CohortValue[]
  shareholders: { npv: Estimate; marketValue: Estimate }
  leak: Estimate
  year: number
  paths: number
  seconds: number
  fair: boolean
  findings: string[]
  solved: SolvedTerm[]
  projections: number
  plan: { year: number; stocks: number; bonds: number; equity: number }[]
}
type WorkOptions = {
  threads?: undefined | number
  onProgress?: undefined | ((progress: Progress) => void)
  onWarning?: undefined | ((warning: Problem) => void)
  set?: undefined | { [key: string]: unknown } | readonly string[]
  paths?: undefined | number
}
type RunOptions = {
  name?: undefined | string
  signal?: undefined | AbortSignal
  threads?: undefined | number
  onProgress?: undefined | ((progress: Progress) => void)
  onWarning?: undefined | ((warning: Problem) => void)
  set?: undefined | { [key: string]: unknown } | readonly string[]
  paths?: undefined | number
  db?: undefined | string
}
type run = (source: ScenarioSource, options?: undefined | RunOptions) => Promise<RunResult>
type runEvents = (source: ScenarioSource, options?: undefined | RunOptions) => Observable<RecordedEvent>
type value = (source: ScenarioSource, options?: undefined | WorkOptions) => Promise<ValueResult>
type VariedValue = {
  vary: { [key: string]: unknown }
  assets: number
  cohorts: CohortValue[]
  shareholders: { npv: Estimate; marketValue: Estimate }
  leak: Estimate
  year: number
  paths: number
  seconds: number
  fair: boolean
  findings: string[]
  solved: SolvedTerm[]
  projections: number
  plan: { year: number; stocks: number; bonds: number; equity: number }[]
}
type varyOutlook = (source: ScenarioSource, vary: Vary, options?: undefined | WorkOptions) => Promise<VaryOutlook25[]>
type varyValue = (source: ScenarioSource, vary: Vary, options?: undefined | WorkOptions) => Promise<VaryValue26[]>
type Vary = readonly string[] | { [key: string]: readonly unknown[] }
type EnsembleInfo = {
  ensemble: string
  status: 'complete' | 'incomplete' | 'failed'
  histories: number
  recorded: number
  defaulted: number
  failed: number
  startYear: number
  lastYear: number
  seed: string
  scenarioHash: string
  engineVersion: string
  createdAt: string
}
type EnsembleResults = {
  scenario: Scenario11
  inputs: { field: string; file: string; sha256: string }[]
  headHash: string
  defaultFrequency: null | { count: number; of: number; value: number; low: number; high: number }
  defaultsByYear: {
    year: number
    atRisk: number
    inYear: { count: number; of: number; value: number; low: number; high: number }
    cumulative: { count: number; of: number; value: number; low: number; high: number }
  }[]
  fans: Fans19
  unfair: {
    count: number
    of: number
    share: null | number
    byYear: { count: number; of: number; value: number; low: number; high: number; year: number }[]
  }
  causes: Cause[]
  parties: {
    party: string
    tookPart: number
    total: {
      histories: number
      mean: { value: number; se: null | number }
      p05: number
      p25: number
      p50: number
      p75: number
      p95: number
    }
    causes: Causes20
  }[]
  ranked: null | Ranked21
  failures: { history: number; attempts: number; error: string }[]
  notes: {
    coverage: string
    defaults: string
    terms: string
    equity: string
    unfair: string
    transfers: string
    ranking: string
  }
  ensemble: string
  status: 'complete' | 'incomplete' | 'failed'
  histories: number
  recorded: number
  defaulted: number
  failed: number
  startYear: number
  lastYear: number
  seed: string
  scenarioHash: string
  engineVersion: string
  createdAt: string
}
type ArchiveResult = { run: string; file: string; events: number; headHash: string }
type exportArchive = (run: string, file: string, options?: undefined | StoreOptions) => Promise<ArchiveResult>
type ImportOptions = { name?: undefined | string; db?: undefined | string }
type ImportResult = {
  imported: boolean
  run: string
  status: Status
  startYear: number
  lastYear: number
  seed: string
  engineVersion: string
  createdAt: string
  forkedFrom: null | string
  ensemble: null | string
  headHash: string
  events: number
}
type importArchive = (file: string, options?: undefined | ImportOptions) => Promise<ImportResult>
type RebuildResult = { rebuilt: string[] }
type RemoveResult = { removed: string[] }
type RunListing = RunInfo | RunListing27
type RunsOptions = { ensemble?: undefined | string; db?: undefined | string }
type rebuild = (run?: undefined | string, options?: undefined | StoreOptions) => Promise<RebuildResult>
type remove = (run: string, options?: undefined | StoreOptions) => Promise<RemoveResult>
type runs = (options?: undefined | RunsOptions) => Promise<RunListing[]>
type SqlOptions = { timeout?: undefined | number; db?: undefined | string }
type sql = (query: string, options?: undefined | SqlOptions) => Promise<{ [key: string]: unknown }[]>
type VerifyOptions = {
  head?: undefined | string
  onProgress?: undefined | ((progress: { label: string; done: number; total: number }) => void)
  db?: undefined | string
}
type VerifyResult = { ok: boolean; runs: Runs28[] }
type verify = (run?: undefined | string, options?: undefined | VerifyOptions) => Promise<VerifyResult>
type RecordedEvent =
  | {
      type: 'PortfolioOpened'
      year: number
      data: PortfolioOpenedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'ScenarioAmended'
      year: number
      data: ScenarioAmendedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'EngineChanged'
      year: number
      data: EngineChangedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'AssumptionsChanged'
      year: number
      data: AssumptionsChangedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'TermsSolved'
      year: number
      data: TermsSolvedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | { type: 'MixChanged'; year: number; data: MixChangedData; run: string; seq: number; version: number; hash: string }
  | {
      type: 'EquityPaidIn'
      year: number
      data: EquityPaidInData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'CohortOnboarded'
      year: number
      data: CohortOnboardedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'OnboardingCompleted'
      year: number
      data: OnboardingCompletedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'PortfolioValued'
      year: number
      data: PortfolioValuedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'PremiumsPaid'
      year: number
      data: PremiumsPaidData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'ReturnsEarned'
      year: number
      data: ReturnsEarnedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'InterestCredited'
      year: number
      data: InterestCreditedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'DeathsObserved'
      year: number
      data: DeathsObservedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'ExperienceUpdated'
      year: number
      data: ExperienceUpdatedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'ReservesUpdated'
      year: number
      data: ReservesUpdatedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'InsurerDefaulted'
      year: number
      data: InsurerDefaultedData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'BenefitsPaid'
      year: number
      data: BenefitsPaidData
      run: string
      seq: number
      version: number
      hash: string
    }
  | {
      type: 'TransfersMeasured'
      year: number
      data: TransfersMeasuredData
      run: string
      seq: number
      version: number
      hash: string
    }
  | { type: 'YearClosed'; year: number; data: YearClosedData; run: string; seq: number; version: number; hash: string }
  | {
      type: 'PortfolioWoundUp'
      year: number
      data: PortfolioWoundUpData
      run: string
      seq: number
      version: number
      hash: string
    }
type RunInfo = {
  run: string
  status: Status
  startYear: number
  lastYear: number
  seed: string
  engineVersion: string
  createdAt: string
  forkedFrom: null | string
  ensemble: null | string
  headHash: string
  events: number
}
type StoreOptions = { db?: undefined | string }
type ReproduceOptions = {
  paths?: undefined | number
  threads?: undefined | number
  onProgress?: undefined | ((progress: Progress) => void)
}
type ReproduceResult = { rule: string; studies: Studies29[] }
type reproduce = (name?: undefined | string, __1?: undefined | ReproduceOptions) => Promise<ReproduceResult>
type Estimate = { value: number; se: number }
type Market1 = {
  rates:
    | { model: 'constant'; rate: number }
    | { initial: number; mean: number; speed: number; volatility: number; riskPrice: number; model: 'vasicek' }
    | { initial: number; mean: number; speed: number; volatility: number; riskPrice: number; model: 'cir' }
    | { model: 'hull-white'; curve: { [key: string]: number }; speed: number; volatility: number; riskPrice: number }
  stocks: { volatility: number; correlation: number; drift?: undefined | number; riskPrice?: undefined | number }
}
type Table2 = {
  model: 'rates'
  ultimate: { firstAge: number; rates: number[] }
  select?: undefined | { firstAge: number; rates: (null | number)[][] }
  trend?: undefined | { baseYear: number; firstAge: number; rates: number[] }
}
type Mortality3 = {
  pricing: { mean: number; variance: number }
  reserving: 'known' | 'learned'
  table?: undefined | { model: 'gompertz'; level: number; growth: number } | Table2
  actual?: undefined | { mean: number; variance: number }
}
type Cohorts4 = {
  name?: undefined | string
  joins?: undefined | number | number[]
  term: number
  lives: number
  age?: undefined | number
  table?: undefined | { model: 'gompertz'; level: number; growth: number } | Table2
  premium?: undefined | number
  premiumYears?: undefined | number
  account: number
  guarantee: number | 'fair' | { solve: 'fair'; min?: undefined | number; max?: undefined | number }
  participation: number | 'fair' | { solve: 'fair'; min?: undefined | number; max?: undefined | number }
  compounding: 'annual' | 'continuous'
  product: 'cliquet'
  surrenderRate: number
}
type Cohorts5 = {
  name?: undefined | string
  joins?: undefined | number | number[]
  term: number
  lives: number
  age?: undefined | number
  table?: undefined | { model: 'gompertz'; level: number; growth: number } | Table2
  premium?: undefined | number
  premiumYears?: undefined | number
  account: number
  guarantee: number | 'fair' | { solve: 'fair'; min?: undefined | number; max?: undefined | number }
  participation: number | 'fair' | { solve: 'fair'; min?: undefined | number; max?: undefined | number }
  compounding: 'annual' | 'continuous'
  product: 'terminal-bonus'
}
type Cohorts6 = {
  name?: undefined | string
  joins?: undefined | number | number[]
  term: number
  lives: number
  age?: undefined | number
  table?: undefined | { model: 'gompertz'; level: number; growth: number } | Table2
  premium?: undefined | number
  premiumYears?: undefined | number
  product: 'endowment'
  benefit: number
  interest: number
  payFrom?: undefined | number
  loading: number
  classicalLoading?: undefined | number
  riskShare: number
  adjust: 'benefit' | 'level' | 'premium'
}
type Rates7 = {
  initial?: undefined | number
  mean?: undefined | number
  speed?: undefined | number
  volatility?: undefined | number
  model?: undefined | 'cir' | 'constant' | 'hull-white' | 'vasicek'
  rate?: undefined | number
  riskPrice?: undefined | number
  curve?: undefined | { [key: string]: number }
}
type Market8 = {
  rates?: undefined | Rates7
  stocks?:
    | undefined
    | {
        volatility?: undefined | number
        drift?: undefined | number
        riskPrice?: undefined | number
        correlation?: undefined | number
      }
}
type Plan9 = {
  year: number | number[]
  stocks?:
    | undefined
    | number
    | 'fair'
    | 'neutral'
    | { solve: 'fair' | 'neutral'; min?: undefined | number; max?: undefined | number }
  bonds?:
    | undefined
    | number
    | 'fair'
    | 'neutral'
    | { solve: 'fair' | 'neutral'; min?: undefined | number; max?: undefined | number }
  equity?:
    | undefined
    | number
    | 'fair'
    | 'neutral'
    | { defaultProbability: number; max?: undefined | number; min?: undefined | number }
    | { defaultPutRatio: number | 'equal'; max?: undefined | number; min?: undefined | number }
    | { solve: 'fair' | 'neutral'; min?: undefined | number; max?: undefined | number }
  market?: undefined | Market8
}
type Years10 = {
  year: number
  rate?: undefined | number
  term?: undefined | number
  stocks?: undefined | number
  cash?: undefined | number
  bonds?: undefined | number
  fund?: undefined | number
  [key: string]: undefined | number
}
type Scenario11 = {
  market: Market1
  mortality: Mortality3
  cohorts: (Cohorts4 | Cohorts5 | Cohorts6 | { modelPoints: (Cohorts4 | Cohorts5 | Cohorts6)[] })[]
  start: number
  until?: undefined | number
  seed: string
  fund: { stocks: number; bonds: number; equity: number; bondTerm?: undefined | number }
  solvencyTest: 'maturities' | 'yearly'
  plan: Plan9[]
  history:
    | 'average'
    | 'simulated'
    | { years: Years10[]; term?: undefined | number; otherwise?: undefined | 'average' | 'simulated' }
  valuation: { newBusiness: 'closed' | 'planned'; paths?: undefined | number; precision?: undefined | number }
}
type Market12 = {
  x: number
  curveDate: number
  rates:
    | { model: 'constant'; rate: number }
    | { model: 'vasicek'; initial: number; mean: number; speed: number; volatility: number; riskPrice: number }
    | { model: 'cir'; initial: number; mean: number; speed: number; volatility: number; riskPrice: number }
    | { model: 'hull-white'; curve: { [key: string]: number }; speed: number; volatility: number; riskPrice: number }
  stocks: { volatility: number; correlation: number; drift?: undefined | number; riskPrice?: undefined | number }
}
type Contract13 = {
  guarantee: number
  participation: number
  premium?: undefined | number
  term: number
  lives: number
  age?: undefined | number
  account: number
  compounding: 'annual' | 'continuous'
  product: 'cliquet'
  surrenderRate: number
  name: string
  joins: number
  ends: number
  premiumYears: number
}
type Contract14 = {
  guarantee: number
  participation: number
  premium?: undefined | number
  term: number
  lives: number
  age?: undefined | number
  account: number
  compounding: 'annual' | 'continuous'
  product: 'terminal-bonus'
  name: string
  joins: number
  ends: number
  premiumYears: number
}
type Contract15 = {
  benefit: number
  premium?: undefined | number
  term: number
  lives: number
  age?: undefined | number
  product: 'endowment'
  interest: number
  payFrom?: undefined | number
  loading: number
  classicalLoading?: undefined | number
  riskShare: number
  adjust: 'benefit' | 'level' | 'premium'
  name: string
  joins: number
  ends: number
  premiumYears: number
}
type Cohorts16 = {
  cohort: string
  marketValue: number
  npv: { value: number; se: number }
  stake: { value: number; se: number }
  defaultPut: { value: number; se: number }
  defaultPutRatio: { value: number; se: number }
}
type Cohorts17 = {
  cohort: string
  available: number
  required: number
  gap: number
  policyholderShare: number
  insurerShare: number
  reserve: number
  benefit: number
  extraPremium: number
  books: { [key: string]: number }
}
type Transfers18 = {
  opening?: undefined | Estimate
  assumptions?: undefined | Estimate
  'asset-mix'?: undefined | Estimate
  onboarding?: undefined | Estimate
  market?: undefined | Estimate
  mortality?: undefined | Estimate
  default?: undefined | Estimate
}
type Fans19 = {
  stocks: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
  bonds: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
  equity: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
  equityPaidIn: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
  guarantee: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
  participation: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
  premium: {
    year: number
    cohort: null | string
    histories: number
    mean: { value: number; se: null | number }
    p05: number
    p25: number
    p50: number
    p75: number
    p95: number
  }[]
}
type Causes20 = {
  opening?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
  assumptions?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
  'asset-mix'?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
  onboarding?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
  market?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
  mortality?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
  default?:
    | undefined
    | {
        histories: number
        mean: { value: number; se: null | number }
        p05: number
        p25: number
        p50: number
        p75: number
        p95: number
      }
}
type Ranked21 = {
  worst: {
    run: string
    rank: number
    status: Status
    lastYear: number
    shortfall: number
    shareholdersTransfer: number
  }
  median: {
    run: string
    rank: number
    status: Status
    lastYear: number
    shortfall: number
    shareholdersTransfer: number
  }
  best: { run: string; rank: number; status: Status; lastYear: number; shortfall: number; shareholdersTransfer: number }
}
type Causes22 = {
  opening?: undefined | number
  assumptions?: undefined | number
  'asset-mix'?: undefined | number
  onboarding?: undefined | number
  market?: undefined | number
  mortality?: undefined | number
  default?: undefined | number
}
type Years23 = {
  year: number
  equity: number
  stocks: number
  bonds: number
  deaths: null | number
  expectedDeaths: null | number
  cohorts: ReplayedCohort[]
  events: (
    | {
        type: 'PortfolioOpened'
        year: number
        data: PortfolioOpenedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'ScenarioAmended'
        year: number
        data: ScenarioAmendedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'EngineChanged'
        year: number
        data: EngineChangedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'AssumptionsChanged'
        year: number
        data: AssumptionsChangedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'TermsSolved'
        year: number
        data: TermsSolvedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'MixChanged'
        year: number
        data: MixChangedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'EquityPaidIn'
        year: number
        data: EquityPaidInData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'CohortOnboarded'
        year: number
        data: CohortOnboardedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'OnboardingCompleted'
        year: number
        data: OnboardingCompletedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'PortfolioValued'
        year: number
        data: PortfolioValuedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'PremiumsPaid'
        year: number
        data: PremiumsPaidData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'ReturnsEarned'
        year: number
        data: ReturnsEarnedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'InterestCredited'
        year: number
        data: InterestCreditedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'DeathsObserved'
        year: number
        data: DeathsObservedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'ExperienceUpdated'
        year: number
        data: ExperienceUpdatedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'ReservesUpdated'
        year: number
        data: ReservesUpdatedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'InsurerDefaulted'
        year: number
        data: InsurerDefaultedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'BenefitsPaid'
        year: number
        data: BenefitsPaidData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'TransfersMeasured'
        year: number
        data: TransfersMeasuredData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'YearClosed'
        year: number
        data: YearClosedData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
    | {
        type: 'PortfolioWoundUp'
        year: number
        data: PortfolioWoundUpData
        run: string
        seq: number
        version: number
        hash: string
        description: string
      }
  )[]
  assets: number
  claims: number
  shortRate: number
  fundReturn: number
  premiums: number
  benefits: number
  equityPaidIn: number
  defaulted: boolean
}
type OpenTerms24 = {
  year: number
  field: 'stocks' | 'bonds' | 'equity' | 'guarantee' | 'participation'
  cohort: null | string
  rule: 'fair' | 'neutral' | 'defaultPutRatio' | 'defaultProbability'
}
type VaryOutlook25 = {
  vary: { [key: string]: unknown }
  defaultProbability: Estimate
  defaultsByYear: { year: number; probability: Estimate }[]
  cohorts: CohortOutlook[]
  year: number
  paths: number
  seconds: number
  fair: boolean
  findings: string[]
  solved: SolvedTerm[]
  projections: number
  plan: { year: number; stocks: number; bonds: number; equity: number }[]
}
type VaryValue26 = {
  vary: { [key: string]: unknown }
  assets: number
  cohorts: CohortValue[]
  shareholders: { npv: Estimate; marketValue: Estimate }
  leak: Estimate
  year: number
  paths: number
  seconds: number
  fair: boolean
  findings: string[]
  solved: SolvedTerm[]
  projections: number
  plan: { year: number; stocks: number; bonds: number; equity: number }[]
}
type RunListing27 = {
  run: string
  ensemble: string
  status: 'complete' | 'incomplete' | 'failed'
  histories: number
  recorded: number
  defaulted: number
  failed: number
  startYear: number
  lastYear: number
  seed: string
  scenarioHash: string
  engineVersion: string
  createdAt: string
}
type Runs28 = {
  run: string
  events: number
  headHash: null | string
  fault: null | {
    check: 'chain' | 'events' | 'balance' | 'head' | 'projection'
    seq: null | number
    year: null | number
    message: string
  }
}
type Studies29 = {
  study: string
  source: string
  margins: string
  notes: string[]
  figures: {
    table: string
    setting: string
    figure: string
    published: number
    computed: Estimate
    verdict: 'agrees' | 'close' | 'differs'
    reason: null | string
    percent: boolean
    decimals: number
  }[]
}
