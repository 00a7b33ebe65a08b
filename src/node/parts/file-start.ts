// What splitting and threads both need to know of a file before they cut it.

import { ByteWindow } from '../../core/byte-window';
import { CsvError } from '../../core/errors';
import type { TablePlan } from '../../plan/table-plan';
import type { RowFeed } from '../../read/row-feed';
import { UNDECIDED } from '../../tokenizer/syntax';
import { FileReader } from '../files/file-reader';

/** Encodings in which a line end is not its ASCII byte, or a line cannot be decoded without those before it. */
const UNSPLITTABLE = /^(?:utf-?(?:16|32|7)|ucs|unicode|iso-?2022|hz|base64|hex)/;

/** Call once the header is known. Throws `not-splittable` if the file's bytes cannot be cut between records. */
export function checkSplittable(feed: RowFeed): void {
  const { plan, isUnpacking, settings } = feed;
  const encoding = feed.summary().decoding.firstEncoding;
  const refuse = (what: string, advice: string): never => {
    throw new CsvError('not-splittable', `${what} cannot be split. ${advice}, or read it whole.`);
  };
  if (isUnpacking) refuse('A gzip file', 'Unpack it first');
  if (UNSPLITTABLE.test(encoding)) refuse(`A file in ${encoding}`, 'Convert it to UTF-8 first');
  if (plan?.gatherer?.end) refuse('A file under a schema with children', 'Leave them out');

  if (encoding !== 'utf-8' && !isSafeNewline(settings.newline))
    refuse(`A file in ${encoding} with this newline`, 'Convert it to UTF-8 first');
}

/** Bytes below 0x30 are part of no other character in any encoding. */
function isSafeNewline(newline = ''): boolean {
  return [...newline].every((char) => char < '0');
}

/** Where these records start in the file, given where they do in the decoded text that `feed` has read. */
export async function fileOffsets(
  feed: RowFeed,
  path: string | URL,
  starts: readonly { offset: number; line: number }[],
): Promise<number[]> {
  const { syntax, settings } = feed.plan as TablePlan;
  const { markLength, isVerbatim } = feed.summary().decoding;
  if (isVerbatim) return starts.map(({ offset }) => offset + markLength);
  if (!isSafeNewline(settings.newline)) {
    throw new CsvError(
      'not-splittable',
      'A file that is not all UTF-8 cannot be split at this newline. Convert it first, or read it whole.',
    );
  }

  // Decoding has moved the offsets, but not the lines.
  const offsets = starts[0].line === 1 ? [markLength] : [];
  const reader = new FileReader(path);
  const window = new ByteWindow();
  try {
    for (let line = 1; offsets.length < starts.length && !window.closed; ) {
      const chunk = await reader.next();
      if (chunk) window.append(chunk);
      else window.closed = true;
      const input = { bytes: window.bytes, end: window.end - window.base, final: window.closed };
      let at = window.keepFrom - window.base;
      while (at < input.end && offsets.length < starts.length) {
        const length = syntax.lineBreakAt(input, at);
        if (length === UNDECIDED) break;
        at += length || 1;
        if (length > 0 && ++line === starts[offsets.length].line) offsets.push(window.base + at);
      }
      window.keepFrom = window.base + at;
    }
    return starts.map((_, i) => offsets[i] ?? window.end);
  } finally {
    await reader.close();
  }
}
