import type { Line } from './line';
import { type CellKind, isValue } from './vocabulary';

/** With more than this share of text among its filled cells, a column is one of text. */
const TEXT_SHARE = 1 / 5;
const VALUE_KINDS = ['number', 'moment', 'token'] as const;

/** What the cells of one column of a table's body have in common. */
export class ColumnProfile {
  /** That of nearly all its cells; 'text' where they differ, and 'blank' where none has a value. */
  readonly kind: CellKind;
  readonly isAlwaysFilled: boolean;
  /** Its cells, without the empty ones and the placeholders. */
  readonly texts: readonly string[];
  /** Those of them that are of its kind. */
  readonly textsOfKind: readonly string[];
  /** So few that a set would cost more to make than it saves. */
  readonly #all: readonly string[];

  constructor(rows: readonly Line[], index: number) {
    const byKind: Record<CellKind, string[]> = { blank: [], number: [], moment: [], token: [], text: [] };
    for (const row of rows) byKind[row.kindAt(index)].push(row.textAt(index));
    this.#all = rows.map((row) => row.textAt(index));
    this.texts = this.#all.filter((_, row) => rows[row].kindAt(index) !== 'blank');
    const commonest = VALUE_KINDS.reduce((a, b) => (byKind[b].length > byKind[a].length ? b : a));
    const count = this.texts.length;
    this.kind = count === 0 ? 'blank' : byKind.text.length > count * TEXT_SHARE ? 'text' : commonest;
    this.textsOfKind = byKind[this.kind];
    this.isAlwaysFilled = rows.length > 0 && !this.has('');
  }

  get holdsValues(): boolean {
    return isValue(this.kind);
  }

  has(text: string): boolean {
    return this.#all.includes(text);
  }

  /** Whether it has cells, and the test accepts each of them. */
  isAll(test: (text: string) => boolean): boolean {
    return this.texts.length > 0 && this.texts.every(test);
  }
}
