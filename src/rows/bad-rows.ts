// Puts what is wrong with a record into words: the cause, the line, and the option that settles it.

import { type BadRow, type Issue, messageOf, type Origin } from '../core/errors';
import { fixesOf } from '../core/fix';
import { plural, printable, sentence, show } from '../core/show';
import type { Advice, Adviser } from '../plan/body-filter';
import type { Failure } from '../plan/columns/column';
import { badRow, brokenRecord, originOf } from '../plan/faulty-records';
import type { TablePlan } from '../plan/table-plan';
import type { Block } from '../tokenizer/block';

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
      ...(invalid.finding && { finding: invalid.finding }),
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
  readonly #plan: TablePlan;
  readonly #adviser: Adviser | undefined;

  constructor(plan: TablePlan, adviser: Adviser | undefined) {
    this.#plan = plan;
    this.#adviser = adviser;
  }

  /** `number` is the record's place among the data records. */
  originOf(block: Block, record: number, number: number): Origin {
    return originOf(block, record, this.#plan.syntax, this.#plan.settings.keepRaw, number);
  }

  broken(origin: Origin, block: Block, record: number): BadRow {
    return this.#placed(brokenRecord(origin, block, record, this.#plan.syntax.grammar), ' cannot be read as a row.');
  }

  wrongWidth(origin: Origin, block: Block, record: number, expected: number): BadRow {
    const width = block.width(record);
    const isShort = width < expected;
    const { finding, advice, fixes } =
      this.#adviser?.onWidth(block, record, expected, origin.raw) ?? this.#plainAdvice(isShort);
    const fault = `has ${plural(width, 'cell')}, but the header has ${expected}.`;
    const explained = { ...(finding && { finding }), reason: `The row ${fault}`, ...fixesOf(...fixes) };
    const described = badRow(origin, isShort ? 'too-few-cells' : 'too-many-cells', ` ${fault} ${advice}`, explained);
    return this.#placed(described, ` ${fault}`);
  }

  invalidValue(origin: Origin, failures: readonly Failure[]): BadRow {
    const { keepRaw, schema } = this.#plan.settings;
    const described = invalidValue(origin, failures, keepRaw, schema !== undefined);
    return this.#placed(described, described.message.slice(`Line ${origin.line}`.length));
  }

  /** It has no fix, since only a look at the other rows could tell that none of the cells has shifted. */
  #plainAdvice(isShort: boolean): Advice {
    const quoteThem = `Quote cells that hold ${show(this.#plan.syntax.grammar.delimiter)}.`;
    const advice = isShort
      ? "If it only leaves off empty last cells, set missingCells to 'fill'."
      : `${quoteThem} If these cells are only surplus, set extraCells to 'keep' or 'drop'.`;
    return { advice, fixes: [] };
  }

  /** A record that is no row of this table needs other advice than a damaged one. `fault` is its message without any. */
  #placed(described: BadRow, fault: string): BadRow {
    const place = this.#adviser?.onPlace(described.line);
    if (!place) return described;
    const message = `Line ${described.line}${fault} ${place.advice}`;
    return { ...described, message, finding: place.finding, reason: place.reason, ...fixesOf(...place.fixes) };
  }
}
