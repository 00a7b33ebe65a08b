// Growing buffers in Arrow's layout. A store is plain data, so that a worker can hand it over whole.

import { decodeUtf8 } from '#platform';
import { encoder } from '../core/bytes';
import { CsvError } from '../core/errors';
import { isDate } from '../core/kinds';
import { bitAt, type ColumnData, type StorageType } from './column';

type Elements = Uint8Array | Int32Array | Float64Array | BigInt64Array;

const MAX_TEXT_SIZE = 2 ** 31 - 1;

export interface Store {
  type: StorageType;
  length: number;
  /** For text the end of each cell's bytes, after a first 0. For booleans a byte each. */
  values: Elements;
  /** For text the cells' bytes. For numbers that may yet turn to text, how each one was spelt. */
  bytes: Uint8Array;
  /** A bit for each cell, set for a null. It may end early. */
  nulls: Uint8Array;
  nullCount: number;
  /** How many times its present size the store is expected to reach, so that it grows once and not often. */
  growth: number;
}

const ELEMENTS = {
  number: Float64Array,
  string: Int32Array,
  boolean: Uint8Array,
  date: BigInt64Array,
  bigint: BigInt64Array,
};

export function createStore(type: StorageType): Store {
  return {
    type,
    length: 0,
    values: new ELEMENTS[type](1),
    bytes: new Uint8Array(0),
    nulls: new Uint8Array(0),
    nullCount: 0,
    growth: 2,
  };
}

/** Memory that is never written to costs next to nothing, so erring on the large side is cheap. */
function grown<Array extends Elements>(array: Array, used: number, needed: number, growth: number): Array {
  if (needed <= array.length) return array;
  const create = array.constructor as new (length: number) => Array;
  const larger = new create(Math.max(needed, Math.min(Math.ceil(needed * growth) + 16, MAX_TEXT_SIZE)));
  larger.set(array.subarray(0, used) as never);
  return larger;
}

export function reserveCells(store: Store, count: number): void {
  store.values = grown(store.values, store.length + 1, store.length + count + 1, store.growth);
}

export function reserveBytes(store: Store, used: number, count: number): void {
  if (used + count > MAX_TEXT_SIZE) {
    throw new CsvError(
      'invalid-input',
      'A column has more than 2 GiB of text. Leave it out with omit, or read the file in parts.',
    );
  }
  store.bytes = grown(store.bytes, used, used + count, store.growth);
}

export function textSize(store: Store): number {
  return store.values[store.length] as number;
}

export function textAt({ bytes, values }: Store, index: number): string {
  return decodeUtf8(bytes.subarray(values[index] as number, values[index + 1] as number));
}

export function setNull(store: Store, index: number): void {
  store.nulls = grown(store.nulls, store.nulls.length, (index >> 3) + 1, 2);
  store.nulls[index >> 3] |= 1 << (index & 7);
  store.nullCount++;
}

/** The value must be null or of the store's type. */
export function pushValue(store: Store, value: unknown): void {
  reserveCells(store, 1);
  if (value === null) setNull(store, store.length);
  if (store.type === 'string') {
    const text = (value ?? '') as string;
    const used = textSize(store);
    reserveBytes(store, used, 3 * text.length);
    store.values[store.length + 1] = used + encoder().encodeInto(text, store.bytes.subarray(used)).written;
  } else if (value !== null) {
    const isWide = store.type === 'date' || store.type === 'bigint';
    store.values[store.length] = isWide ? BigInt(isDate(value) ? value.getTime() : (value as bigint)) : Number(value);
  }
  store.length++;
}

/** Both must be of one type. Numbers' spellings are not carried over. */
export function appendStore(store: Store, more: Store): void {
  reserveCells(store, more.length);
  if (store.type !== 'string') store.values.set(more.values.subarray(0, more.length) as never, store.length);
  else {
    const used = textSize(store);
    reserveBytes(store, used, textSize(more));
    store.bytes.set(more.bytes.subarray(0, textSize(more)), used);
    const [ends, moreEnds] = [(store.values as Int32Array).subarray(store.length), more.values as Int32Array];
    for (let i = 1; i <= more.length; i++) ends[i] = used + moreEnds[i];
  }
  for (let i = 0; i < more.nulls.length * 8; i++) if (bitAt(more.nulls, i)) setNull(store, store.length + i);
  store.length += more.length;
}

export function finishStore(store: Store): ColumnData {
  const { type, length, nullCount, nulls } = store;
  const validity = new Uint8Array((length + 7) >> 3).fill(0xff);
  for (let i = 0; i < nulls.length && i < validity.length; i++) validity[i] = ~nulls[i];
  if (length % 8 !== 0) validity[length >> 3] &= (1 << (length % 8)) - 1;
  const shape = { type, length, nullCount, validity, offsets: undefined };
  if (type === 'string') {
    return {
      ...shape,
      values: store.bytes.subarray(0, textSize(store)),
      offsets: store.values.subarray(0, length + 1) as Int32Array,
    };
  }
  if (type !== 'boolean') return { ...shape, values: store.values.subarray(0, length) as Float64Array | BigInt64Array };
  const bits = new Uint8Array(validity.length);
  for (let i = 0; i < length; i++) bits[i >> 3] |= (store.values[i] as number) << (i & 7);
  return { ...shape, values: bits };
}
