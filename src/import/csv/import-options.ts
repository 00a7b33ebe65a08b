import type { BadRow } from '../../core/errors';
import {
  atLeast,
  BOOLEAN,
  checkOptions,
  either,
  FUNCTION,
  invalidOption,
  oneOf,
  type Rules,
  TEXT,
} from '../../options/option-rules';
import type { ReadOptions } from '../../options/read-options';
import { READ_ALIASES, READ_RULES } from '../../options/read-settings';
import type { AnyRow, ImportCounts, Saved } from '../engine/outcomes';
import { EXISTING, type Existing, IDENTIFIER, type Identifier } from '../engine/saving/identifier';
import { TIMESTAMPS, VALUES } from '../engine/table/added-values';
import { checkTableName } from '../engine/table/db-table';
import type { KyselyDatabase } from '../hosts/database';

/** What `beforeSave` is told. */
export interface Unsaved<Db> {
  line: number;
  /** The import's transaction. Use it for every query in a callback. */
  db: Db;
  /** Whether `identifier` finds a stored row, or an earlier one of the file, by the row as it was read. */
  exists: boolean;
  /** Fetches that row. Undefined if there is none, or if it is an earlier one that still waits in its batch. */
  stored(): Promise<AnyRow | undefined>;
}

/** What importing adds to the options of reading, or gives another meaning. */
export interface ImportSettings<Row = AnyRow, Db = KyselyDatabase> {
  /** The table's name. */
  table: string;
  /** Makes the table if it is missing, with types that lose nothing. Default: `false`. */
  create?: boolean;
  /** Finds the row to update. Without it, or where its cells are empty, a row is created. */
  identifier?: Identifier<Row>;
  /** What to do with a row that `identifier` finds. Default: `'update'`. */
  existing?: Existing;
  /** Set on every row, over the file's own cells. `identifier` finds only rows that have them. */
  values?: Readonly<Record<string, unknown>>;
  /** Fill `created_at` and `updated_at`, or the columns named, where a row lacks them. Default: `false`. */
  timestamps?: boolean | { created?: string; updated?: string };
  /** Do everything but `afterSave`, and then take it back. Default: `false`. */
  dryRun?: boolean;
  /** Rows that are looked up and saved together. Default: `1000`, or up to `8000` where PostgreSQL's COPY takes them and no callback watches. */
  batchSize?: number;
  /** Lets PostgreSQL's `COPY` take the rows where that gives the same result. Default: `true`. */
  copy?: boolean;
  /** May change the row, return another, or return `false` or `null` to skip it. If it throws, the row is bad. */
  beforeSave?: (row: Row, context: Unsaved<Db>) => unknown;
  /** Gets each row that was created or updated, after its batch. If it throws, everything is taken back. */
  afterSave?: (row: Row, saved: Saved<Db> & { line: number }) => unknown;
  /**
   * `'collect'` (the default) lists bad rows in the result, `'skip'` only counts them, and a function gets each.
   * `'abort'` takes everything back at the first.
   */
  onBadRow?: 'collect' | 'skip' | 'abort' | ((badRow: BadRow) => unknown);
  /** Called, and awaited, after each batch. */
  onProgress?: (progress: ImportCounts & { bytes: number; totalBytes: number | undefined }) => unknown;
}

/** The options of reading that keep their meaning. */
export type ImportReadOptions = Omit<ReadOptions, keyof ImportSettings | 'chunkSize' | 'concurrency'>;
export type ImportOptions<Row = AnyRow, Db = KyselyDatabase> = ImportReadOptions & ImportSettings<Row, Db>;

const OWN_RULES: Rules<ImportSettings> = {
  table: TEXT,
  create: BOOLEAN,
  identifier: IDENTIFIER,
  existing: EXISTING,
  values: VALUES,
  timestamps: TIMESTAMPS,
  dryRun: BOOLEAN,
  batchSize: atLeast(1),
  copy: BOOLEAN,
  beforeSave: FUNCTION,
  afterSave: FUNCTION,
  onBadRow: either(oneOf('collect', 'skip', 'abort'), FUNCTION),
  onProgress: FUNCTION,
};

export function importSettings(options: ImportOptions): { settings: ImportOptions; reading: ReadOptions } {
  const { chunkSize: _chunkSize, concurrency: _concurrency, ...readRules } = READ_RULES;
  const rules: Rules<ImportOptions> = { ...readRules, ...OWN_RULES };
  const settings = checkOptions(options, rules, { ...READ_ALIASES, chunksize: 'batchSize' });
  checkTableName(settings.table);
  if (settings.existing && !settings.identifier) throw invalidOption('The option existing needs an identifier.');
  if (settings.header === false && !settings.schema)
    throw invalidOption('Rows need keys to be imported. Set header to the list of their columns.');
  // Rows that the database refuses count too, so the reader is not to keep that count.
  const reading = Object.entries(settings).filter(([name]) => !(name in OWN_RULES) && name !== 'maxBadRows');
  return { settings: settings as ImportOptions, reading: Object.fromEntries(reading) };
}
