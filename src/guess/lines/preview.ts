import type { Block } from '../../tokenizer/block';
import type { Grammar } from '../../tokenizer/grammar';
import { BLANK } from '../../tokenizer/layout';
import { type ScanStart, scanBytes } from '../../tokenizer/scan-bytes';
import { type Line, lineOf } from './line';

/** Enough to judge a table by, unless that is fewer than MIN_RECORDS records. */
const MAX_CELLS = 6000;
const MIN_RECORDS = 12;

/** Reads the sample, below the lines that are known to be skipped, in any grammar that is to be tried. */
export class Previewer {
  readonly #start: ScanStart;

  constructor(mayUseKernel: boolean, linesToSkip: number, firstLine: number) {
    this.#start = { mayUseKernel, linesToSkip, firstLine };
  }

  /** Hands each block to `visit` until that returns false. */
  scan(bytes: Uint8Array, grammar: Grammar, visit: (block: Block) => boolean): void {
    scanBytes(bytes, grammar, this.#start, visit);
  }

  records(bytes: Uint8Array, grammar: Grammar): Line[] {
    const records: Line[] = [];
    let cellCount = 0;
    let followsBlank = false;
    this.scan(bytes, grammar, (block) => {
      block.decode();
      const hasQuotes = grammar.quote !== null && block.text.includes(grammar.quote);
      for (let record = 0; record < block.recordCount; record++) {
        const width = block.width(record);
        if (width === BLANK) followsBlank = true;
        if (width <= 0) continue;
        records.push(lineOf(block, record, followsBlank, hasQuotes));
        followsBlank = false;
        cellCount += width;
        if (cellCount >= MAX_CELLS && records.length >= MIN_RECORDS) return false;
      }
      return true;
    });
    return records;
  }
}

/** The width of the block of records that holds the most cells; 1 if no record has two. */
export function dominantWidth(records: readonly Line[]): number {
  const first = records[0]?.cells.length ?? 1;
  if (records.every(({ cells }) => cells.length === first)) return first;
  const counts = new Map<number, number>();
  for (const { cells } of records) if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  let dominant = 1;
  let most = 0;
  for (const [width, count] of counts) {
    // Width breaks ties between blocks, but one long line is no block.
    const weight = count > 1 ? count * Math.sqrt(width) : 1;
    if (weight > most) [dominant, most] = [width, weight];
  }
  return dominant;
}
