import type { Report } from '../core/report';
import type { Warnings } from '../core/warnings';
import type { Marks } from '../encoding/marks';
import type { Block } from '../tokenizer/block';

/** Ties the decoder's marks to the records that they fall in. */
export class DecoderFindings {
  readonly #marks: Marks;
  readonly #report: Report;
  readonly #warnings: Warnings;

  constructor(marks: Marks, report: Report, warnings: Warnings) {
    this.#marks = marks;
    this.#report = report;
    this.#warnings = warnings;
  }

  get encoding(): string {
    return this.#report.encoding;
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

  reportBefore(offset: number, line: number): void {
    const { notices } = this.#marks;
    while (notices.length > 0 && notices[0].offset < offset) {
      const [{ encoding, warning }] = notices.splice(0, 1);
      if (encoding) this.#report.encoding = encoding;
      if (warning) this.#warnings.add({ ...warning, message: `Line ${line}: ${warning.message}`, line });
    }
  }
}
