import { ByteWindow } from '../core/byte-window';
import type { Block } from '../tokenizer/block';
import type { Grammar } from '../tokenizer/grammar';
import { BLANK } from '../tokenizer/layout';
import { Syntax } from '../tokenizer/syntax';
import { Tokenizer } from '../tokenizer/tokenizer';

/** Enough to judge a table by, unless that is fewer than MIN_RECORDS records. */
const MAX_CELLS = 6000;
const MIN_RECORDS = 12;
const NONE_QUOTED: readonly boolean[] = [];

/** A record of the sample that is neither blank, skipped nor broken. */
export interface Line {
  cells: string[];
  /** Empty where no cell is. */
  quoted: readonly boolean[];
  /** The number of cells that are not empty. */
  filled: number;
  line: number;
  followsBlank: boolean;
}

/** Reads the sample, below the lines that are known to be skipped, in any grammar that is to be tried. */
export class Previewer {
  readonly #mayUseKernel: boolean;
  readonly #linesToSkip: number;

  constructor(mayUseKernel: boolean, linesToSkip: number) {
    this.#mayUseKernel = mayUseKernel;
    this.#linesToSkip = linesToSkip;
  }

  /** Hands each block to `visit` until that returns false. */
  scan(bytes: Uint8Array, grammar: Grammar, visit: (block: Block) => boolean): void {
    const tokenizer = new Tokenizer(ByteWindow.over(bytes), new Syntax(grammar), this.#mayUseKernel, this.#linesToSkip);
    for (let block = tokenizer.nextBlock(); block; block = tokenizer.nextBlock()) {
      const goesOn = visit(block);
      block.release();
      if (!goesOn) return;
    }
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
        const cells = block.textsOf(record);
        const quoted = hasQuotes ? cells.map((_, i) => block.isQuoted(block.firstCell(record) + i)) : NONE_QUOTED;
        let filled = 0;
        for (let i = 0; i < width; i++) if (cells[i] !== '') filled++;
        records.push({ cells, quoted, filled, line: block.lineOf(record), followsBlank });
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
