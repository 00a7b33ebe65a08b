// Puts what is wrong with a record into words: the cause, the line, and the option that settles it.
import { platform } from '#platform';
import { type BadRow, type BadRowCode, type Issue, messageOf } from '../core/errors';
import { plural, printable, show } from '../core/show';
import type { ReadSettings } from '../options/read-settings';
import type { Block } from '../tokenizer/block';
import type { Fault } from '../tokenizer/grammar';
import type { Syntax } from '../tokenizer/syntax';
import { Invalid } from './column';

/** Where a bad row comes from. */
export type Origin = Pick<BadRow, 'line' | 'endLine' | 'record' | 'raw'>;

/** A cell, or without a key a whole row, that was refused. */
export interface Failure {
  key?: string;
  header?: string;
  text?: string;
  invalid: Invalid;
  /** The problem is another library's sentence, which may quote the cell. */
  isForeign?: boolean;
}

function badRow(origin: Origin, code: BadRowCode, finding: string): BadRow {
  return { code, message: `Line ${origin.line}${finding}`, ...origin };
}

export function invalidValue(
  origin: Origin,
  failures: readonly Failure[],
  keepRaw: boolean,
  listsIssues: boolean,
): BadRow {
  const issues = failures.map(({ key, header, invalid: { problem, cause }, isForeign }): Issue => {
    // What was thrown is likely to quote the cell.
    const reason = keepRaw && cause !== undefined ? `: ${messageOf(cause)}` : '';
    const message = isForeign && !keepRaw ? 'refused by the schema' : problem + reason;
    return key === undefined ? { message } : { key, header: header ?? key, message };
  });
  const findings = issues.map(({ header, message }, i) => {
    const { text, isForeign } = failures[i];
    const cell = isForeign ? '' : keepRaw && text ? `${show(text)} ` : 'the cell ';
    return (header === undefined ? '' : `column ${show(header)}: ${cell}`) + printable(message).replace(/\.$/, '');
  });
  const [{ key, invalid }] = failures;
  const described = badRow(origin, 'invalid-value', `${key === undefined ? ':' : ','} ${findings.join('; ')}.`);
  if (key !== undefined) described.key = key;
  if (keepRaw && invalid.cause !== undefined) described.cause = invalid.cause;
  if (listsIssues) described.issues = issues;
  return described;
}

export class BadRows {
  readonly #settings: ReadSettings;
  readonly #syntax: Syntax;

  constructor(settings: ReadSettings, syntax: Syntax) {
    this.#settings = settings;
    this.#syntax = syntax;
  }

  /** `number` is the record's place among the data records, which a header has not. */
  originOf(block: Block, record: number, number?: number): Origin {
    const line = block.lineOf(record);
    const source = block.sourceOf(record);
    const origin: Origin = { line, endLine: line + this.#syntax.countLineBreaks(source, 0, source.length) };
    if (number !== undefined) origin.record = number;
    if (this.#settings.keepRaw) origin.raw = platform.decodeUtf8(source);
    return origin;
  }

  broken(origin: Origin, block: Block, record: number): BadRow {
    const fault = block.faults.get(record) as Fault;
    return badRow(origin, fault.code, this.#explain(fault, block.sourceOf(record)));
  }

  invalidEncoding(origin: Origin, encoding: string): BadRow {
    const advice = "Set encoding to the file's, or invalidBytes to replace them.";
    return badRow(origin, 'invalid-encoding', ` has bytes that are not valid ${encoding}. ${advice}`);
  }

  wrongWidth(origin: Origin, width: number, expected: number): BadRow {
    const finding = ` has ${plural(width, 'cell')}, but the header has ${expected}.`;
    if (width < expected)
      return badRow(origin, 'too-few-cells', `${finding} Set missingCells to 'fill' to accept that.`);
    const delimiter = show(this.#syntax.grammar.delimiter);
    const hint =
      expected === 1 ? ' If the header is really a title, set skipLines; if there is one column, set delimiter.' : '';
    return badRow(
      origin,
      'too-many-cells',
      `${finding} Quote cells that hold ${delimiter}, or set extraCells to 'keep' or 'drop'.${hint}`,
    );
  }

  totals(origin: Origin): BadRow {
    const problem = "this looks like a totals row. If it is data, give the label's column a check";
    return this.invalidValue(origin, [{ invalid: new Invalid(problem) }]);
  }

  invalidValue(origin: Origin, failures: readonly Failure[]): BadRow {
    return invalidValue(origin, failures, this.#settings.keepRaw, this.#settings.schema !== undefined);
  }

  #explain({ code, spansLines }: Fault, source: Uint8Array): string {
    const { maxFieldSize, maxRowSize, maxColumns, quote, escape: style } = this.#syntax.grammar;
    const orQuote = spansLines ? 'A quote on it may never be closed; if the size is right, raise' : 'Raise';
    if (code === 'field-too-large') return ` has a cell of more than ${maxFieldSize} bytes. ${orQuote} maxFieldSize.`;
    if (code === 'row-too-large') return ` starts a record of more than ${maxRowSize} bytes. ${orQuote} maxRowSize.`;
    if (code === 'too-many-cells')
      return ` has more than ${maxColumns} cells. Check delimiter and newline, or raise maxColumns.`;
    const mayUseBackslash = style === 'double' && platform.decodeUtf8(source).includes(`\\${quote}`);
    const advice = mayUseBackslash
      ? "set escape to 'backslash' if the file uses that"
      : "set quoteMode to 'lenient' to keep it as text";
    return code === 'unclosed-quote'
      ? ` opens a quote that is not closed at the end of a cell. Close it, or ${advice}.`
      : ` has a quote in the middle of a cell. Quote the cell and double the quote, or ${advice}.`;
  }
}
