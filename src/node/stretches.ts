// Cuts a file for threads without scanning it. A cut is only presumed to lie between records, and the thread
// that reads up to it finds out whether it does.
import { open } from 'node:fs/promises';
import { Previewer } from '../sniff/preview';
import { BROKEN } from '../tokenizer/layout';
import type { Syntax } from '../tokenizer/syntax';

const LOOK_SIZE = 256 * 1024;
const TRIED_LINES = 50;
const TRIED_RECORDS = 20;

/** The offsets between `count` about equal stretches; fewer where a line is too long to find one. */
export async function presumeCuts(
  path: string,
  start: number,
  end: number,
  count: number,
  syntax: Syntax,
  width: number,
): Promise<number[]> {
  const file = await open(path);
  const cuts: number[] = [];
  try {
    for (let i = 1; i < count; i++) {
      const offset = start + Math.floor(((end - start) * i) / count);
      const { buffer, bytesRead } = await file.read(new Uint8Array(LOOK_SIZE), 0, LOOK_SIZE, offset);
      const cut = likelyRecordStart(buffer.subarray(0, bytesRead), syntax, width);
      if (cut !== undefined) cuts.push(offset + cut);
    }
    return cuts;
  } finally {
    await file.close();
  }
}

/** The first line from which records read cleanly, which the rest of a quoted cell hardly ever does; else the first. */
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
  const readsCleanly = (start: number): boolean => {
    let isClean = false;
    new Previewer(true, 0).scan(
      bytes.subarray(start),
      { ...syntax.grammar, quoteMode: 'strict', comment: undefined, fence: undefined },
      (block) => {
        const widths = Array.from({ length: Math.min(block.recordCount, TRIED_RECORDS) }, (_, record) =>
          block.width(record),
        );
        isClean = widths[0] >= width && !widths.includes(BROKEN);
        return false;
      },
    );
    return isClean;
  };
  return starts.find(readsCleanly) ?? starts[0];
}
