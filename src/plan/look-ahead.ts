import { MAX_REPORTED_LINES, type Report } from '../core/report';
import type { Block } from '../tokenizer/block';
import { ParkedBlock } from '../tokenizer/parked-block';
import type { Tokenizer } from '../tokenizer/tokenizer';
import type { LineJudge } from './body-filter';
import type { Supply, Waiting } from './supply';

/** Takes the lines that a judge leaves out from a tokenizer's blocks, and reads ahead where the judge has to see more. */
export class LookAhead {
  /** The first records that were left out as a footer. */
  readonly #footer: string[] = [];
  readonly #judge: LineJudge;
  readonly #tokenizer: Tokenizer;
  readonly #supply: Supply;
  #scout: Tokenizer | undefined;
  #overAt = Infinity;

  constructor(judge: LineJudge, tokenizer: Tokenizer, supply: Supply) {
    this.#judge = judge;
    this.#tokenizer = tokenizer;
    this.#supply = supply;
  }

  /** The offset from which no record will be read, since another table starts there. */
  get overAt(): number {
    return this.#overAt;
  }

  get isOver(): boolean {
    return this.#overAt < Infinity;
  }

  /**
   * The block must be the tokenizer's last. Go on with the block that this returns: the given one is released if more
   * input has to be waited for.
   */
  *settle(given: Block): Waiting<Block> {
    const judge = this.#judge;
    const supply = this.#supply;
    const lastLine = given.lineOf(given.recordCount - 1);
    let parked: ParkedBlock | undefined;
    judge.look(given);
    while (judge.isUndecided(lastLine)) {
      if (!this.#scout || this.#scout.position < this.#tokenizer.position) this.#scout = this.#tokenizer.fork();
      const next = this.#scout.nextRecord();
      if (next) {
        judge.look(next);
        next.release();
        continue;
      }
      parked ??= supply.window.closed ? undefined : new ParkedBlock(given);
      if (supply.hasFailed || !(yield* supply.fill())) judge.finish(!supply.hasFailed);
    }
    const block = parked?.resume(supply.window) ?? given;
    this.#leaveOut(block, lastLine);
    return block;
  }

  /** Call at the end of the table. */
  reportEnd(report: Report): void {
    const { firstFooterFrom, footerFrom: footer = firstFooterFrom, nextTableFrom: nextTable } = this.#judge.verdict;
    report.footer = this.#footer;
    Object.assign(report.starts, footer && { footer }, nextTable && { nextTable });
  }

  #leaveOut(block: Block, lastLine: number): void {
    const { verdict, repeats } = this.#judge;
    const { footerFrom = Infinity, skipsFooter, notes, nextTableFrom = Infinity, stopsAtNextTable } = verdict;
    const stop = stopsAtNextTable ? nextTableFrom : Infinity;
    if (Math.min(footerFrom, stop, repeats[0] ?? Infinity) > lastLine) return;
    let passed = 0;
    for (let record = 0; record < block.recordCount; record++) {
      const line = block.lineOf(record);
      const isRepeat = line === repeats[passed];
      const isFooter =
        line >= footerFrom && line < stop && (skipsFooter || notes?.includes(line)) && block.isData(record);
      if (isRepeat) passed++;
      if (line >= stop) this.#overAt = Math.min(this.#overAt, block.startOf(record));
      if (isFooter && this.#footer.length < MAX_REPORTED_LINES) this.#footer.push(block.excerptOf(record));
      if (isRepeat || isFooter || line >= stop) block.skip(record);
    }
    repeats.splice(0, passed);
  }
}
