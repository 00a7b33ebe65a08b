import type { Kysely, Transaction } from 'kysely';
import { expectTypeOf, it } from 'vitest';
import { bulkInsert, importCsv } from '../../src/import';
import { col, schema } from '../../src/schema';

declare const db: Kysely<{ stock: { sku: string } }>;
declare const transaction: Transaction<{ stock: { sku: string } }>;

it("gives callbacks the schema's row, and refuses a misspelt option", () => {
  const declared = schema({ qty: col.integer({ required: true }) });
  importCsv(db, '', {
    table: 'stock',
    schema: declared,
    beforeSave: (row) => expectTypeOf(row.qty).toEqualTypeOf<number>(),
  });
  // @ts-expect-error
  importCsv(db, '', { table: 'stock', identifer: 'sku' });
});

it('keeps the type of the rows in validate and in failed', async () => {
  const { failed } = await bulkInsert(transaction, 'stock', [{ sku: 'a' }], {
    validate: (row) => expectTypeOf(row.sku).toBeString(),
  });
  expectTypeOf(failed[0].row).toEqualTypeOf<{ sku: string } | undefined>();
});

it('takes a database of the type any for Kysely', () => {
  importCsv(JSON.parse(''), '', { table: 'stock', afterSave: (_row, saved) => saved.db.selectFrom('stock') });
});
