import { decodeUtf8, platform } from '#platform';
import { BACKSLASH } from '../../core/bytes';
import type { Escape } from '../../core/report';
import type { ReadSettings } from '../../options/read-settings';
import type { Grammar } from '../../tokenizer/grammar';
import { BROKEN } from '../../tokenizer/layout';
import type { Line } from '../lines/line';
import type { Previewer } from '../lines/preview';
import type { CellKind } from '../lines/vocabulary';
import { isValue } from '../lines/vocabulary';
import { isHeaderWord } from '../lines/words';
import type { Sample } from '../sample';
import { COMMON_DELIMITERS, marksNote, PUNCTUATION, RARE_DELIMITERS } from '../signs';
import { plausibility, type Shape, shapeOf } from './delimiter-score';

/** Less even than this, and the delimiter is more likely punctuation in a single column. */
const MIN_EVENNESS = 0.5;
/** A common delimiter that scores this well is not compared with the rare ones. */
const CONVINCING = 0.75;
/** A second even reading that scores this share of the best one leaves the choice in doubt. */
const NEAR_TIE = 0.9;
const MANY_LINES = 10;
const ALIGNED_WEIGHT = 0.8;
/** Doubled commas, semicolons and tabs are always empty cells. */
const SIGN_RUNS = /[|^~#:*@$!%&]+/g;
const TOO_LONG = '.....';
const MIN_LONG_EVENNESS = 0.85;

export interface Dialect {
  delimiter: string;
  quote: string | null;
  /** The head of the sample as this dialect reads it, leniently. */
  records: Line[];
  /** Whether the delimiter is a rare one, or a rival read the sample nearly as well. */
  isDoubtful: boolean;
  mergesDelimiters: boolean;
  /** The next best delimiter. */
  rival?: string;
}

interface Candidate extends Dialect {
  shape: Shape;
  score: number;
}

/** Chooses the delimiter and the quote, as far as `settings` leave them open. */
export class DialectGuesser {
  readonly #settings: ReadSettings;
  readonly #grammar: Grammar;
  readonly #previewer: Previewer;
  readonly #bytes: Uint8Array;
  readonly #text: string;

  /** `grammar` gives all but the delimiter and the quote. */
  constructor(bytes: Uint8Array, settings: ReadSettings, grammar: Grammar, previewer: Previewer) {
    this.#settings = settings;
    this.#grammar = grammar;
    this.#previewer = previewer;
    this.#bytes = bytes;
    this.#text = decodeUtf8(bytes);
  }

  guess(): Dialect {
    const common = this.#candidates(COMMON_DELIMITERS);
    const stated = this.#settings.header;
    // A list of keys tells how many columns there are.
    const fitsKeys = ({ shape }: Candidate): boolean => Array.isArray(stated) && shape.width === stated.length;
    const mayMissKeys = Array.isArray(stated) && stated.length > 1 && !common.some(fitsKeys);
    if (!mayMissKeys && common.length === 1 && common[0].shape.evenness === 1 && common[0].shape.width > 2)
      return this.#lengthened(common[0], 1);
    const whole = mayMissKeys ? undefined : common.find(isWholeTable);
    const viable = common.filter(
      (candidate) => isViable(candidate) && (!whole || fitsKeys(candidate) || rivals(candidate, whole)),
    );

    for (const candidate of viable) candidate.score *= plausibility(candidate.shape.block);
    if (mayMissKeys || (!whole && !viable.some(({ score }) => score >= CONVINCING))) {
      for (const candidate of [...this.#candidates(RARE_DELIMITERS), ...this.#aligned()]) {
        if (isStrongEvidence(candidate) || (fitsKeys(candidate) && candidate.shape.evenness === 1))
          viable.push({ ...candidate, score: candidate.score * plausibility(candidate.shape.block), isDoubtful: true });
      }
    }
    if (viable.some(fitsKeys)) for (const candidate of viable) if (!fitsKeys(candidate)) candidate.score /= 2;
    const [best, second] = viable.sort((a, b) => b.score - a.score);
    if (!best) return this.#lengthened(this.#singleColumn(common), 0);
    if (second && second.shape.evenness >= best.shape.evenness && second.score >= best.score * NEAR_TIE)
      best.isDoubtful = true;
    best.rival = second?.delimiter;
    return this.#lengthened(best, best.shape.evenness);
  }

  /** Columns that are lined up by runs of spaces. */
  #aligned(): Candidate[] {
    if (this.#settings.mergeDelimiters !== undefined || !this.#text.includes('  ') || !this.#isFree(' ')) return [];
    const candidate = this.withDelimiter(' ', true);
    const lines = this.#text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
    const padded = lines.filter((line) => /^ | {2}\S/.test(line)).length;
    candidate.score *= ALIGNED_WEIGHT;
    return candidate.shape.width > 1 && padded * 2 >= lines.length ? [candidate] : [];
  }

  /** A delimiter of several signs, such as `||` or `~|~`, where that reads better than the best single one. */
  #lengthened<Short extends Dialect>(short: Short, evenness: number): Short | Candidate {
    if (!/[|^~#:]/.test(this.#text)) return short;
    const firstLine =
      short.records.find(({ cells }) => cells.length > 1 || evenness === 0)?.cells.join(short.delimiter) ?? '';
    const runs = firstLine.slice(0, 2000).match(SIGN_RUNS) ?? [];
    const token = runs.reduce(
      (shortest, run) => (run.length > 1 && run.length < shortest.length ? run : shortest),
      TOO_LONG,
    );
    if (token === TOO_LONG || !/[|^~#:]/.test(token) || !this.#isFree(token)) return short;
    const long = this.withDelimiter(token);
    const { width, lead, block } = long.shape;
    const isPart = token.includes(short.delimiter);
    const isBetter = isPart
      ? long.shape.evenness >= evenness && runs.every((run) => run.includes(token) || !run.includes(short.delimiter))
      : long.shape.evenness > evenness && block.length > 1;
    // Between two values, a doubled delimiter may as well be an empty cell.
    const isNamed = width > 2 || !block[0]?.hasValue;
    return isBetter && isNamed && (lead === 0 || isPart) && long.shape.evenness > MIN_LONG_EVENNESS
      ? { ...long, isDoubtful: true, rival: short.delimiter }
      : short;
  }

  /** The dialect with this delimiter, and the quote that goes best with it. */
  withDelimiter(delimiter: string, merges = this.#grammar.mergeDelimiters): Candidate {
    const { quote } = this.#settings;
    if (quote !== undefined) return this.#read(delimiter, quote, merges);
    const isFree = (mark: string): boolean => !delimiter.includes(mark) && !this.#grammar.newline?.includes(mark);
    const double = this.#read(delimiter, isFree('"') ? '"' : null, merges);
    if (!isFree("'") || !this.#text.includes("'")) return double;
    if (!double.records.some(({ cells, quoted }) => cells.some((cell, i) => cell[0] === "'" && !quoted[i])))
      return double;
    const single = this.#read(delimiter, "'", merges);
    return wrapsCells(single, double) ? single : double;
  }

  #candidates(delimiters: ReadonlyMap<string, number>): Candidate[] {
    const candidates: Candidate[] = [];
    for (const [delimiter, weight] of delimiters) {
      if (!this.#text.includes(delimiter) || !this.#isFree(delimiter)) continue;
      const candidate = this.withDelimiter(delimiter);
      candidate.score *= weight;
      if (candidate.shape.width > 1) candidates.push(candidate);
    }
    return candidates;
  }

  #isFree(delimiter: string): boolean {
    return delimiter !== this.#settings.quote && delimiter !== this.#settings.newline;
  }

  #read(delimiter: string, quote: string | null, mergeDelimiters: boolean): Candidate {
    const records = this.#previewer.records(this.#bytes, { ...this.#grammar, delimiter, quote, mergeDelimiters });
    const shape = shapeOf(records);
    return {
      delimiter,
      quote,
      records,
      shape,
      score: shape.evenness * shape.weight,
      isDoubtful: false,
      mergesDelimiters: mergeDelimiters,
    };
  }

  /** A comma, unless that would cut up a column of numbers such as 1,5 under a header. */
  #singleColumn(common: readonly Candidate[]): Dialect {
    const [delimiter, other] = [...COMMON_DELIMITERS.keys()].filter((each) => each !== '\t' && this.#isFree(each));
    const comma = common.find((candidate) => candidate.delimiter === ',');
    if (comma?.records[0].cells.length === 1 && this.#settings.headerRows > 0 && other) {
      const isNumber = ({ cells, vocabulary }: Line): boolean =>
        ['number', 'blank'].includes(vocabulary.kindOf(cells.join(',')));
      const data = comma.records.slice(1);
      const withComma = data.filter(({ cells }) => cells.length > 1).length;
      if (withComma * 3 >= data.length && data.every(isNumber))
        return { ...this.withDelimiter(other), isDoubtful: true };
    }
    return comma ?? this.withDelimiter(delimiter);
  }
}

/** Commas that split every line alike, the first included, and leave no quote in a cell. */
function isWholeTable({ delimiter, records, shape }: Candidate): boolean {
  const isSound = ({ cells, quoted }: Line): boolean =>
    cells.length === shape.width && cells.every((cell, i) => quoted[i] || !cell.includes('"'));
  return delimiter === ',' && records.length > 1 && records.every(isSound);
}

/** Another delimiter has to stand in the first line of such a table too, and outside its quotes. */
function rivals({ delimiter }: Candidate, whole: Candidate): boolean {
  const [{ cells, quoted }] = whole.records;
  return delimiter === whole.delimiter || cells.some((cell, i) => !quoted[i] && cell.includes(delimiter));
}

/** One word or one quoted cell, with no gap under it, is the header of a single column and no title. */
function startsSingleColumn(records: readonly Line[], lead: number): boolean {
  const [{ cells, quoted }] = records;
  const isName = cells.length === 1 && (quoted[0] || (!/[\s:]/.test(cells[0]) && !marksNote(cells[0], 1)));
  return isName && !records.slice(1, lead + 1).some(({ followsBlank }) => followsBlank);
}

function isViable({ records, shape }: Candidate): boolean {
  if (shape.evenness > MIN_EVENNESS) return true;
  // Ragged rows, under a first line that has the delimiter.
  const split = records.filter(({ cells }) => cells.length > 1).length;
  return records[0].cells.length > 1 && split * 2 >= records.length;
}

/** Whether the colons that part these cells are those of a time, a link or a drive. */
function cutsTimeOrLink({ cells }: Line): boolean {
  const isTime = (cell: string, i: number): boolean =>
    /[\sT,;|\t]\d\d?$/.test(cells[i - 1]) && /^[0-5]\d(?!\d)/.test(cell);
  return cells.some((cell, i) => i > 0 && (/^(?:\/\/|\\)/.test(cell) || isTime(cell, i)));
}

/** Rare delimiters also stand in times, addresses and names, so an even table is not enough. */
function isStrongEvidence({
  delimiter,
  records,
  mergesDelimiters,
  shape: { block, width, lead, evenness },
}: Candidate): boolean {
  if (PUNCTUATION.includes(delimiter) && startsSingleColumn(records, lead)) return false;
  if (delimiter < ' ') return evenness > MIN_EVENNESS;
  const [first, ...rest] = block;
  const isQuoted = block.filter(({ quoted }) => quoted.includes(true)).length * 2 >= block.length;
  if (rest.length === 0 || evenness < (isQuoted ? 0.7 : 0.85) || (lead > 0 && width < 3) || first.filled < 2)
    return false;
  const wholeValues = block.filter(({ cells, vocabulary }) => vocabulary.isValue(cells.join(delimiter))).length;
  if (wholeValues * 2 >= block.length && (delimiter !== ' ' || width < 3)) return false;
  if (delimiter === ':' && block.filter(cutsTimeOrLink).length * 2 >= block.length) return false;
  if (delimiter !== ' ') return true;

  if (isQuoted) return true;
  const typed = first.cells.filter((_, column) => isValue(columnKind(rest, column))).length;
  const names = first.cells.filter(isHeaderWord).length;
  // "Room name" is one header, "name age" two.
  const isPhrase = /^\p{Lu}\p{Ll}/u.test(first.cells[0]) && /^[\p{Ll}(]/u.test(first.cells[1]);
  if (typed === width || (mergesDelimiters && evenness === 1 && rest.length > 1 && (typed > 0 || width > 2)))
    return true;
  if (isPhrase || (lead > 0 && typed < 2)) return false;
  // Phrases hardly ever have the same number of words line after line.
  if (evenness === 1 && block.length >= MANY_LINES && (width > 2 || typed > 0)) return true;
  return typed > 0 ? width > 2 || names > 0 : names > 1;
}

/** Apostrophes also start and end plain words, so they have to wrap a whole column, or mend the rows. */
function wrapsCells(single: Candidate, double: Candidate): boolean {
  const count = ({ records }: Candidate): number =>
    records.reduce((sum, { quoted }) => sum + quoted.filter(Boolean).length, 0);
  const wrapped = count(single);
  if (wrapped <= count(double) * 2 || single.score < double.score) return false;
  const { block } = single.shape;
  const dangling = block.flatMap(({ cells, quoted }) =>
    cells.filter((cell, i) => cell[0] === "'" && !quoted[i]),
  ).length;
  if (dangling * 4 > wrapped) return false;
  if (single.score > double.score) return true;
  const data = block.length > 1 ? block.slice(1) : block;
  const isWrapped = (column: number): boolean =>
    data.some(({ quoted }) => quoted[column]) && data.every(({ cells, quoted }) => quoted[column] || !cells[column]);
  return wrapped > 1 && block[0].cells.some((_, column) => isWrapped(column));
}

/** Backslash only where it reads the sample better: in "C:\temp\" it escapes nothing. */
export function guessEscape({ whole }: Sample, grammar: Grammar, previewer: Previewer, width: number): Escape {
  if (
    grammar.quote === null ||
    platform.indexOf(whole, BACKSLASH, 0) < 0 ||
    !decodeUtf8(whole).includes(`\\${grammar.quote}`)
  )
    return 'double';
  const troubles = (style: Escape): { broken: number; all: number } => {
    let broken = 0;
    let uneven = 0;
    previewer.scan(whole, { ...grammar, escape: style, quoteMode: 'strict' }, (block) => {
      for (let record = 0; record < block.recordCount; record++) {
        const cells = block.width(record);
        if (cells === BROKEN) broken++;
        else if (cells > 0 && cells !== width) uneven++;
      }
      return true;
    });
    return { broken, all: 2 * broken + uneven };
  };
  const doubled = troubles('double');
  return doubled.broken > 0 && troubles('backslash').all < doubled.all ? 'backslash' : 'double';
}

/** The kind of nearly all of a column's cells; 'text' where they differ, 'blank' where there are none. */
function columnKind(records: readonly Line[], column: number): CellKind {
  let first: CellKind = 'blank';
  let values = 0;
  let texts = 0;
  for (const record of records) {
    const kind = record.kindAt(column);
    if (kind === 'text' && ++texts * 5 > records.length) return 'text';
    if (isValue(kind) && values++ === 0) first = kind;
  }
  return texts * 4 > values ? 'text' : first;
}
