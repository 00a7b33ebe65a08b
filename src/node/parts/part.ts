import { CsvError } from '../../core/errors';
import type { Sniffed } from '../../core/report';
import { showValue } from '../../core/show';
import { invalidOption, isPlainObject } from '../../options/option-rules';
import type { ReadOptions } from '../../options/read-options';
import { readSettings } from '../../options/read-settings';
import type { TableEnd, TableShape } from '../../plan/stored-plan';
import { FileReader } from '../files/file-reader';

export const PART_VERSION = 1;

/** A stretch of a file between record boundaries, as plain JSON. Give it to `fromFile` whole. */
export interface Part
  extends Pick<Sniffed, 'encoding' | 'delimiter' | 'quote' | 'escape' | 'newline' | 'skipLines' | 'keys' | 'types'> {
  /** Of this format. Every later release reads it. */
  version: number;
  /** Its place among the file's parts, from 0. */
  index: number;
  /** Byte offsets in the file. */
  start: number;
  end: number;
  /** The numbers of its first physical line and its first data record. */
  line: number;
  record: number;
  /** The line that closes a code fence around the table. */
  fence?: string;
  /** Each is there only where the split has found more than the options say. */
  mergeDelimiters?: boolean;
  isEncodingGuessed?: boolean;
  shape?: TableShape;
  tableEnd?: TableEnd;
  /** The options of the split that JSON can hold, and the names of those that it cannot. */
  options: Record<string, unknown>;
  needs: string[];
  /** What the file has to be. */
  file: { size: number; stamp: string; sampleEnd: number; digest: string };
}

/** These belong to one read, and say nothing about its rows. */
const NOT_CARRIED = ['onStart', 'onProgress', 'onComplete', 'onWarning', 'onRowWarning', 'signal', 'engine'];

export function carriedOptions(options: ReadOptions = {}): Pick<Part, 'options' | 'needs'> {
  const isJson = (value: unknown): boolean =>
    Array.isArray(value) || isPlainObject(value)
      ? Object.values(value).every(isJson)
      : value === null || !['object', 'function'].includes(typeof value);
  const entries = Object.entries(options).filter(([name, value]) => value !== undefined && !NOT_CARRIED.includes(name));
  const carried = entries.filter(([name, value]) => name !== 'schema' && isJson(value));
  const text = JSON.stringify(Object.fromEntries(carried), (_key, value) =>
    value === Infinity ? Number.MAX_SAFE_INTEGER : value,
  );
  return {
    options: JSON.parse(text),
    needs: entries.filter((entry) => !carried.includes(entry) && entry[0] !== 'onBadRow').map(([name]) => name),
  };
}

export function checkPart(part: Part): void {
  if (!isPlainObject(part) || typeof part.version !== 'number') {
    throw new CsvError(
      'invalid-input',
      `A part must be one of the objects that splitFile gives, not ${showValue(part)}.`,
    );
  }
  if (part.version !== PART_VERSION) {
    throw new CsvError(
      'invalid-input',
      `The part has version ${part.version}, and this release reads ${PART_VERSION}. Update Rowmill, or split the file again.`,
    );
  }
  const { start, end, line, record, file, needs } = part;
  if (
    ![start, end, line, record, file?.size].every(Number.isSafeInteger) ||
    start < 0 ||
    start > end ||
    end > file.size ||
    !Array.isArray(needs)
  ) {
    throw new CsvError('invalid-input', 'The part is incomplete or has been changed. Pass it on as splitFile gave it.');
  }
}

export function partReader(path: string | URL, part: Part): FileReader {
  const reader = new FileReader(path);
  reader.onOpen = async (file, stats) => {
    const { isSameFile } = await import('./fingerprint');
    if (!(await isSameFile(file, stats, part)))
      throw new CsvError('file-changed', 'The file has changed since it was split, or is another one. Split it again.');
  };
  reader.range = {
    line: part.line,
    record: part.record,
    encoding: part.encoding,
    stored: part,
    knowsEnd: true,
    isFirst: part.index === 0,
    isLast: part.end === part.file.size,
    optionsFor(options) {
      readSettings(options);
      const given = Object.fromEntries(Object.entries(options ?? {}).filter(([, value]) => value !== undefined));
      const missing = part.needs.filter((name) => !(name in given));
      if (missing.length > 0)
        throw invalidOption(
          `The file was split with ${missing.join(' and ')}, which a part cannot hold. Pass the same to this read.`,
        );
      return { ...part.options, ...given };
    },
    enter: () => reader.seek(part.start, part.end),
  };
  return reader;
}
