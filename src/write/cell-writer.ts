import { BACKSLASH, SPACE, TAB, utf8 } from '../core/bytes';
import { show } from '../core/show';
import { missingFinder } from '../encoding/encoders';
import { COMMON_DELIMITERS, marksNote, mayOpenOtherwise, PUNCTUATION, RARE_DELIMITERS } from '../guess/signs';
import { invalidOption } from '../options/option-rules';
import type { WriteSettings } from '../options/write-settings';
import { asTextFormula, FORMULA_SIGNS, looksLikeFormula } from '../values/formulas';
import { ByteWriter } from './byte-writer';
import { type CellValue, Unwritable } from './cell-value';

const BOM = 0xfeff;
const NOTHING_SPECIAL = new Uint8Array(128);
const APOSTROPHE = 0x27;
const COMMON = [...COMMON_DELIMITERS.keys()];
const GUESSABLE = [...COMMON, ...RARE_DELIMITERS.keys()];
/** In a single column these are quoted too, or a reader might take one for the delimiter. */
const QUOTED_ALONE = GUESSABLE.filter((mark) => !PUNCTUATION.includes(mark)).join('');
const NUMBER_CHARACTERS = /[\d.+-]/;

function tableOf(characters: string, entry = 1): Uint8Array {
  const table = new Uint8Array(128);
  for (let i = 0; i < characters.length; i++) table[characters.charCodeAt(i)] = entry;
  return table;
}

/** By the low seven bits of a cell's first character. */
const MAY_START_FORMULA = tableOf(
  [...`'${FORMULA_SIGNS}`].map((sign) => String.fromCharCode(sign.charCodeAt(0) & 0x7f)).join(''),
);
const CONTROL_ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\0': '0' };

/** Writes cells and the marks between them, quoting what would not read back otherwise. */
export class CellWriter {
  readonly out = new ByteWriter();
  /** Set when a formula was escaped. Whoever reports it clears it. */
  escapedFormula = false;

  readonly #settings: WriteSettings;
  readonly #firstMissing: (text: string) => string | undefined;
  readonly #delimiter: Uint8Array;
  readonly #newline: Uint8Array;
  readonly #quote: Uint8Array;
  /** Whether all that forces quotes is single ASCII characters, which the copying loop can look for. */
  readonly #isSimple: boolean;
  readonly #needQuotes: Uint8Array;
  readonly #needQuotesAlone: Uint8Array;
  readonly #escapes: Uint8Array;
  readonly #quotesStrings: boolean;
  readonly #quotesAll: boolean;
  readonly #escapesFormulas: boolean;
  readonly #decimalMark: number;
  /** Whether no number can need quotes. */
  readonly #numbersAreBare: boolean;
  /** Whether text may be quoted merely so that a reader guesses right. */
  readonly #mayQuote: boolean;
  readonly #nullText: string;
  /** Without a final newline, each row ends the one before it. */
  readonly #endsRows: boolean;
  #isInLine = false;
  #special: Uint8Array;

  constructor(settings: WriteSettings) {
    const { delimiter, newline, quoting, decimal, encoding } = settings;
    const quote = settings.quote ?? '';
    const marks = delimiter + newline + quote;
    this.#firstMissing = missingFinder(encoding);
    const missing = this.#firstMissing(marks);
    if (missing)
      throw invalidOption(
        `The encoding ${show(encoding)} has no ${show(missing)} to write as a delimiter, newline or quote.`,
      );
    this.#settings = settings;
    this.#delimiter = utf8(delimiter);
    this.#newline = utf8(newline);
    this.#quote = utf8(quote);
    this.#isSimple =
      this.#delimiter.length === 1 &&
      this.#quote.length === 1 &&
      quote !== '\0' &&
      /^[\r\n]+$/.test(newline) &&
      encoding.startsWith('utf-') &&
      settings.escape !== 'backslash-all' &&
      quoting !== 'never';
    this.#needQuotes = this.#special = tableOf(`${delimiter}${quote}\r\n`);
    this.#needQuotesAlone = tableOf(`${delimiter}${quote}\r\n${QUOTED_ALONE}`);
    this.#escapes = settings.escape === 'double' ? tableOf(quote, this.#quote[0]) : tableOf(`${quote}\\`, BACKSLASH);
    this.#quotesAll = quoting === 'all';
    this.#mayQuote = quoting !== 'never' && quote !== '';
    this.#nullText = settings.nullValue;
    this.#endsRows = settings.finalNewline;
    this.#quotesStrings = quoting === 'all' || quoting === 'strings';
    this.#escapesFormulas = settings.escapeFormulas !== false;
    this.#decimalMark = decimal.charCodeAt(0);
    this.#numbersAreBare = !this.#quotesAll && !NUMBER_CHARACTERS.test(marks) && !marks.includes(decimal);
  }

