// Gathers child rows under their parents. A parent is given out once a row comes that is none of its own.

import type { Origin } from '../core/errors';
import { refusePromise } from '../core/promises';
import { setKey } from '../core/set-key';
import type { Warning } from '../core/warnings';
import { invalidOption } from '../options/option-rules';
import type { ReadSettings } from '../options/read-settings';
import { refusePending } from '../plan/columns/awaiting';
import type { Failure } from '../plan/columns/column';
import { type Column, Invalid } from '../plan/columns/column';
import type { Gatherer, RowOutlet } from '../plan/columns/gatherer';
import type { Block } from '../tokenizer/block';
import type { Surroundings } from './cell-reading';
import { rowCompleter, type Warn } from './checks';
import type { AnyRow, Declaration } from './declaration';
import { readCells } from './read-cells';
import { type Mark, UniqueValues } from './unique';

/** Warnings about cells wait here until it is known that the row is of the kind that gave them. */
export class HeldWarnings {
  readonly report: Warn;
  #held: Warning[] = [];

  constructor(report: Warn) {
    this.report = report;
  }

  readonly add: Warn = (warning) => void this.#held.push(warning);

  take(): Warning[] {
    return this.#held.splice(0);
  }
}

interface Kind {
  declaration: Declaration;
  columns: Column[];
  complete: ReturnType<typeof rowCompleter>;
  unique: UniqueValues | undefined;
  /** The file's columns that it reads, and those of them that no other kind does. */
  places: number[];
  ownPlaces: number[];
  children: [key: string, kind: Kind][];
}

interface OpenRow {
  kind: Kind;
  row: AnyRow;
  texts: string[];
  marks: Mark[];
  origin: Origin;
  /** Its parent's list; undefined at the top. */
  list: unknown[] | undefined;
  isSkipped: boolean;
}

interface Attempt {
  kind: Kind;
  depth: number;
  key: string | undefined;
  row: AnyRow;
  failures: Failure[];
  warnings: Warning[];
}

const WITH_CHILDREN = 'a schema with children';
const ORPHAN: Failure[] = [
  { invalid: new Invalid('this is a child row, but no good parent row stands above it').named('no-parent-row') },
];

export class Family implements Gatherer {
  readonly #root: Kind;
  readonly #kinds: Kind[] = [];
  readonly #warnings: HeldWarnings;
  readonly #surroundings: Surroundings;
  readonly #lineKey: string | undefined;
  /** The last parent, its last child, and so on down. */
  readonly #open: OpenRow[] = [];

