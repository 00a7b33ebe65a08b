import {
  type CellKind,
  hasDigit,
  isHeaderWord,
  isValue,
  kindOf,
  roughNumber,
  shapeOfCell,
  wordCount,
} from './cell-kinds';

/** A run of signs at the start, as in "*** END ***", or a label, as in "Records: 3". */
const NOTE_SIGNS = /^[-=*#_~<[]{2}|^# |\p{L}[:：]/u;

const isWhole = (cell: string): boolean => /^\d+$/.test(cell);
export const isYear = (cell: string): boolean => /^(?:18|19|20|21)\d\d$/.test(cell);

/** What the cells of one column of a table's body have in common. */
export class ColumnProfile {
  /** That of nearly all its cells; 'text' where they differ, and 'blank' where none has a value. */
  readonly kind: CellKind;
  readonly isAlwaysFilled: boolean;

  /** Without empty cells and placeholders. */
  readonly #cells: string[] = [];
  readonly #ofKind: string[];
  /** So few that a set would cost more to make than it saves. */
  readonly #all: readonly string[];

  constructor(cells: readonly string[]) {
    const byKind: Record<CellKind, string[]> = { blank: [], number: [], moment: [], token: [], text: [] };
    for (const cell of cells) {
      const kind = kindOf(cell);
      byKind[kind].push(cell);
      if (kind !== 'blank') this.#cells.push(cell);
    }
    const values = (['number', 'moment', 'token'] as const).reduce((a, b) =>
      byKind[b].length > byKind[a].length ? b : a,
    );
    const count = this.#cells.length;
    this.kind = count === 0 ? 'blank' : byKind.text.length * 5 > count ? 'text' : values;
    this.#ofKind = byKind[this.kind];
    this.#all = cells;
    this.isAlwaysFilled = cells.length > 0 && !this.has('');
  }

  has(cell: string): boolean {
    return this.#all.includes(cell);
  }

  /** Whether the text has more words than any of the column's. */
  isOutworded(cell: string): boolean {
    const words = wordCount(cell);
    return this.#cells.every((other) => wordCount(other) < words);
  }

  /** Whether one of the column's cells could have been cut down to this text. */
  mayStartWith(text: string): boolean {
    if (!isValue(this.kind)) return !NOTE_SIGNS.test(text) || this.#cells.some((cell) => NOTE_SIGNS.test(cell));
    if (this.kind === 'number' && !/\p{L}{2}/u.test(text)) return true;
    const shape = shapeOfCell(text);
    return this.#cells.some((cell) => shapeOfCell(cell).startsWith(shape));
  }

  /** Above 0 for a cell that is like the column's, under 0 for one that is not; 2 or -2 is as sure as one cell can make it. */
  weigh(cell: string, kind: CellKind): number {
    if (kind === 'blank') return 0;
    if (kind === 'text') return this.#weighText(cell);
    if (kind === this.kind) return kind === 'number' ? this.#weighNumber(cell) : 2;
    // Dates make good headers for numbers.
    if (isValue(this.kind)) return this.has(cell) ? 1 : -1;
    if (kind === 'number' && isWhole(cell)) return isYear(cell) && !this.#cells.some(isYear) ? 0 : 0.5;
    return 1;
  }

  #weighText(cell: string): number {
    if (this.has(cell)) return 1;
    if (isValue(this.kind)) {
      // A value with a remark, or in another spelling, starts like the others.
      if (/^[^\p{L}#[(]{0,3}\d/u.test(cell)) return -0.5;
      return this.#ofKind.length === this.#cells.length ? -2 : -1;
    }
    if (isHeaderWord(cell)) return -1;
    const cells = this.#cells;
    if (cells.length === 0) return 0;
    if (cells.every(hasDigit)) {
      if (!hasDigit(cell)) return cells.length > 1 ? -1 : -0.5;
      const shape = shapeOfCell(cell);
      if (cells.every((other) => shapeOfCell(other) === shape)) return /\d{3}/.test(cell) ? 1 : 0.5;
    }
    return /^\p{Ll}/u.test(cell) && cells.every((other) => /^\p{Lu}/u.test(other)) ? -0.5 : 0;
  }

  /** Whole numbers need a closer look, since years, sizes and serial numbers make good headers. */
  #weighNumber(cell: string): number {
    const others = this.#ofKind;
    if (!isWhole(cell) || this.has(cell)) return 1.5;
    if (isYear(cell) && !others.some(isYear)) return -1;
    const wholes = others.filter(isWhole);
    if (wholes.length === 0) return others.length > 1 ? -0.5 : 0;
    if (cell.length >= 5 && wholes.some((other) => other.length === cell.length)) return 1.5;

    const [value, numbers] = [Number(cell), others.map(roughNumber)];
    const step = numbers[1] - numbers[0];
    if (step && (value === numbers[0] - step || value === (numbers.at(-1) as number) + step)) return 1.5;
    const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
    const reach = Math.max(1.5 * (most - least) + 3, most / 2);
    return value >= least - reach && value <= most + reach ? 0.75 : -0.5;
  }
}
