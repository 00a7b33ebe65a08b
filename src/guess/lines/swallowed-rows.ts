// In a file that quotes nothing, as most TSV does, a cell that starts with a quotation mark runs on to the next one
// that ends a cell. That is valid CSV, so only the shape of what it holds gives it away.

import { decodeUtf8 } from '#platform';
import type { Block } from '../../tokenizer/block';
import type { Grammar } from '../../tokenizer/grammar';
import { LINE_COUNT } from '../../tokenizer/layout';
import type { Outline } from './outline';
import { isValue } from './vocabulary';

/** A file with this many cells of several lines means its quotes. */
const MAX_EXAMINED = 50;

export class SwallowedRows {
  readonly #outline: Outline;
  readonly #delimiter: string;
  #left = MAX_EXAMINED;

  constructor(outline: Outline, { delimiter }: Grammar) {
    this.#outline = outline;
    this.#delimiter = delimiter;
  }

  /** Whether no cell of the sample needs its quotes, so that the file reads right without any. */
  get isQuoteUnused(): boolean {
    return (
      this.#outline.lines.every(({ cells, quoted }) =>
        cells.every((cell, i) => !quoted[i] || !cell.includes(this.#delimiter) || /[\r\n]/.test(cell)),
      ) && !this.#outline.lines[0]?.quoted.includes(true)
    );
  }

  /** The line of the block's first record whose physical lines would each be a row. */
  find(block: Block): number | undefined {
    const count = block.recordCount;
    if (this.#left <= 0 || block.progress[LINE_COUNT] === count || this.#outline.width < 2) return undefined;
    for (let record = 0; record < count && this.#left > 0; record++) {
      const nextLine = record + 1 < count ? block.lineOf(record + 1) : block.line + block.progress[LINE_COUNT];
      if (block.width(record) <= 0 || nextLine - block.lineOf(record) < 2) continue;
      this.#left--;
      if (!this.#holdsRows(decodeUtf8(block.sourceOf(record)))) continue;
      this.#left = 0;
      return block.lineOf(record);
    }
    return undefined;
  }

  #holdsRows(text: string): boolean {
    const { width, body, vocabulary } = this.#outline;
    const rows = text.split(/\r\n?|\n/).map((line) => line.split(this.#delimiter));
    if (rows.length < 2 || rows.some(({ length }) => length !== width)) return false;
    // Text is full of commas, so there its pieces have to look like the columns' values too.
    return (
      this.#delimiter === '\t' ||
      rows.slice(1).every((cells) => {
        const kinds = cells.map((cell) => vocabulary.kindOf(cell.trim()));
        const inValueColumns = kinds.filter((_, i) => body.column(i).holdsValues);
        return !inValueColumns.includes('text') && inValueColumns.some(isValue);
      })
    );
  }
}
