// Takes the rows of one step through batches, each behind the rows that it refers to.

import type { EachRow } from '../core/consuming';
import { show } from '../core/show';
import { Batch } from './batches';
import type { Bound } from './encode';
import { type FailedRow, failedRowError } from './failed-row';
import { publicId } from './ids';
import type { AnyRow } from './import-options';
import { type Reference, unknownReference } from './references';
import { callOnRow, orRefusal, Refusal } from './refusal';
import type { Step, StepReport } from './step';
import type { StepEntry, StepTable } from './step-table';
import { findOrphans, WaitingRows } from './waiting-rows';

export interface PlanOptions {
  /** Do everything but `afterSave` and `afterAll`, and then take it back. Default: `false`. */
  dryRun?: boolean;
  /** Rows that are looked up and saved together. Default: `1000`. */
  batchSize?: number;
  /** Called, and awaited, after each batch, with the counts of its step so far. */
  onProgress?: (report: StepReport) => unknown;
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
  readonly #afterSave: Step['afterSave'];

  constructor(target: StepTable, step: Step, options: PlanOptions) {
    this.#target = target;
    this.#step = step;
    this.#options = options;
    this.#report = { table: step.table, created: 0, updated: 0, skipped: 0, failed: 0 };
    this.#batch = new Batch(options.batchSize);
    this.#afterSave = options.dryRun ? undefined : step.afterSave;
  }

  async run(each: EachRow): Promise<StepReport> {
    await each(this.#options.signal, (row, record) => this.#add(row as AnyRow, record));
    await this.#flush(this.#batch.take());
    // The database may take ids for equal that are spelt differently here, such as 7 and "07".
    for (let before = -1; !this.#waiting.isEmpty && before < this.#settledCount; ) {
      before = this.#settledCount;
      await this.#flush(this.#waiting.releaseAll());
    }
    if (!this.#waiting.isEmpty) await this.#saveCycles(this.#waiting.releaseAll());
    return this.#report;
  }

  get #settledCount(): number {
    const { created, updated, skipped, failed } = this.#report;
    return created + updated + skipped + failed;
  }

  async #add(source: AnyRow, record: number): Promise<void> {
    const { map } = this.#step;
    const mapped = map
      ? await callOnRow('map failed', () => map(source, { db: this.#target.table.session.db }))
      : source;
    if (map && (mapped === null || mapped === false)) {
      this.#report.skipped++;
      return;
    }
    const entry = mapped instanceof Refusal ? mapped : orRefusal(() => this.#target.entryOf(source, mapped, record));
    if (entry instanceof Refusal) await this.#fail({ source, record }, entry);
    else if (this.#batch.add(entry, entry.size)) await this.#flush(this.#batch.take());
  }

  /** Saves what can be saved, and then the rows that have waited for those, level by level. */
  async #flush(batch: StepEntry[]): Promise<void> {
    for (let entries = batch; entries.length > 0; ) {
      const resolved = await this.#each(entries, (some) => this.#target.resolve(some));
      const ready: StepEntry[] = [];
      for (const entry of resolved) {
        const open = [...entry.open];
        const foreign = open.find(([{ isToItself }]) => !isToItself);
        if (foreign) await this.#fail(entry, unknownReference(...foreign));
        else if (open.length > 0) this.#waiting.add(entry, String(open[0][1]));
        else ready.push(entry);
      }
      const saved = await this.#each(ready, (some) => this.#target.save(some, this.#afterSave !== undefined));
      await this.#count(saved);
      entries = saved.flatMap(({ oldId }) => this.#waiting.release(oldId));
    }
    await this.#options.onProgress?.({ ...this.#report });
  }

  /** Rows that wait for each other are saved without those references, which are set afterwards. */
  async #saveCycles(entries: StepEntry[]): Promise<void> {
    const { session } = this.#target.table;
    let left = entries.sort((a, b) => a.record - b.record);
    // If one of them is refused, those that refer to it are orphans in turn.
    for (let isSaved = false; !isSaved; ) {
      const orphans = findOrphans(
        left,
        ({ oldId }) => oldId,
        ({ open }) => [...open.values()].map(String),
      );
      for (const [entry, lacking] of orphans) {
        await this.#fail(
          entry,
          unknownReference(...([...entry.open].find(([, id]) => String(id) === lacking) as [Reference, Bound])),
        );
      }
      left = left.filter((entry) => !orphans.has(entry));
      const refusals = new Map<StepEntry, Refusal>();
      isSaved = await session.tentatively(async () => {
        await session.saveEach(
          left,
          (some) => this.#target.save(some, this.#afterSave !== undefined),
          (entry, refusal) => refusals.set(entry, refusal),
        );
        if (refusals.size > 0) return false;
        const copies = new Map(
          left.map((entry) => [{ ...entry, cells: [...entry.cells], open: new Map(entry.open) }, entry]),
        );
        await session.saveEach(
          [...copies.keys()],
          (some) => this.#target.saveReferences(some),
          (copy, refusal) => refusals.set(copies.get(copy) as StepEntry, refusal),
        );
        return refusals.size === 0;
      });
      for (const [entry, refusal] of refusals) await this.#fail(entry, refusal);
      left = left.filter((entry) => !refusals.has(entry));
    }
    await this.#count(left);
    await this.#options.onProgress?.({ ...this.#report });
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
    for (const { action = 'skipped', source, id } of saved) {
      this.#report[action]++;
      if (this.#afterSave && action !== 'skipped')
        await this.#afterSave(source, { id: publicId(table, id), action, db: table.session.db });
    }
  }

  async #fail({ source, record }: Pick<StepEntry, 'source' | 'record'>, refusal: Refusal): Promise<void> {
    const { table, rescue } = this.#step;
    const failed: FailedRow<AnyRow> = { ...refusal.describe(`Row ${record} for ${show(table)}`), record, row: source };
    if (!rescue) throw failedRowError(failed);
    this.#report.failed++;
    await rescue(failed, { db: this.#target.table.session.db });
  }
}
