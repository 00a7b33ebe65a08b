// Rows in the text format of COPY. They go straight into bytes, since joining strings would cost more than the server's work.
import { BACKSLASH, LF, SPACE, TAB } from '../../../core/bytes';
import type { Cells, Column } from '../dialect';

const NULL = 0x4e;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** The native encoder is faster than a loop from this length on. */
const LONG_TEXT = 48;
/** A first guess, for each cell. */
const CELL_BYTES = 12;

/** Undefined if a row lacks a value, since COPY has no word for the default. It overwrites the memory of `spent`. */
export function linesOf(columns: readonly Column[], rows: readonly Cells[], spent?: Buffer): Buffer | undefined {
  const places = columns.map(({ place }) => place);
  let bytes = Buffer.from(spent?.buffer ?? new ArrayBuffer(rows.length * places.length * CELL_BYTES));
  let end = 0;
  for (const cells of rows) {
    for (const place of places) {
      const cell = cells[place];
      if (cell === undefined) return undefined;
      const text = typeof cell === 'string' ? cell : String(cell);
      const needed = end + 3 * text.length + 1;
      if (needed > bytes.length) bytes = grown(bytes, 2 * needed);
      if (cell === null) {
        bytes[end++] = BACKSLASH;
        bytes[end++] = NULL;
      } else end = put(text, bytes, end);
      bytes[end++] = TAB;
    }
    bytes[end - 1] = LF;
  }
  return bytes.subarray(0, end);
}

/** Never from Node's pool, whose memory others share. */
function grown(bytes: Buffer, size: number): Buffer {
  const larger = Buffer.allocUnsafeSlow(size);
  larger.set(bytes);
  return larger;
}

/** Returns where the text ends. */
function put(text: string, bytes: Buffer, start: number): number {
  const { length } = text;
  let at = 0;
  for (; at < length && length < LONG_TEXT; at++) {
    const code = text.charCodeAt(at);
    if (code < SPACE || code === BACKSLASH || code > 0x7f) break;
    bytes[start + at] = code;
  }
  if (at === length) return start + length;
  const escaped = text.replace(/[\\\t\n\r]/g, (mark) => ESCAPES[mark]);
  return start + bytes.write(escaped, start);
}
