import type { Block } from '../../tokenizer/block';
import { marksNote } from '../signs';
import { type CellKind, isValue, type Vocabulary } from './vocabulary';
import { endsInColon, isYear } from './words';

const NONE_QUOTED: readonly boolean[] = [];

/** A record that is neither blank, skipped nor broken, with what can be said of it alone. It outlives its block. */
export class Line {
  readonly cells: string[];
  /** Empty unless it was asked for. */
  readonly quoted: readonly boolean[];
  /** The number of cells that are not empty. */
  readonly filled: number;
  /** The physical line, and the offset in the decoded input, at which it starts. */
  readonly number: number;
  readonly offset: number;
  readonly followsBlank: boolean;
  /** Whether the input ends with it, as a file does that was cut off. */
  readonly lacksLineEnd: boolean;
  readonly vocabulary: Vocabulary;
  readonly #kinds: CellKind[] = [];

  constructor(block: Block, record: number, vocabulary: Vocabulary, followsBlank = false, notesQuotes = false) {
    const cells = block.textsOf(record);
    let filled = 0;
    for (let i = 0; i < cells.length; i++) if (cells[i] !== '') filled++;
    this.cells = cells;
    this.quoted = notesQuotes ? cells.map((_, i) => block.isQuoted(block.firstCell(record) + i)) : NONE_QUOTED;
    this.filled = filled;
    this.number = block.lineOf(record);
    this.offset = block.startOf(record);
    this.followsBlank = followsBlank;
    this.lacksLineEnd = block.endOf(record) === block.offset + block.source.length;
    this.vocabulary = vocabulary;
  }

  get width(): number {
    return this.cells.length;
  }

  /** The width without empty cells at the end. */
  get filledWidth(): number {
    return this.cells.findLastIndex(Boolean) + 1;
  }

  /** Without padding, and empty where the line has no such cell. */
  textAt(index: number): string {
    return this.cells[index]?.trim() ?? '';
  }

  kindAt(index: number): CellKind {
    this.#kinds[index] ??= this.vocabulary.kindOf(this.textAt(index));
    return this.#kinds[index];
  }

  isValueAt(index: number): boolean {
    return isValue(this.kindAt(index));
  }

  /** A figure is a value that no column is named after, as one may be after a year. */
  isFigureAt(index: number): boolean {
    return this.isValueAt(index) && !isYear(this.cells[index]);
  }

  get hasValue(): boolean {
    return this.hasValueBefore(this.width);
  }

  hasValueBefore(column: number): boolean {
    for (let index = 0; index < column; index++) if (isValue(this.kindAt(index))) return true;
    return false;
  }

  /** The column of its first cell of this kind, or -1. */
  firstOfKind(kind: CellKind): number {
    for (let index = 0; index < this.cells.length; index++) if (this.kindAt(index) === kind) return index;
    return -1;
  }

  /** The number of cells that the test accepts. */
  count(test: (index: number) => boolean): number {
    let count = 0;
    for (let index = 0; index < this.cells.length; index++) if (test(index)) count++;
    return count;
  }

  /** Whether it starts with the mark of a comment, such as "# ". */
  get isComment(): boolean {
    return !this.quoted[0] && marksNote(this.cells[0], this.width);
  }

  /** Whether it is a label and at most one value, as in "Account:,4711". */
  get isLabelledValue(): boolean {
    return this.filled <= 2 && endsInColon(this.cells[0]) && !endsInColon(this.cells[1] ?? '');
  }
}

/** Whether the cells only underline those above them, as the tools of databases and Markdown do. */
export function isUnderline(cells: readonly string[]): boolean {
  return cells.every((cell) => /^ *(?::?-+:? *)?$/.test(cell)) && cells.some((cell) => cell.includes('---'));
}

/** The width of the lines that hold the most cells; 1 if no line has two. */
export function dominantWidth(lines: readonly Line[]): number {
  const first = lines[0]?.width ?? 1;
  if (lines.every(({ width }) => width === first)) return first;
  const counts = new Map<number, number>();
  for (const { width } of lines) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  let dominant = 1;
  let most = 0;
  for (const [width, count] of counts) {
    // Width breaks ties between groups of lines, but one long line is no group.
    const weight = count > 1 ? count * Math.sqrt(width) : 1;
    if (weight > most) [dominant, most] = [width, weight];
  }
  return dominant;
}
