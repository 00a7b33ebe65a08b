// Puts rows into the kernel's memory: all their strings as one, and the rest in typed arrays.
import { generate } from '../../core/generated-code';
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

/** Where the cells of a row are. A row of another form is left alone. */
export interface RowForm {
  /** An array of this width; an object with just these keys in this order; or a plain object with any keys. */
  kind: 'array' | 'in-order' | 'by-name';
  width: number;
  keys: readonly (string | undefined)[];
  /** By place, for 'by-name': what becomes of the value. It may throw. */
  changes?: readonly ((value: unknown) => unknown)[];
}

export class Gatherer {
  readonly #kernel: WriteKernel;
  readonly #lengths: Int32Array;
  readonly #starts: Int32Array;
  readonly #numbers: Float64Array;
  readonly #spell: (value: unknown) => string;
  readonly #kernelSpellsDates: boolean;
  #last: { form: RowForm; add: RowAdder } | undefined;

  /** `spell` gives the text of any value that is neither a string nor a number. It may throw. */
  constructor(kernel: WriteKernel, spell: (value: unknown) => string, kernelSpellsDates: boolean) {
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
    let text = '';
    let count = 0;
    try {
      for (; count < most; count++) {
        const row = rows[from + count];
        const first = count * width;
        const fits = isOfForm(row, form);
        const longer = fits ? add(row as Keyed, first, text) : text;
        if (longer.length > MAX_UNITS) break;
        this.#starts[count] = fits ? text.length : LEFT_ALONE;
        text = longer;
      }
    } catch {
      // The usual way meets the same fault, and knows how to tell it.
    }
    this.#kernel.putText(text, TEXT_AT);
    return count;
  }

  /** Columns are only ever added, so the kind and the width tell one writer's forms apart. */
  #adderFor(form: RowForm): RowAdder {
    if (this.#last?.form.kind !== form.kind || this.#last.form.width !== form.width) {
      const { kind, width, keys, changes } = form;
      const names = Array.from({ length: width }, (_, place) => (kind === 'array' ? place : (keys[place] as string)));
      const addCell = (value: unknown, cell: number, text: string): string => this.#addCell(value, cell, text);
      const loop: RowAdder = (row, first, before) => {
        let text = before;
        for (let place = 0; place < width; place++) {
          const value = row[names[place]];
          text = addCell(changes ? changes[place](value) : value, first + place, text);
        }
        return text;
      };
      const helper = { lengths: this.#lengths, numbers: this.#numbers, changes, addCell };
      const generated = width <= MAX_GENERATED && generate<RowAdder>(adderSource(names, changes !== undefined), helper);
      this.#last = { form, add: generated || loop };
    }
    return this.#last.add;
  }

  #addCell(value: unknown, cell: number, text: string): string {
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
      const spelt = this.#spell(value);
      this.#lengths[cell] = spelt.length;
      return text + spelt;
    }
    return text;
  }
}

function isOfForm(row: unknown, { kind, width, keys }: RowForm): boolean {
  if (kind === 'array') return Array.isArray(row) && row.length === width;
  if (kind === 'by-name') return Object.getPrototypeOf(row) === Object.prototype && (row as Keyed).toJSON === undefined;
  if (typeof row !== 'object' || Array.isArray(row)) return false;
  const own = Object.keys(row as Keyed);
  for (let place = 0; place < width; place++) if (own[place] !== keys[place]) return false;
  return own.length === width;
}

/** The loop over a row's cells, unrolled. A key enters it only as a JSON string literal. */
function adderSource(names: readonly (string | number)[], changes: boolean): string {
  const cells = names.map(
    (name, place) => `value = ${changes ? `changes[${place}]` : ''}(row[${JSON.stringify(name)}]);
      if (typeof value === 'string') { lengths[first + ${place}] = value.length; text += value; }
      else if (typeof value === 'number') { lengths[first + ${place}] = ${NUMBER}; numbers[first + ${place}] = value; }
      else text = addCell(value, first + ${place}, text);`,
  );
  return `const { lengths, numbers, changes, addCell } = helper;
    return (row, first, text) => { let value; ${cells.join('\n')} return text; };`;
}
