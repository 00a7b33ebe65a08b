// Holds rows in the shape that the kernel takes: all their strings as one, and the rest in typed arrays.
import { generate } from '../../core/generated-code';
import type { CellValue } from '../cell-value';
import { hasJustKeys } from '../instances';
import type { WriteKernel } from './kernel';
import { DATE, LEFT_ALONE, LENGTHS_AT, MAX_CELLS, MAX_UNITS, NULL, NUMBER, NUMBERS_AT, ROW_STARTS_AT } from './layout';

/** V8 takes long to optimise one function for more columns. */
const MAX_GENERATED = 64;
/** The memory that a gatherer takes beside its text. */
export const GATHERER_BYTES = MAX_CELLS * (4 + 4 + 8 + 8);

type Keyed = Record<string, unknown>;

/** Puts a row's cells in place from the cell `first` on, and returns the text with its strings behind it. */
type RowAdder = (row: Keyed, first: number, text: string) => string;

/** Where the cells of a row are. */
export interface RowForm {
  /** An array of this width; an object with just these keys in this order; or a plain object with any keys. */
  kind: 'array' | 'in-order' | 'by-name';
  width: number;
  keys: readonly (string | undefined)[];
  /** By place, for 'by-name': what becomes of the value. It may throw. */
  changes?: readonly ((value: unknown) => unknown)[];
}

/** Where a row has failed while it was read. */
export interface Failure {
  /** The cell whose value could not be spelt. */
  place?: number;
  /** Where a change threw: the row's values up to that one. */
  row?: Keyed;
}

/**
 * Reads each value once, and at once: a getter may give something else the second time, and a source may reuse its
 * object for the next row.
 */
export class Gatherer {
  readonly form: RowForm;
  /** The rows that it holds. */
  count = 0;
  /** Set when `add` throws, unless the row's own getter has. */
  failure: Failure | undefined;

  readonly #lengths = new Int32Array(MAX_CELLS);
  readonly #starts = new Int32Array(MAX_CELLS);
  readonly #numbers = new Float64Array(MAX_CELLS);
  /** By cell, the values whose text is no string's, and so is not guarded as a formula. */
  readonly #spelt: CellValue[] = Array(MAX_CELLS).fill(undefined);
  readonly #spell: (value: unknown) => CellValue;
  readonly #kernelSpellsDates: boolean;
  readonly #addRow: RowAdder;
  readonly #capacity: number;
  #text = '';
  #speltEnd = 0;

  /** `spell` is for any value that is neither a string nor a number. It may throw. */
  constructor(form: RowForm, spell: (value: unknown) => CellValue, kernelSpellsDates: boolean) {
    this.form = form;
    this.#capacity = Math.floor(MAX_CELLS / form.width);
    this.#spell = spell;
    this.#kernelSpellsDates = kernelSpellsDates;
    this.#addRow = this.#adderFor(form);
  }

  get isFull(): boolean {
    return this.count === this.#capacity || this.#text.length > MAX_UNITS;
  }

  /** The fewest bytes that its rows will take. */
  get size(): number {
    return this.#text.length + this.count * this.form.width;
  }

