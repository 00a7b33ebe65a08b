// Puts rows into the kernel's memory: all their strings as one, and the rest in typed arrays.
import { generate } from '../../core/generated-code';
import type { CellValue } from '../cell-value';
import type { WriteKernel } from './kernel';
import {
  DATE,
  LEFT_ALONE,
  LENGTHS_AT,
  MAX_CELLS,
  MAX_UNITS,
  NUMBER,
  NUMBERS_AT,
  ROW_STARTS_AT,
  TEXT_AT,
} from './layout';

/** V8 takes long to optimise one function for more columns. */
const MAX_GENERATED = 64;

type Keyed = Record<string, unknown>;

/** Puts a row's cells in place from the cell `first` on, and returns the text with its strings behind it. */
type RowAdder = (row: Keyed, first: number, text: string) => string;

/** Where the cells of a row are. A row of another form ends the batch, unread, so that rows are read in order. */
export interface RowForm {
  /** An array of this width; an object with just these keys in this order; or a plain object with any keys. */
  kind: 'array' | 'in-order' | 'by-name';
  width: number;
  keys: readonly (string | undefined)[];
  /** By place, for 'by-name': what becomes of the value. It may throw. */
  changes?: readonly ((value: unknown) => unknown)[];
}

/** What was thrown while a row was read. It is due once the rows before that one are written. */
export interface Failure {
  error: unknown;
  /** The cell whose value could not be spelt. */
  place?: number;
  /** Where a change threw: the row's values up to that one. */
  row?: Keyed;
}

/** Reads each value once: a getter or a `toJSON` may give something else the second time. */
export class Gatherer {
  /** Of the row behind the last batch. */
  failure: Failure | undefined;

  readonly #kernel: WriteKernel;
  readonly #lengths: Int32Array;
  readonly #starts: Int32Array;
  readonly #numbers: Float64Array;
  /** By cell, the values whose text is no string's, and so is not guarded as a formula. */
  readonly #spelt: CellValue[] = Array(MAX_CELLS).fill(undefined);
  readonly #spell: (value: unknown) => CellValue;
  readonly #kernelSpellsDates: boolean;
  #last: { form: RowForm; add: RowAdder } | undefined;
  #text = '';
  /** Where the text of the row that does not fit starts. */
  #overflowAt = 0;
  #speltEnd = 0;

  /** `spell` is for any value that is neither a string nor a number. It may throw. */
  constructor(kernel: WriteKernel, spell: (value: unknown) => CellValue, kernelSpellsDates: boolean) {
    const { buffer } = kernel.memory;
    this.#kernel = kernel;
    this.#lengths = new Int32Array(buffer, LENGTHS_AT, MAX_CELLS);
    this.#starts = new Int32Array(buffer, ROW_STARTS_AT, MAX_CELLS);
    this.#numbers = new Float64Array(buffer, NUMBERS_AT, MAX_CELLS);
    this.#spell = spell;
    this.#kernelSpellsDates = kernelSpellsDates;
  }

  /** Takes rows from `from` on, as many as there is room for, and returns their number. */
  gather(rows: readonly unknown[], from: number, form: RowForm): number {
    const { width } = form;
    const add = this.#adderFor(form);
    const most = Math.min(rows.length - from, Math.floor(MAX_CELLS / width));
    this.#spelt.fill(undefined, 0, this.#speltEnd);
    this.#speltEnd = 0;
    this.failure = undefined;
    let text = '';
    let start = 0;
    let count = 0;
    try {
      for (; count < most && text.length <= MAX_UNITS; count++) {
        const row = rows[from + count];
        if (!isOfForm(row, form)) break;
        start = text.length;
        text = add(row as Keyed, count * width, text);
        this.#starts[count] = start;
      }
    } catch (error) {
      this.failure ??= { error };
    }
    const overflows = text.length > MAX_UNITS;
    if (overflows) this.#starts[count - 1] = LEFT_ALONE;
    this.#text = text;
    this.#overflowAt = start;
    this.#kernel.putText(overflows ? text.slice(0, start) : text, TEXT_AT);
    return count;
  }

