import { describe, expect, it } from 'vitest';
import { bulkInsert, importCsv } from '../../src/import';
import { lines } from '../helpers';

export function keysSuite({ db, kind, create, select, count }) {
  const load = (text, options) => importCsv(db, text, { table: 'items', ...options });
  const per = (postgres, mariadb) => ({ postgres, mariadb })[kind];

  describe('a key', () => {
    it.runIf(kind !== 'sqlite').each([
      [per('timestamp(0)', 'datetime'), '2031-04-25T01:30:00.250Z', '2031-04-25T01:30:00.300Z'],
      [per('timestamptz(0)', 'timestamp null'), '2031-04-25T01:30:00.250Z', '2031-04-25T03:30:00.3+02:00'],
      ['time(0)', '01:30:00.25', '01:30:00.3'],
      ['decimal(6, 2)', '1.231', '1.229'],
      [per('real', 'float'), '0.1', '0.100000001'],
      [per('money', 'double(6, 2)'), '1.231', '1.229'],
      ['date', '2031-04-05', '2031-4-5'],
      ['varchar(3)', '"ab  "', '"ab   "'],
    ])('that a column of %s rounds is found again', async (type, first, second) => {
      await create('items', `code ${type}, n integer`);
      const text = `code,n\n${first},1\n${second},2\n`;
      expect(await load(text, { identifier: 'code' })).toMatchObject({ created: 1, updated: 1 });
      expect(await load(text, { identifier: 'code' })).toMatchObject({ created: 0, updated: 2 });
      expect(await select('n from items')).toEqual([[2]]);
    });

    it('that is too long does not find the row with its start', async () => {
      await create('items', 'code varchar(3), n integer');
      await load('code,n\nabc,1\n');
      await load('code,n\nabcd,2\n', { identifier: 'code' });
      expect(await select("n from items where code = 'abc'")).toEqual([[1]]);
    });

    it('of 19 digits does not find its neighbour', async () => {
      await create('items', 'code decimal(19, 0), n integer');
      await load('code,n\n1234567890123456789,1\n');
      expect(await load('code,n\n1234567890123456790,2\n', { identifier: 'code' })).toMatchObject({ created: 1 });
      expect(await load('code,n\n1234567890123456790,3\n', { identifier: 'code' })).toMatchObject({ updated: 1 });
      expect(await select('n from items order by code')).toEqual([[1], [3]]);
    });
  });

  describe('an automatic id', () => {
    it('of 0 is an id', async () => {
      await create('items', 'id ID, n integer');
      for (const n of [1, 2]) await load(`id,n\n0,${n}\n`, { identifier: 'id' });
      await bulkInsert(db, 'items', [{ id: 0, n: 3 }, { n: 4 }], { onConflict: { update: 'all' } });
      expect(await select('id, n from items order by id')).toEqual([
        [0, 3],
        [1, 4],
      ]);
    });

    it('goes on behind the ids that rows have brought', async () => {
      await create('items', 'id ID, n integer');
      await load(`id,n\n${lines(60, (n) => `${n + 1},1`)}`);
      await db.insertInto('items').values({ n: 2 }).execute();
      await bulkInsert(db, 'items', [{ id: 62, n: 1 }, { n: 3 }], { onConflict: 'ignore' });
      expect(await select('id from items where n > 1 order by n')).toEqual([[61], [63]]);
    });

    it.each([{ identifier: 'id' }, {}])(
      'is not drawn before the rows that bring one are saved, under %j',
      async (options) => {
        await create('items', 'id ID, n integer');
        expect(await load('id,n\n,0\n1,1\n2,2\n', { ...options, batchSize: 1 })).toMatchObject({ created: 3 });
        expect(await select('id, n from items order by id')).toEqual([
          [1, 1],
          [2, 2],
          [3, 0],
        ]);
      },
    );

    it('does not make a later row of its batch a duplicate', async () => {
      await create('items', 'id ID, n integer unique');
      await bulkInsert(db, 'items', [{ n: 1 }, { id: 1, n: 2 }, { id: 9, n: 1 }], { onConflict: 'ignore' });
      expect(await select('id, n from items order by id')).toEqual([
        [1, 2],
        [2, 1],
      ]);
    });

    it('that a row has drawn is never taken for the same row by a later one', async () => {
      await create('items', 'id ID, n integer');
      const options = { batchSize: 1, onConflict: { update: 'all' }, onBadRow: 'skip' };
      const { failed } = await bulkInsert(
        db,
        'items',
        [{ n: 0 }, { id: 1, n: 1 }, { id: 2, n: 2 }, { id: 2, n: 3 }],
        options,
      );
      expect(failed).toMatchObject([{ record: 2, message: expect.stringContaining('Put the rows with ids first') }]);
      const identifier = ({ id }) => (id ? 'id' : 'n');
      expect(await load('id,n\n,7\n3,8\n', { identifier, batchSize: 1 })).toMatchObject({ created: 1, failed: 1 });
      expect(await select('id, n from items order by id')).toEqual([
        [1, 0],
        [2, 3],
        [3, 7],
      ]);
    });
  });

  it('keeps all of a long text in an update, or refuses it', async () => {
    await create('items', `code integer, body text, more ${kind === 'mariadb' ? 'mediumtext' : 'text'}`);
    await load('code\n1\n2\n');
    const long = 'x'.repeat(70_000);
    const { failed } = await load(`code,body,more\n1,${long},a\n2,a,${long}\n`, { identifier: 'code' });
    const lengths = await select('length(body) as a, length(more) as b from items order by code');
    expect([failed, lengths]).toEqual(
      kind === 'mariadb'
        ? [
            1,
            [
              [null, null],
              [1, 70_000],
            ],
          ]
        : [
            0,
            [
              [70_000, 1],
              [1, 70_000],
            ],
          ],
    );
    expect(await count('items')).toBe(2);
  });
}
