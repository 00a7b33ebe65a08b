// Words what is wrong with a record before its cells are looked at. A line of the header can have these faults too.
import { decodeUtf8 } from '#platform';
import type { BadRow, BadRowCode, Origin } from '../core/errors';
import { type Explained, type Fix, fixesOf } from '../core/fix';
import { ownString } from '../core/own-string';
import type { Block } from '../tokenizer/block';
import type { Fault, Grammar } from '../tokenizer/grammar';
import { splitLeniently } from '../tokenizer/scan-bytes';
import type { Syntax } from '../tokenizer/syntax';

/** `finding` goes on from "Line N". */
export function badRow(origin: Origin, code: BadRowCode, finding: string, explained: Explained): BadRow {
  return { code, message: `Line ${origin.line}${finding}`, ...origin, ...explained };
}

/** `number` is the record's place among the data records, which a header has not. */
export function originOf(block: Block, record: number, syntax: Syntax, keepRaw: boolean, number?: number): Origin {
  const line = block.lineOf(record);
  const source = block.sourceOf(record);
  const origin: Origin = { line, endLine: line + syntax.countLineBreaks(source, 0, source.length) };
  if (number !== undefined) origin.record = number;
  if (!keepRaw) return origin;
  origin.raw = decodeUtf8(source);
  // Copies, since a bad row that is kept must not keep its block.
  origin.cells =
    block.width(record) > 0 ? block.textsOf(record).map(ownString) : splitLeniently(source, syntax.grammar);
  return origin;
}

/** For a record that the tokenizer could not split. */
export function brokenRecord(origin: Origin, block: Block, record: number, grammar: Grammar): BadRow {
  const fault = block.faults.get(record) as Fault;
  const { finding, ...explained } = explainFault(fault, block.sourceOf(record), grammar);
  return badRow(origin, fault.code, finding, explained);
}

/** `mayGuess` says whether `encoding: 'auto'` would be taken, and would change anything. */
export function undecodableRecord(origin: Origin, encoding: string, mayGuess: boolean): BadRow {
  const advice = "Set encoding to the file's, or invalidBytes to replace them.";
  return badRow(origin, 'invalid-encoding', ` has bytes that are not valid ${encoding}. ${advice}`, {
    reason: 'The row has characters that cannot be read. The file may have been saved in another encoding.',
    ...fixesOf(mayGuess && { encoding: 'auto' }, { invalidBytes: '\ufffd' }),
  });
}

function explainFault(
  { code, spansLines }: Fault,
  source: Uint8Array,
  grammar: Grammar,
): Explained & { finding: string } {
  const { maxFieldSize, maxRowSize, maxColumns, quote, escape: style, quoteMode } = grammar;
  const orQuote = spansLines ? 'A quote on it may never be closed; if the size is right, raise' : 'Raise';
  const tooLarge = (finding: string, reason: string, fix: Fix): Explained & { finding: string } => ({
    finding,
    reason: spansLines ? `${reason} A quotation mark in it may never be closed.` : reason,
    ...fixesOf(!spansLines && fix),
  });
  if (code === 'field-too-large') {
    const size = Math.max(maxRowSize, 16 * maxFieldSize);
    return tooLarge(
      ` has a cell of more than ${maxFieldSize} bytes. ${orQuote} maxFieldSize.`,
      'A cell is too large.',
      { maxFieldSize: size, ...(size > maxRowSize && { maxRowSize: size }) },
    );
  }
  if (code === 'row-too-large')
    return tooLarge(
      ` starts a record of more than ${maxRowSize} bytes. ${orQuote} maxRowSize.`,
      'The row is too large.',
      { maxRowSize: Math.max(2 ** 26, 4 * maxRowSize) },
    );
  if (code === 'too-many-cells')
    return tooLarge(
      ` has more than ${maxColumns} cells. Check delimiter and newline, or raise maxColumns.`,
      'The row has too many cells.',
      { maxColumns: Math.max(100_000, 10 * maxColumns) },
    );

  const mayUseBackslash = style === 'double' && decodeUtf8(source).includes(`\\${quote}`);
  const advice = mayUseBackslash
    ? "set escape to 'backslash' if the file uses that"
    : "set quoteMode to 'lenient' to keep it as text";
  const fixes = fixesOf(
    mayUseBackslash && { escape: 'backslash' },
    quoteMode !== 'lenient' && { quoteMode: 'lenient' },
  );
  return code === 'unclosed-quote'
    ? {
        finding: ` opens a quote that is not closed at the end of a cell. Close it, or ${advice}.`,
        reason: 'A cell starts with a quotation mark that is not closed.',
        ...fixes,
      }
    : {
        finding: ` has a quote in the middle of a cell. Quote the cell and double the quote, or ${advice}.`,
        reason: 'A quotation mark stands in the middle of a cell.',
        ...fixes,
      };
}
