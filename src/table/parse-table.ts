import { GUESSING } from '../full/guessing';
import type { ReadOptions } from '../options/read-options';
import { type Input, parseAll } from '../read/parse';
import type { Exact, NoOptions, Row } from '../read/row-type';
import { Table } from './table';

/** Any value of any row, under the keys that the options name and under all others. */
type ValueOf<Item> = Item extends readonly (infer Value)[]
  ? Value
  : Item[keyof Item] | Item[keyof { [Key in keyof Item as string extends Key ? never : Key]: 0 } & keyof Item];

/** Reads all rows into a table, with repeated and empty headers as the file has them. */
export function parseTable<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): Table<ValueOf<Row<Options>>> {
  const { rows, parser } = parseAll(GUESSING, input, GUESSING.settingsOf(options));
  const { columns = [], plainNames } = parser.plan ?? {};
  const headerOf = new Map(
    // Nested rows have keys of their own.
    (options?.nested ? [] : columns).map(({ key, index }) => [
      key,
      options?.schema ? key : (plainNames?.get(index) ?? key),
    ]),
  );
  const objects = rows.filter((row) => !Array.isArray(row)) as Record<string, never>[];
  for (const row of objects) for (const key of Object.keys(row)) if (!headerOf.has(key)) headerOf.set(key, key);

  const keys = [...headerOf.keys()];
  const cells = rows.map((row) =>
    Array.isArray(row) ? row : keys.map((key) => Object.getOwnPropertyDescriptor(row, key)?.value),
  );
  const width = cells.reduce((most, row) => Math.max(most, row.length), keys.length);
  return new Table(
    Array.from({ length: width }, (_, i) => headerOf.get(keys[i]) ?? ''),
    cells,
  );
}