  /** The values of a row of the last batch, as they were read. An empty cell is `''`. */
  valuesOf(row: number, width: number): unknown[] {
    const values: unknown[] = [];
    let at = this.#starts[row] === LEFT_ALONE ? this.#overflowAt : this.#starts[row];
    for (let cell = row * width; values.length < width; cell++) {
      const length = this.#lengths[cell];
      if (length === NUMBER) values.push(this.#numbers[cell]);
      else if (length === DATE) values.push(new Date(this.#numbers[cell]));
      else {
        values.push(this.#spelt[cell] ?? this.#text.slice(at, at + length));
        at += length;
      }
    }
    return values;
  }

  /** Columns are only ever added, so the kind and the width tell one writer's forms apart. */
  #adderFor(form: RowForm): RowAdder {
    if (this.#last?.form.kind !== form.kind || this.#last.form.width !== form.width) {
      const { kind, width, keys } = form;
      const changes = this.#watchedChanges(form);
      const names = Array.from({ length: width }, (_, place) => (kind === 'array' ? place : (keys[place] as string)));
      const addCell = (value: unknown, cell: number, text: string): string => this.#addCell(value, cell, text, width);
      const loop: RowAdder = (row, first, before) => {
        let text = before;
        const changed = changes?.map((change, place) => change(row[names[place]]));
        for (let place = 0; place < width; place++)
          text = addCell(changed ? changed[place] : row[names[place]], first + place, text);
        return text;
      };
      const helper = { lengths: this.#lengths, numbers: this.#numbers, changes, addCell };
      const generated = width <= MAX_GENERATED && generate<RowAdder>(adderSource(names, changes !== undefined), helper);
      this.#last = { form, add: generated || loop };
    }
    return this.#last.add;
  }

  /** The form's changes, which keep what they were given for a failure. */
  #watchedChanges({ changes, keys }: RowForm): RowForm['changes'] {
    const given: unknown[] = [];
    return changes?.map((change, place) => (value) => {
      given[place] = value;
      try {
        return change(value);
      } catch (error) {
        this.failure = { error, row: Object.fromEntries(keys.slice(0, place + 1).map((key, i) => [key, given[i]])) };
        throw error;
      }
    });
  }

  #addCell(value: unknown, cell: number, text: string, width: number): string {
    if (typeof value === 'string') {
      this.#lengths[cell] = value.length;
      return text + value;
    }
    if (typeof value === 'number') {
      this.#lengths[cell] = NUMBER;
      this.#numbers[cell] = value;
    } else if (value === null || value === undefined) this.#lengths[cell] = 0;
    else if (value instanceof Date && this.#kernelSpellsDates) {
      this.#lengths[cell] = DATE;
      this.#numbers[cell] = value.getTime();
    } else {
      const spelt = this.#textOf(value, cell, width);
      this.#lengths[cell] = spelt.length;
      return text + spelt;
    }
    return text;
  }

  #textOf(value: unknown, cell: number, width: number): string {
    try {
      const spelt = this.#spell(value);
      if (typeof spelt !== 'object' || spelt === null) return String(spelt ?? '');
      this.#spelt[cell] = spelt;
      this.#speltEnd = cell + 1;
      return spelt.text;
    } catch (error) {
      this.failure = { error, place: cell % width };
      throw error;
    }
  }
}

function isOfForm(row: unknown, { kind, width, keys }: RowForm): boolean {
  if (typeof row !== 'object' || row === null) return false;
  if (kind === 'array') return Array.isArray(row) && row.length === width;
  if (kind === 'by-name') return Object.getPrototypeOf(row) === Object.prototype && (row as Keyed).toJSON === undefined;
  if (Array.isArray(row)) return false;
  const own = Object.keys(row as Keyed);
  for (let place = 0; place < width; place++) if (own[place] !== keys[place]) return false;
  return own.length === width;
}

/** The loop over a row's cells, unrolled. A key enters it only as a JSON string literal. */
function adderSource(names: readonly (string | number)[], changes: boolean): string {
  const reads = names.map((name) => `row[${JSON.stringify(name)}]`);
  // As in a schema's `flatten`, all values of a row are read and changed before any is spelt.
  const changed = changes ? reads.map((read, place) => `const changed${place} = changes[${place}](${read});`) : [];
  const cells = reads.map(
    (read, place) => `value = ${changes ? `changed${place}` : read};
      if (typeof value === 'string') { lengths[first + ${place}] = value.length; text += value; }
      else if (typeof value === 'number') { lengths[first + ${place}] = ${NUMBER}; numbers[first + ${place}] = value; }
      else text = addCell(value, first + ${place}, text);`,
  );
  return `const { lengths, numbers, changes, addCell } = helper;
    return (row, first, text) => { let value; ${[...changed, ...cells].join('\n')} return text; };`;
}
