import type { Explained } from './fix';
import { detached, type Unawaited } from './promises';

export type WarningCode =
  | 'looks-like-path'
  | 'encoding-guessed'
  | 'invalid-bytes'
  | 'dialect-guessed'
  | 'lines-skipped'
  | 'suspect-row'
  | 'suspect-value'
  | 'unknown-column'
  | 'mixed-types'
  | 'ambiguous-number'
  | 'ambiguous-date'
  | 'value-changed'
  | 'formula-escaped'
  | 'threads-unavailable';

/** Something that was guessed or looks wrong, though the work went on. */
export interface Warning extends Explained {
  code: WarningCode;
  message: string;
  /** The physical line, from 1. */
  line?: number;
  /** The column's key. */
  key?: string;
  /** For `value-changed`: how many of the column's values it applies to. */
  count?: number;
}

/** Codes that stand for several findings, none of which may hide another. */
const BY_FINDING: readonly WarningCode[] = ['suspect-row', 'lines-skipped', 'invalid-bytes'];

/** The warnings of one read or write: at most one for each code and column, or for each finding about lines. */
export class Warnings {
  readonly list: Warning[] = [];
  readonly #listener: ((warning: Warning) => void) | undefined;
  readonly #keysByCode = new Map<WarningCode, Set<string | undefined>>();

  /** `unawaited` is for a caller that can wait for the listener. */
  constructor(listener: ((warning: Warning) => unknown) | undefined, unawaited?: Unawaited) {
    if (listener)
      this.#listener = unawaited ? (warning) => unawaited.add(listener(warning)) : detached(listener, 'onWarning');
  }

  has(code: WarningCode, key?: string): boolean {
    return this.#keysByCode.get(code)?.has(key) ?? false;
  }

  add(warning: Warning): void {
    const keys = this.#keysByCode.get(warning.code) ?? new Set();
    const key = BY_FINDING.includes(warning.code) ? warning.finding : warning.key;
    if (keys.has(key)) return;
    this.#keysByCode.set(warning.code, keys.add(key));
    this.list.push(warning);
    if (this.#listener) this.#listener(warning);
    else if (keys.size === 1 || BY_FINDING.includes(warning.code))
      console.warn(`rowmill: ${warning.message} (${warning.code})`);
  }
}
