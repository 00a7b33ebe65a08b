export { type BulkInsertOptions, type BulkInsertResult, bulkInsert } from './bulk-insert';
export type { FailedRow } from './failed-row';
export { type ImportResult, importCsv } from './import-csv';
export type { ImportOptions } from './import-options';
export { importPlan } from './import-plan';
export type { Step, StepReport } from './step';
export type { PlanOptions } from './step-run';
