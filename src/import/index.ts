export { type BulkInsertOptions, type BulkInsertResult, bulkInsert } from './bulk/bulk-insert';
export { importCsv } from './csv/import-csv';
export type { ImportResult } from './csv/import-file';
export type { ImportOptions } from './csv/import-options';
export type { FailedRow } from './engine/session/failed-row';
export { sql } from './engine/session/sql';
export { importPlan } from './plan/import-plan';
export type { Step, StepReport } from './plan/step';
export type { PlanOptions } from './plan/step-run';
