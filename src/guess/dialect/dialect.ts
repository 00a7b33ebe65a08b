// Reads the sample with each delimiter that it holds, and takes the reading whose rows are most even and whose cells
// look most like cells.
import { decodeUtf8 } from '#platform';
import type { ReadSettings } from '../../options/read-settings';
import type { Grammar } from '../../tokenizer/grammar';
import type { Line } from '../lines/line';
import type { Previewer } from '../lines/preview';
import { type Answer, ask } from '../rule';
import { COMMON_DELIMITERS, RARE_DELIMITERS } from '../signs';
import { MIN_EVENNESS, plausibility, type Shape, shapeOf } from './delimiter-score';
import { RARE_DELIMITER, rareReading } from './rare-delimiter';

/** A common delimiter that scores this well is not compared with the rare ones. */
const CONVINCING = 0.75;
/** A second even reading that scores this share of the best one leaves the choice in doubt. */
const NEAR_TIE = 0.9;
/** What the score of columns that are lined up by spaces is multiplied by, and that of a width which stated keys lack. */
const WEIGHT = { aligned: 0.8, otherWidthThanKeys: 0.5 };
/** Doubled commas, semicolons and tabs are always empty cells. */
const SIGN_RUNS = /[|^~#:*@$!%&]+/g;
/** A delimiter of several signs has at most this many, splits the rows this evenly, and is looked for this far. */
const LONG_DELIMITER = { signs: 4, evenness: 0.85, searchedLength: 2000 };
/** From this share of cells with a comma on, a column of numbers has decimal commas. */
const DECIMAL_COMMA_SHARE = 1 / 3;
/** Apostrophes have to wrap this many times the cells that double quotes do, and this many for each that they leave open. */
const APOSTROPHES = { overDoubleQuotes: 2, overUnclosed: 4 };

const BEST_READING: Answer<true> = {
  id: 'most-even-rows',
  why: 'Of the delimiters that were tried, it gives the most even rows and the likeliest cells.',
  effect: true,
};
const LONG_READING: Answer<true> = {
  id: 'delimiter-of-several-signs',
  why: 'These signs always stand together, and split the rows at least as evenly as any one of them.',
  effect: true,
};
const ONE_COLUMN: Answer<true> = { id: 'one-column', why: 'No delimiter splits the lines evenly.', effect: true };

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
  /** Why this delimiter was taken, unless it was stated. */
  answer?: Answer<boolean>;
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
      return this.#lengthened({ ...common[0], answer: BEST_READING }, 1);
    const whole = mayMissKeys ? undefined : common.find(isWholeTable);
    const viable = common.filter(
      (candidate) => isViable(candidate) && (!whole || fitsKeys(candidate) || rivals(candidate, whole)),
    );

    for (const candidate of viable) candidate.score *= plausibility(candidate.shape.block);
    if (mayMissKeys || (!whole && !viable.some(({ score }) => score >= CONVINCING))) {
      for (const candidate of [...this.#candidates(RARE_DELIMITERS), ...this.#aligned()]) {
        const answer = ask(RARE_DELIMITER, rareReading(candidate, fitsKeys(candidate), common));
        if (answer.effect)
          viable.push({
            ...candidate,
            score: candidate.score * plausibility(candidate.shape.block),
            isDoubtful: true,
            answer,
          });
      }
    }
    if (viable.some(fitsKeys))
      for (const candidate of viable) if (!fitsKeys(candidate)) candidate.score *= WEIGHT.otherWidthThanKeys;
    const [best, second] = viable.sort((a, b) => b.score - a.score);
    if (!best) return this.#lengthened({ ...this.#singleColumn(common), answer: ONE_COLUMN }, 0);
    if (second && second.shape.evenness >= best.shape.evenness && second.score >= best.score * NEAR_TIE)
      best.isDoubtful = true;
    best.rival = second?.delimiter;
    best.answer ??= BEST_READING;
    return this.#lengthened(best, best.shape.evenness);
  }

  /** Columns that are lined up by runs of spaces. */
  #aligned(): Candidate[] {
    if (this.#settings.mergeDelimiters !== undefined || !this.#text.includes('  ') || !this.#isFree(' ')) return [];
    const candidate = this.withDelimiter(' ', true);
    const lines = this.#text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
    const padded = lines.filter((line) => /^ | {2}\S/.test(line)).length;
    candidate.score *= WEIGHT.aligned;
    return candidate.shape.width > 1 && padded * 2 >= lines.length ? [candidate] : [];
  }

  /** A delimiter of several signs, such as `||` or `~|~`, where that reads better than the best single one. */
  #lengthened<Short extends Dialect>(short: Short, evenness: number): Short | Candidate {
    if (!/[|^~#:]/.test(this.#text)) return short;
    const firstLine =
      short.records.find(({ cells }) => cells.length > 1 || evenness === 0)?.cells.join(short.delimiter) ?? '';
    const runs = firstLine.slice(0, LONG_DELIMITER.searchedLength).match(SIGN_RUNS) ?? [];
    const [token] = runs
      .filter(({ length }) => length > 1 && length <= LONG_DELIMITER.signs)
      .sort((a, b) => a.length - b.length);
    if (!token || !/[|^~#:]/.test(token) || !this.#isFree(token)) return short;
    const long = this.withDelimiter(token);
    const { width, lead, block } = long.shape;
    const isPart = token.includes(short.delimiter);
    const isBetter = isPart
      ? long.shape.evenness >= evenness && runs.every((run) => run.includes(token) || !run.includes(short.delimiter))
      : long.shape.evenness > evenness && block.length > 1;
    // Between two values, a doubled delimiter may as well be an empty cell.
    const isNamed = width > 2 || !block[0]?.hasValue;
    return isBetter && isNamed && (lead === 0 || isPart) && long.shape.evenness > LONG_DELIMITER.evenness
      ? { ...long, isDoubtful: true, rival: short.delimiter, answer: LONG_READING }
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
      if (withComma >= data.length * DECIMAL_COMMA_SHARE && data.every(isNumber))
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

function isViable({ records, shape }: Candidate): boolean {
  if (shape.evenness > MIN_EVENNESS) return true;
  // Ragged rows, under a first line that has the delimiter.
  const split = records.filter(({ cells }) => cells.length > 1).length;
  return records[0].cells.length > 1 && split * 2 >= records.length;
}

/** Apostrophes also start and end plain words, so they have to wrap a whole column, or mend the rows. */
function wrapsCells(single: Candidate, double: Candidate): boolean {
  const count = ({ records }: Candidate): number =>
    records.reduce((sum, { quoted }) => sum + quoted.filter(Boolean).length, 0);
  const wrapped = count(single);
  if (wrapped <= count(double) * APOSTROPHES.overDoubleQuotes || single.score < double.score) return false;
  const { block } = single.shape;
  const dangling = block.flatMap(({ cells, quoted }) =>
    cells.filter((cell, i) => cell[0] === "'" && !quoted[i]),
  ).length;
  if (dangling * APOSTROPHES.overUnclosed > wrapped) return false;
  if (single.score > double.score) return true;
  const data = block.length > 1 ? block.slice(1) : block;
  const isWrapped = (column: number): boolean =>
    data.some(({ quoted }) => quoted[column]) && data.every(({ cells, quoted }) => quoted[column] || !cells[column]);
  return wrapped > 1 && block[0].cells.some((_, column) => isWrapped(column));
}