  /** Takes rows from `from` on, until it is full or one has another form, and returns the first that it has not read. */
  add(rows: readonly unknown[], from: number): number {
    const { form } = this;
    const starts = this.#starts;
    const addRow = this.#addRow;
    const end = Math.min(rows.length, from + this.#capacity - this.count);
    let text = this.#text;
    let next = from;
    try {
      for (; next < end && text.length <= MAX_UNITS; next++) {
        const row = rows[next];
        if (!isOfForm(row, form)) break;
        starts[this.count] = text.length;
        text = addRow(row as Keyed, this.count * form.width, text);
        this.count++;
      }
    } finally {
      this.#text = text;
    }
    return next;
  }

  /** Copies the rows into the kernel's memory, but for a last one whose text does not fit. */
  load({ memory: { buffer }, putText }: WriteKernel): void {
    const { count } = this;
    const cells = count * this.form.width;
    const starts = new Int32Array(buffer, ROW_STARTS_AT, count);
    starts.set(this.#starts.subarray(0, count));
    new Int32Array(buffer, LENGTHS_AT, cells).set(this.#lengths.subarray(0, cells));
    new Float64Array(buffer, NUMBERS_AT, cells).set(this.#numbers.subarray(0, cells));
    const overflows = this.#text.length > MAX_UNITS;
    putText(overflows ? this.#text.slice(0, starts[count - 1]) : this.#text);
    if (overflows) starts[count - 1] = LEFT_ALONE;
  }

  /** The values of one of its rows, as they were read. */
  valuesOf(row: number): unknown[] {
    const { width } = this.form;
    const values: unknown[] = [];
    let at = this.#starts[row];
    for (let cell = row * width; values.length < width; cell++) {
      const length = this.#lengths[cell];
      if (length === NUMBER) values.push(this.#numbers[cell]);
      else if (length === DATE) values.push(new Date(this.#numbers[cell]));
      else if (length === NULL) values.push(null);
      else {
        values.push(this.#spelt[cell] ?? this.#text.slice(at, at + length));
        at += length;
      }
    }
    return values;
  }

  clear(): void {
    this.count = 0;
    this.#text = '';
    this.#spelt.fill(undefined, 0, this.#speltEnd);
    this.#speltEnd = 0;
  }

  #adderFor(form: RowForm): RowAdder {
    const { kind, width, keys } = form;
    const changes = this.#watchedChanges(form);
    const names = Array.from({ length: width }, (_, place) => (kind === 'array' ? place : (keys[place] as string)));
    const addCell = (value: unknown, cell: number, text: string): string => this.#addCell(value, cell, text);
    const loop: RowAdder = (row, first, before) => {
      let text = before;
      const changed = changes?.map((change, place) => change(row[names[place]]));
      for (let place = 0; place < width; place++)
        text = addCell(changed ? changed[place] : row[names[place]], first + place, text);
      return text;
    };
    const helper = { lengths: this.#lengths, numbers: this.#numbers, changes, addCell };
    return (width <= MAX_GENERATED && generate<RowAdder>(adderSource(names, changes !== undefined), helper)) || loop;
  }

  /** The form's changes, which keep what they were given for a failure. */
  #watchedChanges({ changes, keys }: RowForm): RowForm['changes'] {
    const given: unknown[] = [];
    return changes?.map((change, place) => (value) => {
      given[place] = value;
      try {
        return change(value);
      } catch (error) {
        this.failure = { row: Object.fromEntries(keys.slice(0, place + 1).map((key, i) => [key, given[i]])) };
        throw error;
      }
    });
  }

  #addCell(value: unknown, cell: number, text: string): string {
    if (typeof value === 'string') {
      this.#lengths[cell] = value.length;
      return text + value;
    }
    if (typeof value === 'number') {
      this.#lengths[cell] = NUMBER;
      this.#numbers[cell] = value;
    } else if (value === null || value === undefined) this.#lengths[cell] = NULL;
    else if (value instanceof Date && this.#kernelSpellsDates && !Number.isNaN(value.getTime())) {
      this.#lengths[cell] = DATE;
      this.#numbers[cell] = value.getTime();
    } else {
      const spelt = this.#speltValueOf(value, cell);
      if (typeof spelt !== 'object' || spelt === null) return this.#addCell(spelt, cell, text);
      this.#spelt[cell] = spelt;
      this.#speltEnd = cell + 1;
      return this.#addCell(spelt.text, cell, text);
    }
    return text;
  }

  #speltValueOf(value: unknown, cell: number): CellValue {
    try {
      return this.#spell(value);
    } catch (error) {
      this.failure = { place: cell % this.form.width };
      throw error;
    }
  }
}

function isOfForm(row: unknown, { kind, width, keys }: RowForm): boolean {
  if (typeof row !== 'object' || row === null) return false;
  if (kind === 'array') return Array.isArray(row) && row.length === width;
  if (kind === 'by-name') return Object.getPrototypeOf(row) === Object.prototype && (row as Keyed).toJSON === undefined;
  return !Array.isArray(row) && hasJustKeys(row, keys);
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
