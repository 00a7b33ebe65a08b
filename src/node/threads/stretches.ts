// Cuts a file for threads without scanning it. A cut is only presumed to lie between records, and the thread
// that reads up to it finds out whether it does.
import { open } from 'node:fs/promises';
import { BROKEN } from '../../tokenizer/layout';
import { scanBytes } from '../../tokenizer/scan-bytes';
import type { Syntax } from '../../tokenizer/syntax';

const LOOK_SIZE = 256 * 1024;
const TRIED_LINES = 50;
const TRIED_RECORDS = 20;

/** A cut soon after the offset; undefined where a line is too long to find one. */
export type CutFinder = (offset: number) => Promise<number | undefined>;

export function cutFinder(path: string, syntax: Syntax, width: number): CutFinder {
  return async (offset) => {
    const file = await open(path);
    try {
      const { buffer, bytesRead } = await file.read(new Uint8Array(LOOK_SIZE), 0, LOOK_SIZE, offset);
      const cut = likelyRecordStart(buffer.subarray(0, bytesRead), syntax, width);
      return cut === undefined ? undefined : offset + cut;
    } finally {
      await file.close();
    }
  };
}

/**
 * Looks for the first line from which records read cleanly, which the rest of a quoted cell hardly ever does. The cut
 * comes behind that record, and so never between a blank line and the second table that it gives away.
 */
function likelyRecordStart(bytes: Uint8Array, syntax: Syntax, width: number): number | undefined {
  const input = { bytes, end: bytes.length, final: false };
  const starts: number[] = [];
  for (let at = 0; starts.length < TRIED_LINES; ) {
    at = syntax.findNewline(input, at, bytes.length);
    const length = at < bytes.length ? syntax.newlineAt(input, at) : 0;
    if (length <= 0) break;
    at += length;
    starts.push(at);
  }
  let cut: number | undefined;
  for (const start of starts) {
    scanBytes(
      bytes.subarray(start),
      { ...syntax.grammar, quoteMode: 'strict', comment: undefined, fence: undefined },
      { mayUseKernel: true },
      (block) => {
        const widths = Array.from({ length: Math.min(block.recordCount, TRIED_RECORDS) }, (_, record) =>
          block.width(record),
        );
        if (widths[0] >= width && !widths.includes(BROKEN)) cut = start + (widths.length > 1 ? block.startOf(1) : 0);
        return false;
      },
    );
    if (cut !== undefined) break;
  }
  return cut ?? starts[0];
}
