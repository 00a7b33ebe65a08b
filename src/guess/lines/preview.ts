import type { Block } from '../../tokenizer/block';
import type { Grammar } from '../../tokenizer/grammar';
import { BLANK } from '../../tokenizer/layout';
import { type ScanStart, scanBytes } from '../../tokenizer/scan-bytes';
import { Line } from './line';
import type { Vocabulary } from './vocabulary';

/** Enough to judge a table by, unless that is fewer than MIN_RECORDS records. */
const MAX_CELLS = 6000;
const MIN_RECORDS = 12;

/** Reads the sample, below the lines that are known to be skipped, in any grammar that is to be tried. */
export class Previewer {
  readonly vocabulary: Vocabulary;
  readonly #start: ScanStart;

  constructor(vocabulary: Vocabulary, start: ScanStart) {
    this.vocabulary = vocabulary;
    this.#start = start;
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
        records.push(new Line(block, record, this.vocabulary, followsBlank, hasQuotes));
        followsBlank = false;
        cellCount += width;
        if (cellCount >= MAX_CELLS && records.length >= MIN_RECORDS) return false;
      }
      return true;
    });
    return records;
  }
}
