import type { ReadSettings } from '../options/read-settings';
import type { LineJudge } from '../plan/body-filter';
import { LastRecords } from '../plan/last-records';
import { RepeatedHeader } from '../plan/repeated-header';
import type { Stretch, TableEnd } from '../plan/stored-plan';
import type { Block } from '../tokenizer/block';
import { BROKEN } from '../tokenizer/layout';

/** Leaves out the lines that `skipFooter` and `repeatedHeaders` name, or that the split of a file has found. */
export class StatedEnd implements LineJudge {
  readonly verdict: TableEnd;
  readonly repeats: number[] = [];
  readonly bearsOnNext = false;

  readonly #lastRecords: LastRecords | undefined;
  readonly #header: RepeatedHeader | undefined;
  #lastLine = 0;
  #isFinished = false;

  /** Undefined where no line is to be left out. `headerRows` are the lines of the header, or the keys given for it. */
  static of(
    { skipFooter, repeatedHeaders }: ReadSettings,
    headerRows: readonly (readonly string[])[],
    stretch: Stretch | undefined,
  ): StatedEnd | undefined {
    const lastRecords =
      typeof skipFooter === 'number' && skipFooter > 0 && !stretch ? new LastRecords(skipFooter) : undefined;
    const header = repeatedHeaders === 'skip' ? new RepeatedHeader(headerRows) : undefined;
    const storedEnd = stretch?.stored.tableEnd;
    return lastRecords || header || storedEnd ? new StatedEnd({ ...storedEnd }, lastRecords, header) : undefined;
  }

  private constructor(verdict: TableEnd, lastRecords: LastRecords | undefined, header: RepeatedHeader | undefined) {
    this.verdict = verdict;
    this.#lastRecords = lastRecords;
    this.#header = header;
  }

  look(block: Block): void {
    this.#lastRecords?.look(block);
    const header = this.#header;
    if (!header) return;
    block.decode();
    for (let record = 0; record < block.recordCount; record++) {
      if (block.lineOf(record) <= this.#lastLine) continue;
      this.#lastLine = block.lineOf(record);
      if (block.width(record) === BROKEN) header.interrupt();
      else if (block.width(record) > 0 && header.rowOf(block.textsOf(record)) >= 0) this.repeats.push(this.#lastLine);
    }
  }

  isUndecided(last: number): boolean {
    return !this.#isFinished && (this.#lastRecords?.mayInclude(last) ?? false);
  }

  finish(isWhole: boolean): void {
    if (isWhole && !this.#isFinished) Object.assign(this.verdict, this.#lastRecords?.footerBefore(Infinity));
    this.#isFinished = true;
  }
}
