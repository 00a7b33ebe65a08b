import { type BadRowCode, messageOf } from '../../../core/errors';
import { printable, sentence, show } from '../../../core/show';

/** Why one row is not saved. Thrown inside an import, and reported once the row's place is known. */
export class Refusal {
  readonly code: Extract<BadRowCode, 'invalid-value' | 'refused' | 'unknown-reference'>;
  /** Holds none of the row's values. */
  readonly problem: string;
  readonly key: string | undefined;
  /** The database's error, or what a callback threw. */
  readonly cause: unknown;
  /** The row that is to blame, where that is known without a search. */
  suspect: unknown;

  constructor(code: Refusal['code'], problem: string, { key, cause }: { key?: string; cause?: unknown } = {}) {
    this.code = code;
    this.problem = problem;
    this.key = key;
    this.cause = cause;
  }

  /** For whoever made the file: the first sentence of the problem, since any further one is advice on options. */
  get reason(): string {
    const finding = printable(this.problem.split('. ')[0]);
    return sentence(this.key === undefined ? finding : `column ${show(this.key)}: ${finding}`);
  }

  /** `place` starts the message. A cause is likely to quote the row, so it is left out unless `keepRaw`. */
  describe(place: string, keepRaw = true): { code: Refusal['code']; message: string; key?: string; cause?: unknown } {
    const { code, key } = this;
    const cause = keepRaw ? this.cause : undefined;
    const column = key === undefined ? '' : `, column ${show(key)}`;
    const finding = printable(cause === undefined ? this.problem : `${this.problem}: ${messageOf(cause)}`);
    return {
      code,
      message: `${place}${column}: ${finding.replace(/\.$/, '')}.`,
      ...(key !== undefined && { key }),
      ...(cause !== undefined && { cause }),
    };
  }
}

/** The result of `work`, or the refusal that it threw. */
export function orRefusal<Result>(work: () => Result): Result | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
