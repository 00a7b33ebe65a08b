import { describe, expect, it } from 'vitest';
import { stringify } from '../../src';
import { importCsv } from '../../src/import';
import { col, schema } from '../../src/schema';
import { range, rejection } from './context';

export function createSuite({ db, kind, expectTable, create, select, count }) {
  const load = (text, options, within = db) => {
    expectTable('made');
    return importCsv(within, text, { table: 'made', create: true, ...options });
  };
  const tables = async () => (await db.introspection.getTables()).filter(({ name }) => /made|rowmill/.test(name));
  const columns = async () => (await tables())[0].columns;
  const types = async () =>
    Object.fromEntries((await columns()).map(({ name, dataType }) => [name, dataType.toLowerCase()]));
  const per = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];
  const asText = (column) => `cast(${column} as ${kind === 'mariadb' ? 'char' : 'text'})`;
  const [TEXT, INTEGER, DECIMAL] = [
    per('text', 'text', 'longtext'),
    per('integer', 'int8', 'bigint'),
    per('decimal', 'numeric', 'decimal'),
  ];
  const [WALL, MOMENT] = [per('datetime', 'timestamp', 'datetime'), per('datetime', 'timestamptz', 'datetime')];
  const BOOLEAN = per('boolean', 'bool', 'tinyint');

  describe('create', () => {
    it.each([
      [['12', '', '-3'], INTEGER],
      [['12', '4.25'], DECIMAL],
      [['12345678901234567.89'], per(TEXT, DECIMAL, DECIMAL)],
      [['2031-04-25', ''], 'date'],
      [['2031-04-25 10:00:00'], WALL, false],
      [['2031-04-25T10:00:00+02:00'], MOMENT, false],
      [['true', 'FALSE'], BOOLEAN, false],
      ...[
        ['12', '007'],
        ['+4930'],
        ['1e5'],
        ['4006381333931000'],
        ['1.1', '1.9', '1.10'],
        ['2031-02-30'],
        ['03/04/2031'],
        ['2031-04-25 10:00', '2031-04-25 10:00Z'],
        ['', ''],
      ].map((cells) => [cells, TEXT]),
    ])('gives %j the type %s', async (cells, type, readsTheSame = true) => {
      const text = stringify(
        cells.map((cell, n) => ({ n, cell })),
        { escapeFormulas: false },
      );
      for (const counts of [{ created: cells.length }, { updated: cells.length }])
        expect(await load(text, { identifier: 'n' })).toMatchObject(counts);
      expect((await types()).cell).toBe(type);
      if (!readsTheSame) return;
      const stored = (await select(`${asText('cell')} from made order by n`)).map(
        ([cell]) => cell?.replace(/(\.\d*?)0{2,}$/, '$1').replace(/\.$/, '') ?? '',
      );
      expect(stored).toEqual(cells);
    });

    it('widens a column for a late misfit, and keeps the spelling of the rows before it', async () => {
      const rows = range(2500, (n) => ({
        n: String(n),
        code: n < 2499 ? '4.50' : 'none',
        price: n < 2499 ? '4' : '4.125',
      }));
      expect(await load(stringify(rows))).toMatchObject({ created: 2500, failed: 0 });
      expect(await types()).toEqual({ n: INTEGER, code: TEXT, price: DECIMAL });
      expect([await count("made where code = '4.50'"), await count('made where price = 4.125')]).toEqual([2499, 1]);
    });

    it('leaves a point that may group thousands as text, unless the file is inferred', async () => {
      await load('name;sum\na;1.250\nb;12\n', { dryRun: true });
      expect(await tables()).toEqual([]);
      await load('name;sum;day\na;1.250;25.04.2031\nb;12,5;26.04.2031\n', {
        infer: { dates: true },
        timeZone: 'Europe/Berlin',
      });
      expect(await select(`sum, ${asText('day')} from made order by name`)).toEqual([
        [1250, '2031-04-25'],
        [12.5, '2031-04-26'],
      ]);
    });

    it('leaves room for the finer numbers and other keys of a later file', async () => {
      for (const text of ['x,4.5', '"x ",0.04']) await load(`sku,price\n${text}\n`, { identifier: 'sku' });
      expect((await select('price from made order by price')).flat().map(Number)).toEqual([0.04, 4.5]);
    });

    it('follows a schema', async () => {
      const declared = schema({
        zip: col.string(),
        qty: col.integer(),
        price: col.decimal(),
        paid: col.boolean(),
        extra: col.json(),
        due: col.date(),
      });
      await load('zip,qty,price,paid,extra,due\n12345,,"1,204.50",yes,[1],\n', { schema: declared });
      expect(await types()).toEqual({
        zip: TEXT,
        qty: INTEGER,
        price: DECIMAL,
        paid: BOOLEAN,
        extra: per('json', 'jsonb', 'longtext'),
        due: MOMENT,
      });
    });

    it('adds the columns that options and callbacks fill, and a unique index', async () => {
      const options = {
        identifier: 'SKU',
        timestamps: true,
        beforeSave: ({ code }) => ({ sku: code, size: code.length }),
      };
      expect(await load('code,x\na,1\nA,1\n,1\n,1\na,1\n', { ...options, values: { org: 1 } })).toMatchObject({
        created: 4,
        updated: 1,
      });
      expect(await load('code,x\na,1\n', { ...options, values: { org: 2 } })).toMatchObject({ created: 1 });
      expect(Object.keys(await types()).sort()).toEqual(['created_at', 'org', 'size', 'sku', 'updated_at']);
      expect(await load('sku,org\na,1\n')).toMatchObject({ failed: 1 });
    });

    it('keeps any header a name, and finds the column again where the name had to change', async () => {
      await create('x', 'n integer');
      const names = [
        'a"; drop table x',
        'b`; drop table x; --',
        '?',
        '$1',
        'select',
        'xmin',
        `${'ü'.repeat(70)}?`,
        '🌲',
      ];
      const text = stringify([Object.fromEntries(names.map((name) => [name, 1]))]);
      for (const _ of [1, 2]) expect(await load(text)).toMatchObject({ created: 1 });
      expect(Object.keys(await types())).toEqual(expect.arrayContaining(names.slice(0, 5)));
      expect([await count('made'), await count('x')]).toEqual([2, 0]);
    });

    it.each([
      ['a,A\n1,2\n', {}, 'invalid-header'],
      ['a\n1\n', { identifier: 'b' }, 'invalid-header'],
      ['', {}, 'invalid-file'],
      ['a,b\n1,2\n3,4\n5\n6,7\n', { onBadRow: 'abort', batchSize: 1 }, 'aborted'],
    ])('leaves no table for %j under %j', async (text, options, status) => {
      expect([(await load(text, options)).status, await tables()]).toEqual([status, []]);
    });

    it("makes an empty table of a header, and never commits the caller's transaction", async () => {
      const error = await rejection(
        db.transaction().execute(async (inner) => Promise.reject(await load('a,b\n', {}, inner))),
      );
      expect([error.code ?? error.status, await tables()]).toEqual([kind === 'mariadb' ? 'not-supported' : 'done', []]);
      await load('a,b\n');
      expect(await types()).toEqual({ a: TEXT, b: TEXT });
    });
  });
}
