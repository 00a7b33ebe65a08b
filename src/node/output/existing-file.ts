// What has to be known about a file to append to it.

import { CTRL_Z } from '../../core/bytes';
import { CsvError } from '../../core/errors';
import type { Report } from '../../core/report';
import { show } from '../../core/show';
import { GUESSING } from '../../full/guessing';
import { invalidOption } from '../../options/option-rules';
import type { DecimalMark, ReadOptions } from '../../options/read-options';
import type { WriteSettings } from '../../options/write-settings';
import { RowFeed } from '../../read/row-feed';
import { chunkReader } from '../../source/source';
import { fileSource } from '../files/file-source';
import { type Excerpt, excerptOf } from './excerpt';
import { scanText } from './scan-text';

export interface ExistingFile {
  /** The given settings, with the file's dialect and encoding. */
  settings: WriteSettings;
  /** How whoever gave those settings would read the file's text: what they state, and guesses for the rest. */
  readOptions: ReadOptions;
  excerpt: Excerpt;
  header: string[] | undefined;
  lacksNewline: boolean;
  isGzip: boolean;
  /** By column: the decimal mark that its numbers have, where it is not that of `settings`. */
  decimalMarks: ReadonlyMap<number, DecimalMark>;
}

export async function examineFile(path: string, given: WriteSettings): Promise<ExistingFile> {
  const { encoding, head, tail, isWhole, isGzip } = await scanText(path, given);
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
    readOptions: { ...options, encoding: undefined, unescapeFormulas: false },
    excerpt: isWhole ? { text: tail, isWhole } : excerptOf(head, tail, report.quote, report.newline),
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
  const feed = new RowFeed(GUESSING, chunkReader(fileSource(path)), {
    ...options,
    converters: 'number',
    limit: 0,
    onWarning() {},
  });
  await feed.next();
  return { report: feed.report, marks: feed.plan?.columns.map(({ decimalMark }) => decimalMark) ?? [] };
}

/** For a header that the stated delimiter leaves in one piece. Rows with it would not fit a file that has another. */
async function checkDelimiter(path: string, options: ReadOptions): Promise<void> {
  const { report } = await readStart(path, { ...options, delimiter: undefined });
  if (report.keys.length === 1 || report.warnings.some(({ code }) => code === 'dialect-guessed')) return;
  throw invalidOption(
    `The file has ${show(report.delimiter)} between its columns, and not the stated delimiter ${show(options.delimiter as string)}. Leave delimiter out to follow the file.`,
  );
}
