// Takes the rows of one step through batches, each behind the rows that it refers to.

import { show } from '../../core/show';
import type { Warning } from '../../core/warnings';
import { isPlainObject } from '../../options/option-rules';
import type { EachRow } from '../../write/consuming';
import type { AnyRow } from '../engine/outcomes';
import { Batch } from '../engine/session/batches';
import { type FailedRow, failedRowError } from '../engine/session/failed-row';
import { orRefusal, Refusal } from '../engine/session/refusal';
import { publicId } from '../engine/table/ids';
import { saveCycles } from './cycles';
import { unknownReference } from './references';
import type { Step, StepReport } from './step';
import type { StepEntry, StepTable } from './step-table';
import { WaitingRows } from './waiting-rows';

export interface PlanOptions {
  /** Do everything but `afterSave` and `afterAll`, and then take it back. Default: `false`. */
  dryRun?: boolean;
  /** Rows that are looked up and saved together. Default: `1000`. */
  batchSize?: number;
  /** Called, and awaited, after each batch, with the counts of its step so far. */
  onProgress?: (report: StepReport) => unknown;
  /** Gets `value-changed`. By default that is printed. */
  onWarning?: (warning: Warning) => unknown;
  /** The zone in which dates go into columns that have none. Default: UTC. */
  timeZone?: string;
  /** Stops with the signal's reason, and takes back the step in hand. */
  signal?: AbortSignal;
}

export class StepRun {
  readonly #target: StepTable;
  readonly #step: Step;
  readonly #options: PlanOptions;
  readonly #report: StepReport;
  readonly #batch: Batch<StepEntry>;
  readonly #waiting = new WaitingRows<StepEntry>();
  /** The rows that `rescue` has given and that are still to be tried, and the numbers of all that it has. */
  readonly #mended: { row: AnyRow; record: number }[] = [];
  readonly #mendedRecords = new Set<number>();

  constructor(target: StepTable, step: Step, options: PlanOptions) {
    this.#target = target;
    this.#step = step;
    this.#options = options;
    this.#report = { table: step.table, created: 0, updated: 0, skipped: 0, failed: 0 };
    this.#batch = new Batch(options.batchSize);
  }

  async run(each: EachRow): Promise<StepReport> {
    await each(this.#options.signal, async (row, record) => {
      await this.#add(row as AnyRow, record);
      await this.#addMended();
    });
    do await this.#finish();
    while (this.#mended.length > 0);
    return this.#report;
  }

  async #addMended(): Promise<void> {
    for (let next = this.#mended.shift(); next; next = this.#mended.shift()) await this.#add(next.row, next.record);
  }

  /** Saves what is left. It stops early once a row has been mended, since waiting rows may need that one. */
  async #finish(): Promise<void> {
    await this.#addMended();
    await this.#flush(this.#batch.take());
    // The database may take ids for equal that are spelt differently here, such as 7 and "07".
    for (let before = -1; !this.#waiting.isEmpty && before < this.#settledCount; ) {
      before = this.#settledCount;
      await this.#flush(this.#waiting.releaseAll());
    }
    if (!this.#waiting.isEmpty && this.#mended.length === 0) {
      await this.#count(await this.#saveCycles(this.#waiting.releaseAll()));
      await this.#options.onProgress?.({ ...this.#report });
    }
  }

  get #settledCount(): number {
    const { created, updated, skipped, failed } = this.#report;
    return created + updated + skipped + failed;
  }

  async #add(source: AnyRow, record: number): Promise<void> {
    const { map } = this.#step;
    const { session } = this.#target.table;
    // The map may change its row.
    const oldId = this.#target.oldIdOf(source);
    const before = this.#target.references.dependOnRows ? { ...source } : undefined;
    const mapped = map ? await session.callOnRow('map failed', () => map(source, { db: session.db })) : source;
    if (map && (mapped === null || mapped === false)) {
      this.#report.skipped++;
      return;
    }
    const references = mapped instanceof Refusal ? mapped : await this.#target.references.of(before, mapped);
    const entry =
      references instanceof Refusal
        ? references
        : orRefusal(() => this.#target.entryOf({ source, record }, mapped, oldId, references));
    if (entry instanceof Refusal) await this.#fail({ source, record }, entry);
    else if (this.#batch.add(entry, entry.size)) await this.#flush(this.#batch.take());
  }

  /** Saves what can be saved, and then the rows that have waited for those, level by level. */
  async #flush(batch: StepEntry[]): Promise<void> {
    for (let entries = batch; entries.length > 0; ) {
      const resolved = await this.#each(entries, (some) => this.#target.resolve(some));
      const [ready, roots]: StepEntry[][] = [[], []];
      for (const entry of resolved) {
        const open = [...entry.open];
        const foreign = open.find(([{ isToItself }]) => !isToItself);
        // A row must not overtake an earlier one with its old id.
        const awaited =
          this.#waiting.awaitedBy(entry.oldId) ?? open.map(([, id]) => String(id)).find((id) => id !== entry.oldId);
        if (foreign) await this.#fail(entry, unknownReference(...foreign));
        else if (awaited !== undefined)
          this.#waiting.add(entry, awaited, this.#step.legacyKey ? entry.oldId : undefined);
        else (open.length > 0 ? roots : ready).push(entry);
      }
      const saved = [
        ...(await this.#each(ready, (some) => this.#target.save(some))),
        ...(await this.#saveCycles(roots)),
      ];
      await this.#count(saved);
      entries = saved.flatMap(({ oldId }) => this.#waiting.release(oldId));
    }
    await this.#options.onProgress?.({ ...this.#report });
  }

  #saveCycles(entries: readonly StepEntry[]): Promise<StepEntry[]> {
    return saveCycles(this.#target, entries, (entry, refusal) => this.#fail(entry, refusal));
  }

  /** Resolves to the entries for which `work` has succeeded. */
  async #each(entries: StepEntry[], work: (some: StepEntry[]) => Promise<void>): Promise<StepEntry[]> {
    const refused = new Set<StepEntry>();
    await this.#target.table.session.saveEach(entries, work, (entry, refusal) => {
      refused.add(entry);
      return this.#fail(entry, refusal);
    });
    return entries.filter((entry) => !refused.has(entry));
  }

  async #count(saved: readonly StepEntry[]): Promise<void> {
    const { table } = this.#target;
    const { session } = table;
    const { afterSave } = this.#step;
    for (const { action = 'skipped', source, id, cells, record } of saved) {
      this.#report[action]++;
      if (action !== 'skipped') session.changes.count(cells, record);
      if (afterSave && action !== 'skipped')
        await session.call(() => afterSave(source, { id: publicId(table, id), action, db: session.db }));
    }
  }

  async #fail({ source, record }: Pick<StepEntry, 'source' | 'record'>, refusal: Refusal): Promise<void> {
    const { table, rescue } = this.#step;
    const failed: FailedRow<AnyRow> = { ...refusal.describe(`Row ${record} for ${show(table)}`), record, row: source };
    if (!rescue) throw failedRowError(failed);
    const { session } = this.#target.table;
    const result = await session.call(() => rescue(failed, { db: session.db }));
    if (this.#mendedRecords.has(record) || result === failed || !isMended(result, source)) this.#report.failed++;
    else {
      this.#mendedRecords.add(record);
      this.#mended.push({ row: result, record });
    }
  }
}

/** A `rescue` that only logs may return anything, such as the result of a query. That has no key of the row. */
function isMended(result: unknown, source: AnyRow): result is AnyRow {
  return isPlainObject(result) && Object.keys(result).some((key) => key in Object(source));
}
