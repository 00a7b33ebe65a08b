import type { SumEvidence } from './column-sums';
import { type Fit, fitOf } from './fit';
import { holdsLabelColon, holdsLabelWord, startsAsNote } from './labels';
import type { Line } from './line';
import type { Profile } from './profile';
import { wordCount } from './words';

/** A letter or two in place of a value is a slip, and no word. */
const SLIP = /^[ -~]{0,2}$/;

/** A line below rows of a table, with what the rules about footers ask of it. What is costly is worked out on demand. */
export class LowerLine {
  readonly line: Line;
  readonly body: Profile;
  readonly sums: SumEvidence;
  readonly hasOddWidth: boolean;
  readonly isShort: boolean;
  /** Whether a blank line stands above it, in a table that has none between its other rows. */
  readonly isSetApart: boolean;
  /** Its first cell that is text, which is where a label or a note would be, and that cell's column; else '' and -1. */
  readonly text: string;
  readonly textColumn: number;
  #fit: Fit | undefined;

  constructor(line: Line, body: Profile, sums: SumEvidence, tableWidth: number) {
    this.line = line;
    this.body = body;
    this.sums = sums;
    this.hasOddWidth = line.width !== tableWidth;
    this.isShort = line.width < tableWidth;
    this.isSetApart = line.followsBlank && !body.isDoubleSpaced;
    this.textColumn = line.firstOfKind('text');
    this.text = line.textAt(this.textColumn);
  }

  get fit(): Fit {
    this.#fit ??= fitOf(this.line, this.body);
    return this.#fit;
  }

  /** Whether it leaves empty at least half of the columns that all rows fill. */
  get isSparse(): boolean {
    const { gaps } = this.fit;
    return gaps > 0 && gaps * 2 >= this.body.count(({ isAlwaysFilled }) => isAlwaysFilled);
  }

  /** Whether it has a date among dates, or starts with a value among values of that kind. */
  get hasKey(): boolean {
    const { line, body } = this;
    return (line.isValueAt(0) && line.kindAt(0) === body.column(0).kind) || this.fit.fittingDates > 0;
  }

  /** The number of its cells that are words in a column of values. */
  get wordsForValues(): number {
    return SLIP.test(this.text) ? 0 : this.fit.wordsForValues;
  }

  /** Whether it has text that no row has in that column. Text that comes again is a category, whatever it says. */
  get hasNewText(): boolean {
    const { line, text, textColumn } = this;
    return text !== '' && !this.body.rows.some((row) => row.number !== line.number && row.textAt(textColumn) === text);
  }

  /** Whether its text stands where the rows have their date, or the value that they start with. */
  get hasTextForKey(): boolean {
    if (this.wordsForValues === 0 || !this.hasNewText) return false;
    const column = this.body.column(this.textColumn);
    return column.kind === 'moment' || (this.textColumn === 0 && column.holdsValues);
  }

  get lacksKey(): boolean {
    return this.fit.lacksKey || this.hasTextForKey;
  }

  get hasLabelWord(): boolean {
    return holdsLabelWord(this.text) && this.hasNewText;
  }

  /** Whether its text is several words, or is marked as a note or a label. */
  get hasPhrase(): boolean {
    const { text } = this;
    return (wordCount(text) > 1 || startsAsNote(text) || holdsLabelColon(text)) && this.hasNewText;
  }

  /** The most words that another line has in the column of its text. */
  get usualWords(): number {
    return Math.max(0, ...this.body.without(this.line).column(this.textColumn).texts.map(wordCount));
  }
}
