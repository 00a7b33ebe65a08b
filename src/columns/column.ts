import { decodeUtf8 } from '#platform';

/** The value that each type of column gives, and what its `values` are. */
interface Layouts {
  number: [number, Float64Array];
  /** UTF-8 bytes. */
  string: [string, Uint8Array];
  /** Bits. */
  boolean: [boolean, Uint8Array];
  /** Milliseconds since 1970. */
  date: [Date, BigInt64Array];
  bigint: [bigint, BigInt64Array];
}

export type StorageType = keyof Layouts;

interface ColumnOf<Type extends StorageType> extends Iterable<Layouts[Type][0] | null> {
  readonly type: Type;
  readonly length: number;
  readonly nullCount: number;
  /** In Arrow's layout. What stands here for a null has no meaning. */
  readonly values: Layouts[Type][1];
  /** Text only: cell `i` is the bytes of `values` from `offsets[i]` to `offsets[i + 1]`. */
  readonly offsets: Type extends 'string' ? Int32Array : undefined;
  /** A bit for each cell, the lowest first, which is 0 for a null. */
  readonly validity: Uint8Array;
  /** A negative index counts from the end. */
  at(index: number): Layouts[Type][0] | null | undefined;
  toArray(): (Layouts[Type][0] | null)[];
}

/** The cells of one column, with no JavaScript value for any until it is asked for. Narrow it by its `type`. */
export type Column = { [Type in StorageType]: ColumnOf<Type> }[StorageType];

export type ColumnData = Pick<
  ColumnOf<StorageType>,
  'type' | 'length' | 'nullCount' | 'values' | 'offsets' | 'validity'
>;

export function bitAt(bits: Uint8Array, index: number): boolean {
  return (bits[index >> 3] & (1 << (index & 7))) !== 0;
}

/** Registered, so that `toArrow` from the ESM build reads columns from the CommonJS one. */
export const PIECES: unique symbol = Symbol.for('rowmill.pieces');

function valueIn({ type, values, offsets, validity }: ColumnData, index: number): unknown {
  if (!bitAt(validity, index)) return null;
  if (offsets) return decodeUtf8((values as Uint8Array).subarray(offsets[index], offsets[index + 1]));
  if (type === 'boolean') return bitAt(values as Uint8Array, index);
  return type === 'date' ? new Date(Number(values[index])) : values[index];
}

/**
 * A column of one piece, or of one for each stretch that a thread read. Copying those into one takes as long as a thread
 * saves, so `join` is called only if someone asks for the buffers.
 */
export function columnOf(initial: readonly ColumnData[], join: () => ColumnData): Column {
  let pieces = initial;
  const whole = (): ColumnData => {
    if (pieces.length > 1) pieces = [join()];
    return pieces[0];
  };
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const column = {
    type: pieces[0].type,
    length,
    nullCount: pieces.reduce((sum, piece) => sum + piece.nullCount, 0),
    get values() {
      return whole().values;
    },
    get offsets() {
      return whole().offsets;
    },
    get validity() {
      return whole().validity;
    },
    at(index: number) {
      let rest = Math.trunc(index) || 0;
      if (rest < 0) rest += length;
      for (const piece of rest < 0 ? [] : pieces) {
        if (rest < piece.length) return valueIn(piece, rest);
        rest -= piece.length;
      }
      return undefined;
    },
    toArray: (): unknown[] => [...column],
    *[Symbol.iterator]() {
      for (const piece of pieces) for (let index = 0; index < piece.length; index++) yield valueIn(piece, index);
    },
    [PIECES]: () => pieces,
  };
  return column as unknown as Column;
}
