// What has to be known about a file to append to it.

import { decodeUtf8 } from '#platform';
import { ByteWindow } from '../../core/byte-window';
import { CTRL_Z, isContinuationByte } from '../../core/bytes';
import { CsvError } from '../../core/errors';
import type { Report } from '../../core/report';
import { show } from '../../core/show';
import { Transcoder } from '../../encoding/transcoder';
import { invalidOption } from '../../options/option-rules';
import type { DecimalMark, ReadOptions } from '../../options/read-options';
import { readSettings } from '../../options/read-settings';
import type { WriteSettings } from '../../options/write-settings';
import { Gunzip } from '../../read/gunzip';
import { RowFeed } from '../../read/row-feed';
import { chunkReader } from '../../read/source';
import { fileSource } from '../files/file-source';

export interface ExistingFile {
  /** The given settings, with the file's dialect and encoding. */
  settings: WriteSettings;
  header: string[] | undefined;
  lacksNewline: boolean;
  isGzip: boolean;
  /** By column: the decimal mark that its numbers have, where it is not that of `settings`. */
  decimalMarks: ReadonlyMap<number, DecimalMark>;
}

export async function examineFile(path: string, given: WriteSettings): Promise<ExistingFile> {
  const { encoding, tail, isGzip } = await scanText(path, given);
  if (tail.charCodeAt(tail.length - 1) === CTRL_Z) {
    const message = `The file ends with a Ctrl-Z, which would become a cell if rows followed it. Remove that byte, or write the file anew without append.`;
    throw new CsvError('invalid-input', message);
  }
  const newline = /^(\r?\n|\r)$/.test(given.newline) ? undefined : given.newline;
  const { stated } = given;
  const options: ReadOptions = {
    encoding,
    newline,
    delimiter: stated.delimiter,
    quote: stated.quote,
    escape: stated.escape,
    header: given.header,
    verbatim: given.verbatim,
    unescapeFormulas: given.escapeFormulas !== false,
  };
  const { report, marks } = await readStart(path, options);
  if (stated.delimiter !== undefined && report.headers.length === 1) await checkDelimiter(path, options);

  const hasLineEnd = /[\r\n]/.test(tail) || report.newline !== '\n';
  // Beside commas as delimiters, one column with decimal commas says nothing about the others.
  const hasDecimalCommas = report.delimiter !== ',' && marks.includes(',') && !marks.includes('.');
  const decimal = stated.decimal ?? (hasDecimalCommas ? ',' : given.decimal);
  const ownMarks = marks.flatMap((mark, place) =>
    !stated.decimal && mark && mark !== decimal ? [[place, mark] as const] : [],
  );
  return {
    settings: {
      ...given,
      encoding,
      bom: false,
      sepLine: false,
      // A single column shows no delimiter.
      delimiter: report.keys.length > 1 ? report.delimiter : given.delimiter,
      quote: stated.quote === null ? null : (report.quote ?? given.quote),
      escape: report.escape,
      decimal,
      newline: hasLineEnd ? report.newline : given.newline,
    },
    header: report.headers.length > 0 ? report.headers : undefined,
    lacksNewline: tail !== '' && !(newline ? tail.endsWith(newline) : /[\r\n]$/.test(tail)),
    isGzip,
    decimalMarks: new Map(ownMarks),
  };
}

/** `marks` has, by place, the decimal mark of each column of numbers. */
async function readStart(
  path: string,
  options: ReadOptions,
): Promise<{ report: Report; marks: (DecimalMark | undefined)[] }> {
  const feed = new RowFeed(chunkReader(fileSource(path)), {
    ...options,
    converters: 'number',
    limit: 0,
    onWarning() {},
  });
  await feed.next();
  return { report: feed.report, marks: feed.parser.plan?.columns.map(({ decimalMark }) => decimalMark) ?? [] };
}

/** For a header that the stated delimiter leaves in one piece. Rows with it would not fit a file that has another. */
async function checkDelimiter(path: string, options: ReadOptions): Promise<void> {
  const { report } = await readStart(path, { ...options, delimiter: undefined });
  if (report.keys.length === 1 || report.warnings.some(({ code }) => code === 'dialect-guessed')) return;
  throw invalidOption(
    `The file has ${show(report.delimiter)} between its columns, and not the stated delimiter ${show(options.delimiter as string)}. Leave delimiter out to follow the file.`,
  );
}

/** Reads the whole file: the first byte that tells its encoding may come last. */
async function scanText(
  path: string,
  given: WriteSettings,
): Promise<{ encoding: string; tail: string; isGzip: boolean }> {
  const TAIL_SIZE = 64 * 1024;
  const window = new ByteWindow();
  const transcoder = new Transcoder(window, readSettings({ invalidBytes: '?' }));
  const source = new Gunzip(chunkReader(fileSource(path)));
  try {
    for (let chunk = await source.next(); chunk !== undefined; chunk = await source.next()) {
      given.signal?.throwIfAborted();
      window.keepFrom = Math.max(0, window.end - TAIL_SIZE);
      transcoder.write(chunk);
    }
  } finally {
    await source.close();
  }
  transcoder.end();
  const kept = window.view(Math.max(0, window.end - TAIL_SIZE), window.end);
  const tail = decodeUtf8(
    kept.subarray(
      Math.max(
        0,
        kept.findIndex((byte) => !isContinuationByte(byte)),
      ),
    ),
  );
  // What the bytes prove comes first, then what the caller says, then a guess.
  const guess = transcoder.guessedEncoding;
  const isProven = transcoder.settled && guess === undefined;
  const isPossible = given.encoding !== 'utf-8' && (window.end === 0 || !/^utf-/.test(given.encoding));
  const encoding = isProven ? transcoder.encoding : isPossible ? given.encoding : (guess ?? 'utf-8');
  return { encoding, tail, isGzip: source.packedBytes !== undefined };
}
