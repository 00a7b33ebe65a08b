// Puts what is wrong with a record into words: the cause, the line, and the option that settles it.
import { platform } from '#platform';
import { type BadRow, type BadRowCode, messageOf } from '../core/errors';
import type { ReadSettings } from '../core/read-settings';
import { plural, printable, show } from '../core/show';
import type { Block } from '../tokenizer/block';
import type { Fault } from '../tokenizer/grammar';
import type { Syntax } from '../tokenizer/syntax';
import type { CellFailure } from './row-builder';

export class BadRows {
  readonly #settings: ReadSettings;
  readonly #syntax: Syntax;

  constructor(settings: ReadSettings, syntax: Syntax) {
    this.#settings = settings;
    this.#syntax = syntax;
  }

  broken(block: Block, record: number): BadRow {
    const fault = block.faults.get(record) as Fault;
    return this.#describe(block, record, fault.code, this.#explain(fault, block.sourceOf(record)));
  }

  invalidEncoding(block: Block, record: number, encoding: string): BadRow {
    const advice = "Set encoding to the file's, or invalidBytes to replace them.";
    return this.#describe(block, record, 'invalid-encoding', ` has bytes that are not valid ${encoding}. ${advice}`);
  }

  wrongWidth(block: Block, record: number, expected: number): BadRow {
    const width = block.width(record);
    const finding = ` has ${plural(width, 'cell')}, but the header has ${expected}.`;
    if (width < expected)
      return this.#describe(block, record, 'too-few-cells', `${finding} Set missingCells to 'fill' to accept that.`);
    const delimiter = show(this.#syntax.grammar.delimiter);
    const hint =
      expected === 1 ? ' If the header is really a title, set skipLines; if there is one column, set delimiter.' : '';
    const advice = `Quote cells that hold ${delimiter}, or set extraCells to 'keep' or 'drop'.${hint}`;
    return this.#describe(block, record, 'too-many-cells', `${finding} ${advice}`);
  }

  invalidValue(block: Block, record: number, failures: readonly CellFailure[]): BadRow {
    const { keepRaw } = this.#settings;
    const findings = failures.map(({ column, text, invalid: { problem, cause } }) => {
      // What was thrown is likely to quote the cell.
      const reason = keepRaw && cause !== undefined ? `: ${printable(messageOf(cause)).replace(/\.$/, '')}` : '';
      return `column ${show(column.key)}: ${keepRaw ? show(text) : 'the cell'} ${problem}${reason}`;
    });
    const badRow = this.#describe(block, record, 'invalid-value', `, ${findings.join('; ')}.`);
    const [{ column, invalid }] = failures;
    badRow.key = column.key;
    if (keepRaw && invalid.cause !== undefined) badRow.cause = invalid.cause;
    return badRow;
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

  #describe(block: Block, record: number, code: BadRowCode, finding: string): BadRow {
    const line = block.lineOf(record);
    const source = block.sourceOf(record);
    const endLine = line + this.#syntax.countLineBreaks(source, 0, source.length);
    const badRow: BadRow = { code, message: `Line ${line}${finding}`, line, endLine };
    if (this.#settings.keepRaw) badRow.raw = platform.decodeUtf8(source);
    return badRow;
  }
}
