import type { DecimalMark } from '../../options/read-options';
import type { MarkedReader, NumberStyle } from '../../values/numbers/read-number';
import type { Example } from './example';

/** What the rest of the file, and the locale, say about a mark that a column's own cells leave open. */
export interface MarkHints {
  /** The mark that is settled by them. */
  mark: DecimalMark | undefined;
  /** Whether nothing suggests that 1.234 has a thousands mark. */
  trustsPoint: boolean;
  /** The mark that they make likelier, where they do not settle it. */
  likelier: DecimalMark;
}

/** A spreadsheet shows numbers from here on with an exponent, and saves them as it shows them. */
const LONG_ID = 1e11;
const ROUNDED_ID = /^[1-9](?:[.,]\d{1,5})?E\+(?:1[1-9]|2\d)$/;
const SECTION = /^\d{1,3}\.(?:0|[1-9]\d?)$/;
const MAX_SECTIONS = 200;

/** What a column's sample says about the spelling of its numbers. */
export class NumberTally {
  /** Cells that are numbers with one decimal mark or the other. */
  count = 0;
  /** The first cell that is a number only with this mark. */
  needsPoint: Example | undefined;
  needsComma: Example | undefined;
  /** The first like 1.234 and the first like 1,234: a number with either mark, but not the same one. */
  pointInDoubt: Example | undefined;
  commaInDoubt: Example | undefined;
  /** Whether a cell has shown that commas group its thousands. */
  groupsByCommas = false;
  /** Whether a cell may have marks between its thousands. */
  hasGroups = false;
  allSmallIntegers = true;

  readonly #read: MarkedReader<unknown>;
  readonly #stated: DecimalMark | undefined;
  /** The first like 3.000, whose last zero no program would write that also writes 12. */
  #paddedInDoubt: Example | undefined;
  #hasStrayMark = false;
  #bareIntegers = 0;
  #longIntegers = 0;
  #firstRounded: Example | undefined;
  /** The cells with a point, for as long as all of them could be numbers of sections. */
  #sections: Example[] | undefined = [];

  constructor(read: MarkedReader<unknown>, stated: DecimalMark | undefined) {
    this.#read = read;
    this.#stated = stated;
  }

  /** Returns whether the text is a number. */
  add(text: string, line: number): boolean {
    const withPoint = this.#stated === ',' ? undefined : this.#read(text, '.');
    const withComma = this.#stated === '.' ? undefined : this.#read(text, ',');
    if (withPoint === undefined && withComma === undefined) return false;
    const isBare = !/[.,．，]/.test(text);
    this.addPlain(Number(withPoint ?? withComma), isBare && !text.includes('E'));
    if (ROUNDED_ID.test(text)) this.#firstRounded ??= { text, line };
    if (isBare) return true;
    this.hasGroups ||= /\d[.,]\d{3}(?!\d)/.test(text);
    if (!SECTION.test(text)) this.#sections = undefined;
    else if (this.wantsPoints) this.#sections?.push({ text, line });

    if (withComma === undefined) {
      this.needsPoint ??= { text, line };
      this.groupsByCommas ||= text.includes(',');
    } else if (withPoint === undefined) this.needsComma ??= { text, line };
    else if (withPoint !== withComma) {
      if (/[,，]/.test(text)) this.commaInDoubt ??= { text, line };
      else {
        this.pointInDoubt ??= { text, line };
        if (/\.\d\d0/.test(text)) this.#paddedInDoubt ??= { text, line };
      }
    }
    return true;
  }

  /** For a cell of a line that may be no data. If only the other mark reads it, each cell may speak for itself. */
  addDoubted(text: string): void {
    const { mark } = this;
    if (mark && !this.#stated && this.#read(text, mark) === undefined)
      this.#hasStrayMark ||= this.#read(text, mark === '.' ? ',' : '.') !== undefined;
  }

  /** For a number that says nothing new about the marks. */
  addPlain(value: number, isBare: boolean): void {
    this.count++;
    if ((value | 0) !== value) this.allSmallIntegers = false;
    if (isBare && value !== 0) this.#bareIntegers++;
    if (isBare && value >= LONG_ID) this.#longIntegers++;
  }

  /** Whether it can still learn from the text of a plain number with a point. */
  get wantsPoints(): boolean {
    return !this.needsPoint || (this.#sections !== undefined && this.#sections.length < MAX_SECTIONS);
  }

  /** The mark that the column's cells leave no doubt about. */
  get mark(): DecimalMark | undefined {
    if (this.#stated || !this.needsPoint === !this.needsComma) return this.#stated;
    return this.needsPoint ? '.' : ',';
  }

  /** A cell like -3.000 beside one like -12. */
  get paddedBesideBare(): Example | undefined {
    return this.#bareIntegers > 0 ? this.#paddedInDoubt : undefined;
  }

  styleUnder(hints: MarkHints): NumberStyle {
    if (this.#hasStrayMark) return { mark: undefined, usualMark: this.mark, trustsPoint: false };
    const isTorn = Boolean(this.needsPoint && this.needsComma);
    const isInDoubt = Boolean(this.pointInDoubt ?? this.commaInDoubt);
    return {
      mark: this.mark ?? (isTorn || !isInDoubt ? undefined : hints.mark),
      usualMark: isTorn ? undefined : hints.mark,
      trustsPoint: hints.trustsPoint && !this.needsComma,
    };
  }

  /** Whether the column holds long ids, and the text is one like 4.00638E+12, which has lost its digits. */
  isRoundedId(text: string): boolean {
    return this.#longIntegers > 0 && this.#longIntegers * 2 >= this.#bareIntegers && ROUNDED_ID.test(text);
  }

  get roundedId(): Example | undefined {
    return this.isRoundedId(this.#firstRounded?.text ?? '') ? this.#firstRounded : undefined;
  }

  /** A cell like 1.10 that counts on from 1.9, and so is no other spelling of 1.1. */
  get sectionNumber(): Example | undefined {
    const cells = this.#sections ?? [];
    const texts = new Set(cells.map(({ text }) => text));
    if (![...texts].some((text) => /\.\d$/.test(text))) return undefined;
    const parts = cells.map(({ text }) => text.split('.').map(Number));
    const rises = parts.every(
      ([major, minor], i) => i === 0 || (major - parts[i - 1][0] || minor - parts[i - 1][1]) >= 0,
    );
    return cells.find(({ text }, i) => {
      const [major, minor] = parts[i];
      if (minor === 0 || minor % 10 !== 0) return false;
      const fallsAsNumber = i > 0 && Number(text) < Number(cells[i - 1].text);
      return texts.has(`${major}.${minor - 1}`) || (rises && fallsAsNumber && texts.size > 2);
    });
  }
}
