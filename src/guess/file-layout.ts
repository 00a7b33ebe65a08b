import { decodeUtf8 } from '#platform';
import { fixesOf } from '../core/fix';
import { show } from '../core/show';
import type { Warning } from '../core/warnings';
import { wholeLength } from '../encoding/utf8';
import type { ReadSettings } from '../options/read-settings';
import { hooksOf } from '../options/schema-protocol';
import type { Decision } from '../plan/body-filter';
import type { TableShape } from '../plan/stored-plan';
import { firstNewline } from '../tokenizer/first-newline';
import type { Grammar } from '../tokenizer/grammar';
import { delimiterDecisions, headerDecisions, startDecisions } from './decisions';
import { type Dialect, DialectGuesser } from './dialect/dialect';
import { guessEscape } from './dialect/escape';
import { declaredDelimiter, openingFence, refuseForeignText } from './dialect/opening-lines';
import { preambleSkipped } from './lines/findings';
import { dominantWidth, Line } from './lines/line';
import { namedFields } from './lines/named-fields';
import { type NamingHooks, type Outline, outlineOf } from './lines/outline';
import { Previewer } from './lines/preview';
import { leastWidthOf } from './lines/short-rows';
import { findTableStart, type TableStart } from './lines/table-start';
import { Vocabulary } from './lines/vocabulary';
import type { Sample } from './sample';

/** The bytes and lines in which a file may say outright what it is. */
const OPENING_SIZE = 2048;
const OPENING_LINES = 8;

/** How a file is written and where its table starts: the settings, with every guess made. */
export interface FileLayout {
  grammar: Grammar;
  skipLines: number;
  /** The stated line end, or the first one. */
  newline: string;
  outline: Outline;
  /** The offset in the decoded input at which the sample ends. */
  sampleEnd: number;
  warnings: Warning[];
  /** About the delimiter and the top of the table. */
  decisions(): Decision[];
}

/** What is known of a sample beside the settings. */
export interface Known {
  /** The line that the sample starts on, which is above 1 for a later table. */
  firstLine: number;
  hasMark: boolean;
  /** The line that ends the table's data, and the top of the table, where they need no guess. */
  fence: string | undefined;
  shape: TableShape | undefined;
}

export function guessLayout(sample: Sample, settings: ReadSettings, known: Known): FileLayout {
  const openingBytes = sample.head.subarray(0, OPENING_SIZE);
  const opening = decodeUtf8(openingBytes.subarray(0, wholeLength(openingBytes)));
  const lines = opening.split(settings.newline ?? /\r\n?|\n/, OPENING_LINES);
  const findsTable = settings.skipLines === undefined;
  if (settings.delimiter === undefined && !settings.skipLines) {
    refuseForeignText(opening, lines[0], lines.length > 1 || sample.head.length <= OPENING_SIZE);
  }

  const declared = findsTable || settings.delimiter === undefined ? declaredDelimiter(lines[0]) : undefined;
  const fence = findsTable ? openingFence(lines) : undefined;
  let skipLines = Math.max(settings.skipLines ?? 0, fence?.lines ?? 0, declared === undefined ? 0 : 1);

  // Previews are lenient and have no limits, so that damage and low limits do not sway a guess.
  const grammar: Grammar = {
    delimiter: ',',
    newline: settings.newline,
    quote: '"',
    escape: settings.escape ?? 'double',
    quoteMode: 'lenient',
    mergeDelimiters: settings.mergeDelimiters ?? false,
    dropsMarks: known.hasMark,
    trim: true,
    skipEmptyRows: true,
    comment: settings.comment,
    fence: fence?.mark ?? known.fence,
    maxFieldSize: Infinity,
    maxRowSize: Infinity,
    maxColumns: Infinity,
  };
  const vocabulary = new Vocabulary(settings);
  const previewer = new Previewer(vocabulary, {
    mayUseKernel: settings.engine !== 'js',
    linesToSkip: skipLines,
    firstLine: known.firstLine,
  });
  const stated = settings.delimiter ?? (declared === settings.quote ? undefined : declared);
  const dialect = guessDialect(sample, stated, settings, grammar, previewer);
  const { delimiter, quote } = dialect;
  let { records } = dialect;

  grammar.delimiter = delimiter;
  grammar.quote = quote;
  grammar.mergeDelimiters = dialect.mergesDelimiters;
  grammar.escape = settings.escape ?? guessEscape(sample, grammar, previewer, dominantWidth(records));
  if (grammar.escape !== (settings.escape ?? 'double')) records = previewer.records(sample.head, grammar);

  const { index: start, verdict } = findsTable ? findHeader(records, settings) : { index: 0 };
  const outline = outlineOf(records, start, settings, delimiter, known.shape, vocabulary);
  const [first] = outline.lines;
  const skipsRecords = first !== records[0];
  if (findsTable && (skipsRecords || (first?.followsBlank && settings.skipEmptyRows))) skipLines = first.number - 1;
  if (outline.shape.columns !== undefined && !known.shape && first) nameColumns(outline, sample, delimiter);
  if (settings.missingCells === 'auto' && !known.shape) learnShortRows(outline, sample, grammar, previewer, settings);

  const warnings = dialectWarnings(dialect, settings);
  if (fence || skipsRecords) {
    const [line, example] = fence
      ? [fence.lines, lines[fence.lines - 1]]
      : [records[0].number, records[0].cells.find(Boolean) ?? ''];
    const groupRows = settings.findsHeaderRows ? 0 : outline.groupRows;
    const joined = groupRows > 0 && {
      skipLines: records[start - groupRows].number - 1,
      headerRows: groupRows + outline.headerRows,
    };
    // Once the lines above are stated, a row of group names is no longer looked for.
    const confirming = {
      skipLines,
      ...(settings.findsHeaderRows && outline.groupRows > 0 && { headerRows: outline.headerRows }),
    };
    warnings.push(preambleSkipped(confirming, line, settings.keepRaw ? example : undefined, joined));
  }

  const { quoteMode, trim, skipEmptyRows, maxFieldSize, maxRowSize, maxColumns } = settings;
  return {
    grammar: Object.assign(grammar, { quoteMode, trim, skipEmptyRows, maxFieldSize, maxRowSize, maxColumns }),
    skipLines,
    newline: settings.newline ?? firstNewline(sample.head, quote),
    outline,
    sampleEnd: sample.end,
    warnings,
    decisions: () => [...delimiterDecisions(dialect), ...startDecisions(verdict), ...headerDecisions(outline)],
  };
}

