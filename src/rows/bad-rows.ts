// Puts what is wrong with a record into words: the cause, the line, and the option that settles it.

import { decodeUtf8 } from '#platform';
import { type BadRow, type BadRowCode, type Issue, messageOf } from '../core/errors';
import { type Explained, type Fix, fixesOf } from '../core/fix';
import { ownString } from '../core/own-string';
import { plural, printable, sentence, show } from '../core/show';
import { adviceOnLongRow, adviceOnShortRow, explainFault } from '../guess/advice';
import { SECOND_TABLE } from '../guess/lines/findings';
import { lineOf } from '../guess/lines/line';
import { isShortRow, type Outline } from '../guess/lines/outline';
import { splitLeniently } from '../guess/lines/preview';
import type { ReadSettings } from '../options/read-settings';
import type { Invalid } from '../plan/columns/column';
import type { TableEnd } from '../plan/stored-plan';
import type { Block } from '../tokenizer/block';
import type { Fault } from '../tokenizer/grammar';
import type { Syntax } from '../tokenizer/syntax';

/** Where a bad row comes from. */
export type Origin = Pick<BadRow, 'line' | 'endLine' | 'record' | 'raw' | 'cells'>;

/** A cell, or without a key a whole row, that was refused. */
export interface Failure {
  key?: string;
  header?: string;
  text?: string;
  invalid: Invalid;
  /** The problem is another library's sentence, which may quote the cell. */
  isForeign?: boolean;
}

function badRow(origin: Origin, code: BadRowCode, finding: string, explained: Explained): BadRow {
  return { code, message: `Line ${origin.line}${finding}`, ...origin, ...explained };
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
    const { text, isForeign, invalid } = failures[i];
    const cell = isForeign ? '' : keepRaw && text ? `${show(text)} ` : 'the cell ';
    const place = header === undefined ? '' : `column ${show(header)}: ${cell}`;
    const whole = place + printable(message).replace(/\.$/, '');
    return [whole, invalid.advice ? place + printable(invalid.problem.slice(0, -invalid.advice.length)) : whole];
  });
  const [{ key, invalid }] = failures;
  const described = badRow(
    origin,
    'invalid-value',
    `${key === undefined ? ':' : ','} ${findings.map(([all]) => all).join('; ')}.`,
    {
      reason: findings.map(([, plain]) => sentence(plain)).join(' '),
      ...fixesOf(...(invalid.fixes ?? [])),
    },
  );
  if (key !== undefined) described.key = key;
  if (keepRaw && invalid.cause !== undefined) described.cause = invalid.cause;
  if (listsIssues) described.issues = issues;
  return described;
}

export class BadRows {
  /** Set once the table's end is being watched. */
  tableEnd: TableEnd = {};

  readonly #settings: ReadSettings;
  readonly #syntax: Syntax;
  readonly #outline: Outline;

  constructor(settings: ReadSettings, syntax: Syntax, outline: Outline) {
    this.#settings = settings;
    this.#syntax = syntax;
    this.#outline = outline;
  }

  /** `number` is the record's place among the data records, which a header has not. */
  originOf(block: Block, record: number, number?: number): Origin {
    const line = block.lineOf(record);
    const source = block.sourceOf(record);
    const origin: Origin = { line, endLine: line + this.#syntax.countLineBreaks(source, 0, source.length) };
    if (number !== undefined) origin.record = number;
    if (!this.#settings.keepRaw) return origin;
    origin.raw = decodeUtf8(source);
    // Copies, since a bad row that is kept must not keep its block.
    origin.cells =
      block.width(record) > 0 ? block.textsOf(record).map(ownString) : splitLeniently(source, this.#syntax.grammar);
    return origin;
  }

  broken(origin: Origin, block: Block, record: number): BadRow {
    const fault = block.faults.get(record) as Fault;
    const { finding, ...explained } = explainFault(fault, block.sourceOf(record), this.#syntax.grammar);
    return this.#placed(badRow(origin, fault.code, finding, explained));
  }

  invalidEncoding(origin: Origin, encoding: string): BadRow {
    const advice = "Set encoding to the file's, or invalidBytes to replace them.";
    return badRow(origin, 'invalid-encoding', ` has bytes that are not valid ${encoding}. ${advice}`, {
      reason: 'The row has characters that cannot be read. The file may have been saved in another encoding.',
      ...fixesOf(this.#settings.encoding !== undefined && { encoding: 'auto' }, { invalidBytes: '\ufffd' }),
    });
  }

  wrongWidth(origin: Origin, block: Block, record: number, expected: number): BadRow {
    const line = lineOf(block, record, false);
    const width = line.cells.length;
    const { advice, fixes } =
      width < expected
        ? adviceOnShortRow(line, this.#outline, expected, this.#settings.comment === undefined ? origin.raw : undefined)
        : adviceOnLongRow(line, this.#outline, expected, this.#syntax.grammar.delimiter, this.#settings);
    const finding = `has ${plural(width, 'cell')}, but the header has ${expected}.`;
    const code = width < expected ? 'too-few-cells' : 'too-many-cells';
    return this.#placed(
      badRow(origin, code, ` ${finding} ${advice}`, { reason: `The row ${finding}`, ...fixesOf(...fixes) }),
      ` ${finding}`,
    );
  }

  /** Whether a record that lacks cells is a note, or the end of a file that was cut off. */
  isNoShortRow(block: Block, record: number): boolean {
    const line = lineOf(block, record, false);
    const { body } = this.#outline;
    const isUsual = (): boolean =>
      this.#outline.lines.some((other) => other.line !== line.line && other.cells.length === line.cells.length);
    return !isShortRow(line, body) || (line.lacksLineEnd && body.rows.length > 1 && !isUsual());
  }

  invalidValue(origin: Origin, failures: readonly Failure[]): BadRow {
    const described = invalidValue(origin, failures, this.#settings.keepRaw, this.#settings.schema !== undefined);
    return this.#placed(described, described.message.replace(/^Line \d+/, ''));
  }

  /** A record that is no row of this table needs other advice than a damaged one. `finding` is its message without any. */
  #placed(described: BadRow, finding = ' cannot be read as a row.'): BadRow {
    const { footerFrom = Infinity, footerCount, nextTableFrom = Infinity, firstFooterFrom } = this.tableEnd;
    const { lines, headerRows } = this.#outline;
    const { line } = described;
    const advised = (advice: string, reason: string, fix: Fix): BadRow => ({
      ...described,
      message: `Line ${line}${finding} ${advice}`,
      reason,
      fixes: [fix],
    });
    if (line >= (firstFooterFrom ?? nextTableFrom))
      return advised('The file has a second table. Set table to 1 or 2 to read one of them.', SECOND_TABLE, {
        table: 1,
      });
    if (line >= footerFrom)
      return advised(
        `It is part of a footer. Set skipFooter to ${footerCount} to leave that out.`,
        'The table ends in totals, a balance or notes.',
        { skipFooter: footerCount },
      );
    if (described.record !== undefined && line <= (lines[headerRows - 1]?.line ?? 0))
      return advised(
        `It is part of the header. Set headerRows to ${headerRows}.`,
        'The row holds units or labels, and no data.',
        { headerRows },
      );
    return described;
  }
}
