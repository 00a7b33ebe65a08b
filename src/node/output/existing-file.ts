// What has to be known about a file to append to it.
import { platform } from '#platform';
import { ByteWindow } from '../../core/byte-window';
import { CTRL_Z, isContinuationByte } from '../../core/bytes';
import { CsvError } from '../../core/errors';
import type { Report } from '../../core/report';
import { Transcoder } from '../../encoding/transcoder';
import type { ReadOptions } from '../../options/read-options';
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
}

export async function examineFile(path: string, given: WriteSettings): Promise<ExistingFile> {
  const { encoding, tail, isGzip } = await scanText(path, given);
  if (tail.charCodeAt(tail.length - 1) === CTRL_Z) {
    const message = `The file ends with a Ctrl-Z, which would become a cell if rows followed it. Remove that byte, or write the file anew without append.`;
    throw new CsvError('invalid-input', message);
  }
  const newline = /^(\r?\n|\r)$/.test(given.newline) ? undefined : given.newline;
  const options: ReadOptions = {
    encoding,
    newline,
    quote: given.quote === '"' ? undefined : given.quote,
    escape: given.escape === 'double' ? undefined : given.escape,
    header: given.header,
    unescapeFormulas: given.escapeFormulas !== false,
  };
  // A stated delimiter may be one that is never guessed, and is all there is to go by in a single column.
  const stated = await reportOf(path, { ...options, delimiter: given.delimiter }).catch(() => undefined);
  const isEvident = stated !== undefined && stated.keys.length > 1 && given.delimiter !== ',';
  const guessed = isEvident ? stated : await reportOf(path, options);
  const report = guessed.keys.length > 1 ? guessed : (stated ?? guessed);
  const hasLineEnd = /[\r\n]/.test(tail) || report.newline !== '\n';
  return {
    settings: {
      ...given,
      encoding,
      bom: false,
      delimiter: report.delimiter,
      quote: report.quote ?? given.quote,
      escape: report.escape,
      decimal: report.hasDecimalCommas ? ',' : given.decimal,
      newline: hasLineEnd ? report.newline : given.newline,
    },
    header: report.headers.length > 0 ? report.headers : undefined,
    lacksNewline: tail !== '' && !(newline ? tail.endsWith(newline) : /[\r\n]$/.test(tail)),
    isGzip,
  };
}

async function reportOf(path: string, options: ReadOptions): Promise<Report & { hasDecimalCommas: boolean }> {
  const feed = new RowFeed(chunkReader(fileSource(path)), {
    ...options,
    converters: 'number',
    limit: 0,
    onWarning() {},
  });
  await feed.next();
  const marks = feed.parser.plan?.columns.map(({ decimalMark }) => decimalMark) ?? [];
  return { ...feed.report, hasDecimalCommas: marks.includes(',') && !marks.includes('.') };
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
  const tail = platform.decodeUtf8(
    kept.subarray(
      Math.max(
        0,
        kept.findIndex((byte) => !isContinuationByte(byte)),
      ),
    ),
  );
  // What the bytes prove comes first, then what the caller says, then a guess.
  const guess = transcoder.marks.notices[0]?.encoding;
  const isProven = transcoder.settled && guess === undefined;
  const isPossible = given.encoding !== 'utf-8' && (window.end === 0 || !/^utf-/.test(given.encoding));
  const encoding = isProven ? transcoder.encoding : isPossible ? given.encoding : (guess ?? 'utf-8');
  return { encoding, tail, isGzip: source.packedBytes !== undefined };
}
