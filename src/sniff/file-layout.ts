import { platform } from '#platform';
import { plural, show } from '../core/show';
import type { Warning } from '../core/warnings';
import { wholeLength } from '../encoding/utf8';
import { dominantWidth, type Line, Previewer } from '../lines/preview';
import { findTableStart } from '../lines/table-start';
import type { ReadSettings } from '../options/read-settings';
import { hooksOf } from '../options/schema-protocol';
import type { Grammar } from '../tokenizer/grammar';
import { type Dialect, DialectGuesser, guessEscape } from './dialect';
import { declaredDelimiter, openingFence, refuseForeignText } from './opening-lines';
import type { Sample } from './sample';

const OPENING_SIZE = 2048;

/** How a file is written and where its table starts: the settings, with every guess made. */
export interface FileLayout {
  grammar: Grammar;
  skipLines: number;
  /** The stated line end, or the first one. */
  newline: string;
  /** The table's first records, header included. */
  preview: Line[];
  warnings: Warning[];
}

export function guessLayout(sample: Sample, settings: ReadSettings): FileLayout {
  const openingBytes = sample.head.subarray(0, OPENING_SIZE);
  const opening = platform.decodeUtf8(openingBytes.subarray(0, wholeLength(openingBytes)));
  const lines = opening.split(settings.newline ?? /\r\n?|\n/, 8);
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
    trim: true,
    skipEmptyRows: true,
    comment: settings.comment,
    fence: fence?.mark ?? settings.fence,
    maxFieldSize: Infinity,
    maxRowSize: Infinity,
    maxColumns: Infinity,
  };
  const previewer = new Previewer(settings.engine !== 'js', skipLines);
  const stated = settings.delimiter ?? (declared === settings.quote ? undefined : declared);
  const dialect = guessDialect(sample, stated, settings, grammar, previewer);
  const { delimiter, quote } = dialect;
  let { records } = dialect;

  grammar.delimiter = delimiter;
  grammar.quote = quote;
  grammar.escape = settings.escape ?? guessEscape(sample, grammar, previewer, dominantWidth(records));
  if (grammar.escape !== (settings.escape ?? 'double')) records = previewer.records(sample.head, grammar);

  const warnings = dialectWarnings(dialect, settings);
  const start = findsTable ? findHeader(records, settings) : 0;
  if (findsTable && (start > 0 || (records[0]?.followsBlank && settings.skipEmptyRows)))
    skipLines = records[start].line - 1;
  if (fence) warnings.push(skippedWarning(skipLines, fence.lines, lines[fence.lines - 1], settings));
  else if (start > 0)
    warnings.push(skippedWarning(skipLines, records[0].line, records[0].cells.find(Boolean) ?? '', settings));

  const { quoteMode, trim, skipEmptyRows, maxFieldSize, maxRowSize, maxColumns } = settings;
  return {
    grammar: Object.assign(grammar, { quoteMode, trim, skipEmptyRows, maxFieldSize, maxRowSize, maxColumns }),
    skipLines,
    newline: settings.newline ?? firstNewline(sample.head, quote),
    preview: records.slice(start),
    warnings,
  };
}

/** How one of our own schemas helps to find the header. */
export interface SniffingHooks {
  /** The number of its columns that these cells name. */
  countNames(cells: readonly string[]): number;
}

function findHeader(records: readonly Line[], { schema, header, headerRows }: ReadSettings): number {
  const guessed = findTableStart(records, headerRows);
  const hooks = header === true && headerRows === 1 ? hooksOf<SniffingHooks>(schema) : undefined;
  if (!hooks || records.length === 0) return guessed;
  let best = guessed;
  let most = hooks.countNames(records[guessed].cells);
  for (const [index, { cells }] of records.entries()) {
    const count = cells.length > most ? hooks.countNames(cells) : 0;
    if (count > most) [best, most] = [index, count];
  }
  return best;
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

function dialectWarnings({ delimiter, quote, isDoubtful }: Dialect, settings: ReadSettings): Warning[] {
  const guesses: [option: string, value: string][] = [];
  if (isDoubtful) guesses.push(['delimiter', delimiter]);
  if (settings.quote === undefined && quote === "'") guesses.push(['quote', quote]);
  if (guesses.length === 0) return [];
  const taken = guesses.map(([option, value]) => `${show(value)} as the ${option}`).join(' and ');
  const options = guesses.map(([option]) => option).join(' and ');
  return [
    {
      code: 'dialect-guessed',
      message: `The file was read with ${taken}. Set ${options} to confirm or overrule that.`,
    },
  ];
}

function skippedWarning(count: number, line: number, text: string, { keepRaw }: ReadSettings): Warning {
  const example = keepRaw ? `, such as ${show(text)} on line ${line}` : '';
  const message = `Skipped ${plural(count, 'line')} above the table${example}. Set skipLines to confirm or overrule that.`;
  return { code: 'lines-skipped', message, line };
}

/** The first line end outside quotes, as far as counting quotes can tell. */
function firstNewline(bytes: Uint8Array, quote: string | null): string {
  const quoteByte = quote?.charCodeAt(0);
  let inQuotes = false;
  let quotedNewline: string | undefined;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === quoteByte) inQuotes = !inQuotes;
    if (bytes[at] !== 0x0a && bytes[at] !== 0x0d) continue;
    const newline = bytes[at] === 0x0a ? '\n' : bytes[at + 1] === 0x0a ? '\r\n' : '\r';
    if (!inQuotes) return newline;
    quotedNewline ??= newline;
  }
  return quotedNewline ?? '\n';
}