/** For a table that has no header. The lines above it are taken as text, since options may have skipped them. */
function nameColumns({ lines, shape }: Outline, sample: Sample, delimiter: string): void {
  const above = decodeUtf8(sample.whole.subarray(0, lines[0].offset));
  const names = namedFields(above, delimiter, shape.columns as number);
  if (names) shape.names = names;
}

/** Short rows may first come far below the head of the sample. */
function learnShortRows(
  outline: Outline,
  sample: Sample,
  grammar: Grammar,
  previewer: Previewer,
  { header }: ReadSettings,
): void {
  const { lines, shape, body } = outline;
  const named = lines.slice(0, shape.headerRows).map((line) => line.filledWidth);
  const width =
    typeof header === 'boolean'
      ? (shape.columns ?? Math.max(0, ...named) + Number(shape.hasRowNames ?? 0))
      : header.length;
  const rows = lines.slice(shape.headerRows);
  const lastSeen = lines[lines.length - 1]?.number ?? 0;
  previewer.scan(sample.whole, grammar, (block) => {
    for (let record = 0; record < block.recordCount; record++) {
      const isShort = block.width(record) > 0 && block.width(record) < width;
      const followsShort = block.width(record) > 0 && rows[rows.length - 1]?.cells.length < width;
      if (block.lineOf(record) > lastSeen && (isShort || followsShort))
        rows.push(new Line(block, record, outline.vocabulary));
    }
    return true;
  });
  const leastWidth = leastWidthOf(rows, body, width);
  if (leastWidth !== undefined) shape.leastWidth = leastWidth;
}

function findHeader(records: readonly Line[], { schema, header, headerRows, extraCells }: ReadSettings): TableStart {
  const guessed = findTableStart(records, headerRows, extraCells !== 'bad');
  const hooks = header === true && headerRows === 1 ? hooksOf<NamingHooks>(schema) : undefined;
  const index = hooks && records.length > 0 ? hooks.findHeader(records, guessed.index) : guessed.index;
  return index === guessed.index ? guessed : { index };
}

function guessDialect(
  sample: Sample,
  delimiter: string | undefined,
  settings: ReadSettings,
  trial: Grammar,
  previewer: Previewer,
): Dialect {
  const guessOn = (bytes: Uint8Array): Dialect => {
    const guesser = new DialectGuesser(bytes, settings, trial, previewer);
    return delimiter === undefined ? guesser.guess() : guesser.withDelimiter(delimiter);
  };
  const dialect = guessOn(sample.head);
  // The head may have been nothing but notes.
  return dominantWidth(dialect.records) === 1 && sample.whole.length > sample.head.length
    ? guessOn(sample.whole)
    : dialect;
}

function dialectWarnings(
  { delimiter, quote, isDoubtful, mergesDelimiters, rival }: Dialect,
  settings: ReadSettings,
): Warning[] {
  const guesses: [option: string, value: string][] = [];
  if (isDoubtful) guesses.push(['delimiter', delimiter]);
  if (settings.quote === undefined && quote === "'") guesses.push(['quote', quote]);
  if (guesses.length === 0) return [];
  const merged = mergesDelimiters && settings.mergeDelimiters === undefined;
  const taken = guesses
    .map(([option, value]) => `${merged && option === 'delimiter' ? 'runs of ' : ''}${show(value)} as the ${option}`)
    .join(' and ');
  const options = [...guesses.map(([option]) => option), ...(merged ? ['mergeDelimiters'] : [])].join(' and ');
  return [
    {
      code: 'dialect-guessed',
      message: `The file was read with ${taken}. Set ${options} to confirm or overrule that.`,
      reason: `It is not certain how the file separates its cells. It was read with ${taken.replace('as the delimiter', 'between them').replace('as the quote', 'around them')}.`,
      ...fixesOf(
        { ...Object.fromEntries(guesses), ...(merged && { mergeDelimiters: true }) },
        isDoubtful ? { delimiter: rival ?? ',' } : { quote: '"' },
      ),
    },
  ];
}
