// Tokenizes bytes that are all at hand.
import { ByteWindow } from '../core/byte-window';
import type { Block } from './block';
import type { Grammar } from './grammar';
import { Syntax } from './syntax';
import { Tokenizer } from './tokenizer';

export interface ScanStart {
  mayUseKernel: boolean;
  linesToSkip?: number;
  firstLine?: number;
}

/** Hands each block to `visit` until that returns false. */
export function scanBytes(
  bytes: Uint8Array,
  grammar: Grammar,
  { mayUseKernel, linesToSkip = 0, firstLine = 1 }: ScanStart,
  visit: (block: Block) => boolean,
): void {
  const tokenizer = new Tokenizer(ByteWindow.over(bytes), new Syntax(grammar), mayUseKernel, linesToSkip);
  tokenizer.line = firstLine;
  for (let block = tokenizer.nextBlock(); block; block = tokenizer.nextBlock()) {
    const goesOn = visit(block);
    block.release();
    if (!goesOn) return;
  }
}

/** The cells of one record, with any stray quote kept as text. */
export function splitLeniently(source: Uint8Array, grammar: Grammar): string[] {
  const limits = { maxFieldSize: Infinity, maxRowSize: Infinity, maxColumns: Infinity };
  const lenient: Grammar = { ...grammar, ...limits, quoteMode: 'lenient', comment: undefined, fence: undefined };
  let cells: string[] | undefined;
  scanBytes(source, lenient, { mayUseKernel: false }, (block) => {
    block.decode();
    for (let record = 0; record < block.recordCount; record++)
      if (block.width(record) > 0) cells ??= block.textsOf(record);
    return !cells;
  });
  return cells?.slice(0, grammar.maxColumns) ?? [];
}
