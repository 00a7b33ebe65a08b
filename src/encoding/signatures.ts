// What the first bytes of a file say about it.
import { startsWith } from '../core/bytes';
import { CsvError } from '../core/errors';

export const GZIP_SIGNATURE = [0x1f, 0x8b];

export const UTF8_MARK_LENGTH = 3;

/** UTF-32LE first: its mark starts with that of UTF-16LE. */
export const BYTE_ORDER_MARKS: ReadonlyMap<string, readonly number[]> = new Map([
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
]);

const EXPORT_IT = 'Export the data as CSV.';
const UNPACK_IT = 'Unpack it first.';

const FOREIGN_FORMATS = (
  [
    ['PK\x03\x04', 'a zip archive, such as an Excel workbook (xlsx)', 'Unpack it, or save the sheet as CSV.'],
    ['PK\x05\x06', 'an empty zip archive', EXPORT_IT],
    ['\xd0\xcf\x11\xe0', 'an Excel 97-2003 workbook (xls) or another Office file', 'Save the sheet as CSV.'],
    ['%PDF-', 'a PDF document', EXPORT_IT],
    ['PAR1\x15', 'a Parquet file', EXPORT_IT],
    ['PAR1\x00', 'a Parquet file', EXPORT_IT],
    ['ARROW1\x00', 'an Arrow file', EXPORT_IT],
    ['SQLite format 3\x00', 'an SQLite database', EXPORT_IT],
    ['{\\rtf1', 'a rich text (RTF) document', 'Save it as plain text.'],
    ['\x89PNG', 'a PNG image', EXPORT_IT],
    ['\xff\xd8\xff', 'a JPEG image', EXPORT_IT],
    ['\x28\xb5\x2f\xfd', 'Zstandard data', UNPACK_IT],
    ['\xfd7zXZ', 'xz data', UNPACK_IT],
    ['BZh91AY&SY', 'bzip2 data', UNPACK_IT],
    ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK_IT],
  ] as const
).map(([signature, name, advice]) => ({ signature: Array.from(signature, (c) => c.charCodeAt(0)), name, advice }));

/** `remedy` is for whoever made the file. The programmer gets `advice`, which may name an option or a function. */
export function notCsv(name: string, advice: string, remedy = EXPORT_IT): CsvError {
  const reason = `The file is not CSV but ${name}. ${remedy}`;
  return new CsvError('not-csv', `The input is not CSV but ${name}. ${advice}`, { reason });
}

export function refuseForeignFormat(head: Uint8Array): void {
  if (startsWith(head, GZIP_SIGNATURE))
    throw notCsv('gzip data', 'Use read, which unpacks it; the synchronous functions cannot.', UNPACK_IT);
  const format = FOREIGN_FORMATS.find(({ signature }) => startsWith(head, signature));
  if (format) throw notCsv(format.name, format.advice, format.advice);
}

export function encodingByMark(head: Uint8Array): string | undefined {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) if (startsWith(head, mark)) return encoding;
  return undefined;
}

/** Some programs put the mark of UTF-16 in front of ASCII. Real UTF-16 has a zero beside each delimiter and line end. */
export function hasFalseMark(head: Uint8Array, marked: string): boolean {
  const text = head.subarray(2);
  if (!marked.startsWith('utf-16') || text.includes(0)) return false;
  const ascii = text.filter(
    (byte) => (byte >= 0x20 && byte < 0x7f) || byte === 0x09 || byte === 0x0a || byte === 0x0d,
  ).length;
  // The byte that ends the head may be half of a line end.
  const hasSeparator = text
    .subarray(0, -1)
    .some((byte) => byte === 0x0a || byte === 0x2c || byte === 0x3b || byte === 0x09);
  return hasSeparator && text.length > 3 && ascii >= 0.9 * text.length;
}

/**
 * Delimiters, digits and line ends are ASCII in any language, so in UTF-16 and UTF-32 they leave zero
 * bytes at fixed places. A NUL in a cell of an 8-bit file is told apart by the line ends around it.
 */
export function encodingByZeros(head: Uint8Array): string | undefined {
  if (!head.includes(0)) return undefined;
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const units = (size: number, littleEndian: boolean): number[] =>
    Array.from({ length: Math.floor(head.length / size) }, (_, i) =>
      size === 2 ? view.getUint16(2 * i, littleEndian) : view.getUint32(4 * i, littleEndian),
    );
  const isLineEnd = (unit: number): boolean => unit === 0x0a || unit === 0x0d;
  const isAsciiText = (unit: number): boolean => (unit >= 0x20 && unit < 0x7f) || unit === 0x09 || isLineEnd(unit);

  const isSevenBit = head.every((byte) => byte < 0x80);
  const candidates = [4, 2].flatMap((size) =>
    [true, false].map((littleEndian) => {
      const all = units(size, littleEndian);
      const ascii = all.filter(isAsciiText).length;
      const possible = all.every((unit) => unit <= 0x10ffff) && all.filter((unit) => unit === 0).length * 8 < ascii;
      const lineEnds = all.filter(isLineEnd).length;
      const evident = ascii * 2 > all.length || (!isSevenBit && ascii > 1 && ascii * 50 > all.length && lineEnds > 0);
      return { encoding: `utf-${8 * size}${littleEndian ? 'le' : 'be'}`, ascii: possible && evident ? ascii : 0 };
    }),
  );
  const best = candidates.reduce((a, b) => (b.ascii > a.ascii ? b : a));
  // Every line end of an 8-bit file would have to have a NUL beside it.
  return best.ascii > head.filter((byte) => byte === 0x0a).length / 2 ? best.encoding : undefined;
}
