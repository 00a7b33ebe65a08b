import type { BadRow, Origin } from '../core/errors';
import type { Report } from '../core/report';
import type { Warnings } from '../core/warnings';
import type { Marks } from '../encoding/marks';
import type { Block } from '../tokenizer/block';
import { undecodableRecord } from './faulty-records';

/** Ties the decoder's marks to the records that they fall in. */
export class DecoderFindings {
  readonly #marks: Marks;
  readonly #report: Report;
  readonly #warnings: Warnings;
  readonly #mayGuess: boolean;

  /** `mayGuess` says that an encoding is stated where the planner could have guessed one. */
  constructor(marks: Marks, report: Report, warnings: Warnings, mayGuess: boolean) {
    this.#mayGuess = mayGuess;
    this.#marks = marks;
    this.#report = report;
    this.#warnings = warnings;
  }

  /** The bad row for a record in which `pass` has found invalid bytes. */
  badRowAt(origin: Origin): BadRow {
    return undecodableRecord(origin, this.#report.encoding, this.#mayGuess);
  }

  /** The first record from `from` on that has to go through `pass`, else the record count. */
  nextMarked(block: Block, from: number): number {
    const { next } = this.#marks;
    if (next >= block.offset + block.source.length) return block.recordCount;
    let record = from;
    while (record < block.recordCount && block.endOf(record) <= next) record++;
    return record;
  }

  /** Reports what was found up to the record's end, and returns whether the record holds invalid bytes. */
  pass(block: Block, record: number): boolean {
    this.reportBefore(block.endOf(record), block.lineOf(record));
    return this.#marks.takeInvalid(block.startOf(record), block.endOf(record));
  }

  /** Puts an encoding that was found in front of this offset into the report, without its warning. */
  adoptEncodingBefore(offset: number): void {
    const found = this.#marks.notices.find((notice) => notice.encoding && notice.offset < offset);
    if (found?.encoding) this.#report.encoding = found.encoding;
  }

  /** What was found from this offset on lies in a table that is left out, and does not count. */
  forgetFrom(offset: number): void {
    const { notices } = this.#marks;
    while (notices[notices.length - 1]?.offset >= offset) notices.pop();
  }

  reportBefore(offset: number, line: number): void {
    const { notices } = this.#marks;
    while (notices.length > 0 && notices[0].offset < offset) {
      const [{ encoding, warning }] = notices.splice(0, 1);
      if (encoding) this.#report.encoding = encoding;
      if (warning) this.#warnings.add({ ...warning, message: `Line ${line}: ${warning.message}`, line });
    }
  }
}
