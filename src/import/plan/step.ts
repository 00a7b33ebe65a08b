import { show, showValue } from '../../core/show';
import {
  checkOptions,
  either,
  FUNCTION,
  invalidOption,
  objectOf,
  type Rules,
  rule,
  TEXT,
} from '../../options/option-rules';
import type { RowSource } from '../../write/row-source';
import type { AnyRow, ImportCounts, Saved } from '../engine/outcomes';
import { EXISTING, type Existing, IDENTIFIER, type Identifier, NAMES } from '../engine/saving/identifier';
import type { FailedRow } from '../engine/session/failed-row';
import { VALUES } from '../engine/table/added-values';
import { checkTableName } from '../engine/table/db-table';
import type { KyselyDatabase } from '../hosts/database';

export interface StepReport extends ImportCounts {
  table: string;
}

/** The rows of one table. Callbacks are awaited, and all but `rows` and `beforeAll` get the step's transaction as `db`. */
export interface Step<Db = KyselyDatabase> {
  /** The table's name. */
  table: string;
  /** Any iterable of objects, or a function that gives one when the step's turn comes. */
  rows: RowSource | ((context: { db: Db }) => RowSource | Promise<RowSource>);
  /** The key under which each row has its old id, or the keys of its parts. A step needs this or `find`. */
  legacyKey?: string | readonly string[];
  /** The column that keeps the old id. Default: `'legacy_id'`. */
  legacyColumn?: string;
  /** Columns that hold old ids, each with the table that those are of, or a function that names it for each row. */
  references?: Readonly<Record<string, string | ((row: AnyRow) => string)>>;
  /** Set on every row. Old ids, `find` and references reach only rows that have them. */
  values?: Readonly<Record<string, unknown>>;
  /** Gives the columns for a row, with old ids in `references`; or `null` or `false` to skip it. */
  map?: (row: AnyRow, context: { db: Db }) => unknown;
  /** Finds a row that exists without this old id. It gets the row as mapped. */
  find?: Identifier<AnyRow>;
  /** What to do with a row that exists. Default: `'skip'`. */
  existing?: Existing;
  /** Gets each row that fails, and the step goes on. It may return a mended row, which is tried once. Without it, the first failure ends the plan. */
  rescue?: (failed: FailedRow<AnyRow>, context: { db: Db }) => unknown;
  /** Called before the step's transaction begins. */
  beforeAll?: (context: { db: Db }) => unknown;
  /** Gets each row that was created or updated, as its source gave it. Not called in a dry run. */
  afterSave?: (row: AnyRow, saved: Saved<Db>) => unknown;
  /** Not called in a dry run. */
  afterAll?: (report: StepReport, context: { db: Db }) => unknown;
}

export const LEGACY_COLUMN = 'legacy_id';

const RULES: Rules<Step> = {
  table: TEXT,
  rows: rule(
    'an iterable, or a function that gives one',
    (value) =>
      typeof value === 'function' ||
      (typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value)),
  ),
  legacyKey: NAMES,
  legacyColumn: TEXT,
  references: objectOf(either(TEXT, FUNCTION)),
  values: VALUES,
  map: FUNCTION,
  find: IDENTIFIER,
  existing: EXISTING,
  rescue: FUNCTION,
  beforeAll: FUNCTION,
  afterSave: FUNCTION,
  afterAll: FUNCTION,
};

export function checkSteps(steps: readonly Step[]): Step[] {
  if (!Array.isArray(steps)) throw invalidOption(`The steps must be an array, not ${showValue(steps)}.`);
  return steps.map((given) => {
    const step = checkOptions<Step>(given, RULES);
    checkTableName(step.table);
    const start = `The step for ${show(step.table)}`;
    if (!step.rows) throw invalidOption(`${start} has no rows.`);
    if (step.legacyKey?.length === 0) throw invalidOption(`${start} has an empty legacyKey.`);
    if (!step.legacyKey && !step.find)
      throw invalidOption(`${start} needs legacyKey or find, or a second run would add its rows again.`);
    if (!step.legacyKey && step.legacyColumn) throw invalidOption(`${start} has a legacyColumn but no legacyKey.`);
    return step as Step;
  });
}

/** Each step behind those that it refers to, and otherwise as given. One that may refer to any comes as late as it can. */
export function orderSteps(steps: readonly Step[]): Step[] {
  const ordered = new Set<Step>();
  const visit = (step: Step, path: readonly Step[]): void => {
    if (ordered.has(step)) return;
    if (path.includes(step)) {
      const cycle = [...path.slice(path.indexOf(step)), step].map(({ table }) => show(table)).join(' → ');
      throw invalidOption(
        `The steps refer to each other in a cycle: ${cycle}. Leave one reference out, and set it with a second plan.`,
      );
    }
    for (const table of namedTables(step)) {
      const fillers = steps.filter((other) => other.table === table);
      if (fillers.length > 0 && fillers.every(({ legacyKey }) => !legacyKey))
        throw invalidOption(`The step for ${show(step.table)} refers to ${show(table)}, whose step has no legacyKey.`);
      if (table !== step.table) for (const other of fillers) visit(other, [...path, step]);
    }
    ordered.add(step);
  };
  for (const step of steps) visit(step, []);
  const late = new Set<Step>();
  for (const step of ordered) {
    const mayReferToAny = Object.values(step.references ?? {}).some((table) => typeof table === 'function');
    if (mayReferToAny || [...late].some(({ table }) => table === step.table || namedTables(step).includes(table)))
      late.add(step);
  }
  return [...[...ordered].filter((step) => !late.has(step)), ...late];
}

function namedTables({ references = {} }: Step): string[] {
  return Object.values(references).filter((table) => typeof table === 'string');
}