  /** Returns where the row starts, for `endRow`. */
  startRow(width: number): number {
    if (this.#isInLine) this.out.token(this.#newline);
    this.#special = width === 1 ? this.#needQuotesAlone : this.#needQuotes;
    return this.out.length;
  }

  /** For output that starts over. */
  rewind(): void {
    this.#isInLine = false;
  }

  endLine(): void {
    if (this.#endsRows) this.out.token(this.#newline);
    else this.#isInLine = true;
  }

  delimiter(): void {
    this.out.token(this.#delimiter);
  }

  endRow(start: number, width: number): void {
    const { out } = this;
    // Readers skip a line of nothing but delimiters.
    if (
      out.length - start === (width - 1) * this.#delimiter.length &&
      (this.#mayQuote || (width === 1 && !this.#settings.verbatim))
    ) {
      out.length = start;
      this.#text('', true);
      for (let i = 1; i < width; i++) this.delimiter();
    }
    this.endLine();
  }

  value(value: CellValue): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else if (value) this.#text(value.text, this.#quotesAll);
    else this.#null(this.#quotesAll);
  }

  quoted(value: CellValue): void {
    if (typeof value === 'string') this.#guarded(value || this.#settings.emptyValue, true);
    else if (value === null || value === undefined) this.#null(this.#nullText === '');
    else this.#text(this.#textOf(value), true);
  }

  /** So that a spreadsheet takes it as text. What no formula can hold is written like any other text. */
  textFormula(value: CellValue, quoted: boolean): void {
    const formula = value === null || value === undefined ? undefined : asTextFormula(this.#textOf(value));
    if (formula) this.#text(formula, quoted || this.#quotesStrings);
    else if (quoted) this.quoted(value);
    else this.value(value);
  }

  #textOf(value: NonNullable<CellValue>): string {
    if (typeof value === 'number') return String(value).replace('.', this.#settings.decimal);
    return typeof value === 'string' ? value : value.text;
  }

  #null(quoted: boolean): void {
    const { escape: style, quoteEmpty } = this.#settings;
    // There a marker is matched as it is written.
    if (style === 'backslash-all' && this.#nullText !== '') this.out.token(utf8(this.#nullText));
    else this.#text(this.#nullText, quoted && !quoteEmpty);
  }

  /** Text that would be read back as null. */
  #likeNull(text: string): void {
    const { escape: style, quoting } = this.#settings;
    const getsEscape = style === 'backslash-all' && text.includes('\\');
    if (!this.#mayQuote && !getsEscape && quoting !== 'never')
      throw new Unwritable(
        'invalid-value',
        `the text ${show(text)} would be read back as null. Choose another nullValue.`,
      );
    this.#guarded(text, this.#mayQuote);
  }

  string(text: string): void {
    if (text.length === 0) {
      const { emptyValue, quoteEmpty } = this.#settings;
      this.#text(emptyValue, this.#quotesStrings || (quoteEmpty && emptyValue === ''));
    } else if (text === this.#nullText) this.#likeNull(text);
    else if (MAY_START_FORMULA[text.charCodeAt(0) & 0x7f] === 0) this.#text(text, this.#quotesStrings);
    else this.#guarded(text, this.#quotesStrings);
  }

  title(text: string, place: number, width: number): void {
    const misleads =
      (width === 1 ? GUESSABLE : COMMON).some(
        (mark) => text.includes(mark) && (width === 1 || this.#settings.delimiter === ','),
      ) ||
      (place === 0 && (marksNote(text, width) || mayOpenOtherwise(text)));
    this.#guarded(text, this.#quotesStrings || this.#settings.quoteHeader || (misleads && this.#mayQuote));
  }

  number(value: number): void {
    this.out.reserve(20);
    const isAloneWithComma = this.#special[this.#decimalMark] !== 0;
    if (this.#numbersAreBare && !isAloneWithComma && this.out.shortNumber(value, this.#decimalMark)) return;
    this.#text(this.#textOf(value), this.#quotesAll);
  }

  /** For text whose start a spreadsheet could take for a formula, or a reader for a quote. */
  #guarded(text: string, quoted: boolean): void {
    const isFormula = this.#escapesFormulas && looksLikeFormula(text);
    this.escapedFormula ||= isFormula;
    const mayBeWrapped = text.charCodeAt(isFormula ? text.length - 1 : 0) === APOSTROPHE;
    this.#text(isFormula ? `'${text}` : text, quoted || (mayBeWrapped && this.#mayQuote));
  }

  #text(text: string, quoted: boolean): void {
    const { out } = this;
    if (!this.#isSimple) {
      this.#textInAnyDialect(text, quoted);
      return;
    }
    out.reserve(3 * text.length + 2);
    if (!quoted && !hasFragileEdge(text) && out.text(text, this.#special, false)) return;
    out.bytes[out.length++] = this.#quote[0];
    out.text(text, this.#escapes, true);
    out.bytes[out.length++] = this.#quote[0];
  }

  #textInAnyDialect(text: string, quoted: boolean): void {
    const { encoding, escape: style, quote } = this.#settings;
    const missing = this.#firstMissing(text);
    if (missing)
      throw new Unwritable(
        'unencodable',
        `the encoding ${encoding} has no ${show(missing)}. Choose another encoding, such as 'utf-8'.`,
      );

    const written =
      style === 'backslash-all'
        ? this.#escaped(text, quoted)
        : quote === null
          ? this.#bare(text, quoted)
          : this.#quotedIfNeeded(text, quoted, quote);
    this.out.reserve(3 * written.length);
    this.out.text(written, NOTHING_SPECIAL, false);
  }

  #breaksOut(text: string): boolean {
    return /[\r\n]/.test(text) || runsInto(text, this.#settings.delimiter) || runsInto(text, this.#settings.newline);
  }

  #quotedIfNeeded(text: string, quoted: boolean, quote: string): string {
    const isAlone = this.#special === this.#needQuotesAlone && this.#mayQuote;
    const needsQuotes =
      hasFragileEdge(text) ||
      this.#breaksOut(text) ||
      [quote, ...(isAlone ? QUOTED_ALONE : '')].some((char) => text.includes(char));
    if (!quoted && !needsQuotes) return text;
    if (!this.#mayQuote)
      throw new Unwritable('invalid-value', `${show(text)} needs quotes to be read back, but quoting is 'never'.`);
    const doubles = this.#settings.escape === 'double';
    return (
      quote +
      (doubles ? text : text.replaceAll('\\', '\\\\')).split(quote).join((doubles ? quote : '\\') + quote) +
      quote
    );
  }

  #bare(text: string, quoted: boolean): string {
    if (!quoted && !this.#breaksOut(text)) return text;
    const remedy = quoted ? 'set verbatim' : "set escape to 'backslash-all'";
    throw new Unwritable('invalid-value', `${show(text)} cannot be written without quotes. Set a quote, or ${remedy}.`);
  }

  #escaped(text: string, quoted: boolean): string {
    const { delimiter, newline, quote } = this.#settings;
    const marks = `\\${delimiter}${newline}${quote ?? ''}`;
    // A reader drops a byte-order mark that starts the file.
    let escaped = text.charCodeAt(0) === BOM ? '\\' : '';
    for (const char of text) {
      const letter = char < ' ' ? CONTROL_ESCAPES[char] : undefined;
      escaped += letter ? `\\${letter}` : marks.includes(char) ? `\\${char}` : char;
    }
    if (this.#mayQuote && (quoted || hasFragileEdge(text))) return quote + escaped + quote;
    return quoted ? this.#bare(text, true) : escaped;
  }
}

/** Whether a reader would trim the text, or take its start for a byte-order mark. */
function hasFragileEdge(text: string): boolean {
  if (text.length === 0) return false;
  const first = text.charCodeAt(0);
  const last = text.charCodeAt(text.length - 1);
  return first === SPACE || first === TAB || first === BOM || last === SPACE || last === TAB;
}

/** Whether the text holds the token, or ends in its first part, which the token behind the cell could complete. */
function runsInto(text: string, token: string): boolean {
  for (let length = 1; length < token.length; length++) if (text.endsWith(token.slice(0, length))) return true;
  return text.includes(token);
}