  constructor(
    root: Declaration,
    columnsOf: (declaration: Declaration) => Column[],
    warnings: HeldWarnings,
    surroundings: Surroundings,
    settings: ReadSettings,
  ) {
    const kindOf = (declaration: Declaration): Kind => {
      const columns = columnsOf(declaration);
      const places = columns
        .flatMap((column) => column.parts ?? column)
        .map(({ index }) => index)
        .filter((index) => index >= 0);
      const complete = rowCompleter(declaration, warnings.report);
      const unique = UniqueValues.of(declaration, columns, surroundings);
      const kind: Kind = { declaration, columns, complete, unique, places, ownPlaces: [], children: [] };
      this.#kinds.push(kind);
      kind.children = declaration.children.map(([key, child]) => [key, kindOf(child)]);
      return kind;
    };
    this.#root = kindOf(root);
    const readers = new Map<number, number>();
    for (const { places } of this.#kinds)
      for (const place of new Set(places)) readers.set(place, (readers.get(place) ?? 0) + 1);
    for (const kind of this.#kinds) kind.ownPlaces = kind.places.filter((place) => readers.get(place) === 1);
    this.#warnings = warnings;
    this.#surroundings = surroundings;
    this.#lineKey = settings.lineKey;
  }

  add(block: Block, record: number, outlet: RowOutlet): undefined {
    const texts = block.textsOf(record);
    this.#surroundings.cells = texts;
    const origin = outlet.origin();
    const attempts: Attempt[] = [];
    const attempt = (kind: Kind, depth: number, key?: string): Attempt => {
      const failures: Failure[] = [];
      const row = readCells(kind.columns, texts, () => ({ line: origin.line, quoted: false }), failures);
      refusePending(failures, WITH_CHILDREN);
      return { kind, depth, key, row, failures, warnings: this.#warnings.take() };
    };

    // The highest kind that fits takes the row.
    let candidates: [string | undefined, Kind][] = [[undefined, this.#root]];
    for (let depth = 0; candidates.length > 0; depth++) {
      for (const [key, kind] of candidates.filter(([, each]) => isPresent(each, texts))) {
        const tried = attempt(kind, depth, key);
        if (tried.failures.length === 0) return this.#accept(tried, texts, origin, outlet, attempt);
        attempts.push(tried);
      }
      // A row may repeat its parent's cells, but one with other values there is a new parent, and a bad one.
      const parent = this.#open[depth];
      const changed = attempts.find(
        (each) =>
          each.depth === depth &&
          each.kind.ownPlaces.some((place) => texts[place] && texts[place] !== parent?.texts[place]),
      );
      if (changed) {
        if (changed.kind.children.length > 0) this.#close(depth, outlet);
        outlet.reject(origin, changed.failures);
        return;
      }
      candidates = parent?.kind.children ?? [];
    }
    const fitsUnopened = this.#kinds.some((kind) => isPresent(kind, texts) && attempt(kind, 0).failures.length === 0);
    const nearest = attempts.reduce(
      (best, each) => (each.failures.length <= best.failures.length ? each : best),
      attempts[0],
    );
    if (!fitsUnopened && nearest?.kind.children.length > 0) this.#close(nearest.depth, outlet);
    outlet.reject(origin, fitsUnopened || !nearest ? ORPHAN : nearest.failures);
  }

  /** The broken record may have been a parent, whose children must not go to the one before. */
  interrupt(outlet: RowOutlet): void {
    this.#close(0, outlet);
  }

  checkPart(): never {
    throw invalidOption('A schema with children cannot read a part, which may begin among them.');
  }

  end(outlet: RowOutlet): void {
    this.#close(0, outlet);
  }

  #accept(
    accepted: Attempt,
    texts: string[],
    origin: Origin,
    outlet: RowOutlet,
    attempt: (kind: Kind, depth: number, key: string) => Attempt,
  ): undefined {
    const { kind, depth, key, row } = accepted;
    this.#close(depth, outlet);
    const parent = this.#open[depth - 1];
    const isSkipped = Boolean(parent?.isSkipped || refusePromise(kind.declaration.skip?.(row), 'skip'));
    for (const warning of isSkipped ? [] : accepted.warnings) this.#warnings.report(warning);
    for (const [childKey] of kind.children) setKey(row, childKey, []);
    if (this.#lineKey !== undefined) setKey(row, this.#lineKey, origin.line);
    this.#open.push({
      kind,
      row,
      texts,
      marks: (!isSkipped && kind.unique?.marksOf(row, origin.line)) || [],
      origin,
      isSkipped,
      list: key === undefined ? undefined : (parent.row[key] as unknown[]),
    });

    // The cells of a first child may stand on its parent's line, and would otherwise be lost.
    const [childKey, child] = kind.children.find(([, each]) => each.ownPlaces.some((place) => texts[place])) ?? [];
    const first = child && attempt(child, depth + 1, childKey as string);
    if (first?.failures.length === 0) this.#accept(first, texts, origin, outlet, attempt);
    else if (first) outlet.reject(origin, first.failures);
    else if (kind.children.length === 0) this.#close(depth, outlet);
  }

  /** Completes the open rows from `depth` down. */
  #close(depth: number, outlet: RowOutlet): void {
    for (const { kind, row, texts, marks, origin, list, isSkipped } of this.#open.splice(depth).reverse()) {
      if (isSkipped) continue;
      const failures = kind.unique?.repeatsIn(marks, () => texts) ?? [];
      const invalid = failures.length === 0 && kind.complete(row, origin.line);
      if (invalid) failures.push({ invalid });
      if (failures.length > 0) {
        refusePending(failures, WITH_CHILDREN);
        outlet.reject(origin, failures);
        continue;
      }
      kind.unique?.add(marks, origin.line);
      if (list) list.push(row);
      else outlet.emit(row, origin);
    }
  }
}

/** A kind whose columns are all optional would fit any row, so it has to have a value in one. */
function isPresent({ ownPlaces, places, declaration }: Kind, texts: readonly string[]): boolean {
  const isTellable = ownPlaces.length === 0 || declaration.columns.some(([, spec]) => spec.required);
  return (isTellable ? places : ownPlaces).some((place) => texts[place]);
}
