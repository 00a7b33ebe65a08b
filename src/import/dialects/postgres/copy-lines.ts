// Rows in the text format of COPY. They go straight into bytes, since joining strings would cost more than the server's work.
import { BACKSLASH, LF, SPACE, TAB } from '../../../core/bytes';
import type { Column } from '../column';
import type { Cells } from '../connection';

const NULL = 0x4e;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const ESCAPED = Object.fromEntries(Object.entries(ESCAPES).map(([mark, written]) => [written, mark]));

/** The native encoder is faster than a loop from this length on. */
const LONG_TEXT = 48;
const FIRST_SIZE = 16 * 1024;

export class CopyLines {
  readonly columns: readonly Column[];
  count = 0;
  readonly #isUsed: boolean[] = [];
  #bytes: Buffer;
  #end = 0;

  /** `columns` must be in the table's order. It overwrites the memory of `spent`. */
  constructor(columns: readonly Column[], spent: CopyLines | undefined) {
    this.columns = columns;
    for (const { place } of columns) this.#isUsed[place] = true;
    this.#bytes = spent ? spent.#bytes : Buffer.allocUnsafe(FIRST_SIZE);
  }

  get data(): Buffer {
    return this.#bytes.subarray(0, this.#end);
  }

  /** Adds nothing and returns false unless the row has just these columns, since COPY has no word for the default. */
  add(cells: Cells): boolean {
    const isUsed = this.#isUsed;
    let bytes = this.#bytes;
    let end = this.#end;
    for (let place = 0; place < cells.length || place < isUsed.length; place++) {
      const cell = cells[place];
      if ((cell === undefined) === (isUsed[place] === true)) return false;
      if (cell === undefined) continue;
      const text = typeof cell === 'string' ? cell : String(cell);
      const needed = end + 3 * text.length + 1;
      if (needed > bytes.length) bytes = this.#bytes = Buffer.concat([bytes.subarray(0, end)], 2 * needed);
      if (cell === null) {
        bytes[end++] = BACKSLASH;
        bytes[end++] = NULL;
      } else end = put(text, bytes, end);
      bytes[end++] = TAB;
    }
    bytes[end - 1] = LF;
    this.#end = end;
    this.count++;
    return true;
  }

  /** The rows again, with each value as its text, which is how a statement would bind it too. */
  rows(width: number): Cells[] {
    const lines = this.data.toString().split('\n').slice(0, -1);
    return lines.map((line) => {
      const texts = line.split('\t');
      const cells: Cells = new Array(width);
      for (let i = 0; i < texts.length; i++) cells[this.columns[i].place] = cellOf(texts[i]);
      return cells;
    });
  }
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

function cellOf(text: string): string | null {
  if (!text.includes('\\')) return text;
  return text === '\\N' ? null : text.replace(/\\./g, (written) => ESCAPED[written]);
}
