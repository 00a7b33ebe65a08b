import { sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bulkInsert } from '../../src/import';
import { connect } from './databases.mjs';

export function valuesSuite({ db, kind, target, run, prepare, create, select }) {
  /** Stores the value by an insert, by one with defaults beside it, and by an update, and gives its text or the refusal. */
  async function stored(type, value, more) {
    await create('cells', `id integer primary key, other integer default 1, cell ${type}`);
    const options = { onBadRow: 'skip', onConflict: { update: 'all' }, ...more };
    const { failed } = await bulkInsert(db, 'cells', [{ id: 1, cell: value }, { id: 2 }], options);
    if (failed.length > 0) return failed[0].code;
    await bulkInsert(db, 'cells', [{ id: 2, cell: value }], options);
    await bulkInsert(
      db,
      'cells',
      [
        { id: 3, cell: value },
        { id: 4, other: 2 },
      ],
      more,
    );
    const spell = {
      sqlite: type === 'BYTES' ? 'hex(cell)' : 'cast(cell as text)',
      postgres: type === 'MOMENT' ? "(cell at time zone 'UTC')::text" : 'cell::text',
      mariadb:
        { BYTES: 'hex(cell)', MOMENT: "cast(convert_tz(cell, @@time_zone, '+00:00') as char)" }[type] ??
        'cast(cell as char)',
    };
    const texts = (await select(`${spell[kind]} from cells where id < 4`)).flat();
    expect(texts).toEqual([texts[0], texts[0], texts[0]]);
    return texts[0];
  }
  const per = (sqlite, postgres, mariadb = sqlite) => ({ sqlite, postgres, mariadb })[kind];
  const MOMENT = new Date('2031-04-25T01:30:00.250Z');
  const MOMENT_TEXT = per('2031-04-25T01:30:00.250Z', '2031-04-25 01:30:00.25', '2031-04-25 01:30:00.250');

  describe('values', () => {
    it.each([
      ['MOMENT', MOMENT, MOMENT_TEXT],
      ['WALL', MOMENT, MOMENT_TEXT],
      ['MOMENT', '2031-04-25T01:30:00.250Z', MOMENT_TEXT],
      ['WALL', '2031-04-25T03:30:00.250+02:00', per('2031-04-25T03:30:00.250+02:00', MOMENT_TEXT, MOMENT_TEXT)],
      ['date', new Date('2031-04-25'), '2031-04-25'],
      ['date', '2031-04-25', '2031-04-25'],
      ['date', '03/04/05', 'invalid-value'],
      ['date', new Date(Number.NaN), 'invalid-value'],
      ['date', '', null],
      ['text', MOMENT, '2031-04-25T01:30:00.250Z'],
      ['boolean', true, per('1', 'true')],
      ['boolean', 'No', per('0', 'false')],
      ['text', false, 'false'],
      ['bigint', 2n ** 63n - 1n, '9223372036854775807'],
      ['bigint', '9007199254740993', '9007199254740993'],
      ['bigint', 2n ** 63n, per('invalid-value', 'refused', 'refused')],
      ['integer', '', null],
      ['integer', 1.5, per('invalid-value', 'refused')],
      ['integer', '12b', 'invalid-value'],
      ['integer', '1.000', 'invalid-value'],
      ['integer', '-12.0', '-12'],
      ['decimal(6, 2)', '12,50', 'invalid-value'],
      ['WALL', '2031/04/25 10:00:00 +02:00', per('2031/04/25 10:00:00 +02:00', 'invalid-value', 'invalid-value')],
      ['WALL', '2031-04-25 10:00:00 EST', per('2031-04-25 10:00:00 EST', 'invalid-value', 'invalid-value')],
      ['WALL', '2031-04-25 10:00:00.125', '2031-04-25 10:00:00.125'],
      ['double precision', Number.NaN, per('invalid-value', 'NaN')],
      ['double precision', 0.1, '0.1'],
      ['decimal(6, 2)', '12.5', per('12.5', '12.50', '12.50')],
      ['text', 12, '12'],
      ['text', '', ''],
      ['varchar(3)', 'abcd', per('abcd', 'refused', 'refused')],
      ['char(3)', 'abc', 'abc'],
      ['json', { a: [1, '"\\', null] }, '{"a":[1,"\\"\\\\",null]}'],
      ['json', [1, 2], '[1,2]'],
      ['json', '{"a":1}', '{"a":1}'],
      ['json', new Map(), 'invalid-value'],
      ['time', '10:00:00+02', per('10:00:00+02', 'invalid-value', 'invalid-value')],
      ['time', '10:00:00', '10:00:00'],
      ['WALL', '1712011230', per('1712011230', 'invalid-value', 'invalid-value')],
      [per('string', 'text', "enum('0', '1', '2')"), '03', per('invalid-value', '03')],
      [per('string', 'text', "enum('0', '1', '2')"), '2', '2'],
      ['decimal(30, 2)', '12345678901234567.89', per('invalid-value', '12345678901234567.89', '12345678901234567.89')],
      ['decimal(30, 0)', '9007199254740993', '9007199254740993'],
      ['text', sql`now()`, 'invalid-value'],
      ['BYTES', Uint8Array.of(0, 39, 92, 255), per('00275CFF', '\\x00275cff')],
    ])('in a column of %s, number %#', async (type, value, expected) => {
      vi.stubEnv('TZ', 'America/Chicago');
      onTestFinished(() => vi.unstubAllEnvs());
      expect(await stored(type, value)).toBe(expected);
    });

    it.runIf(kind === 'postgres').each([
      ['text[]', ['a,"b', null, '\\'], '{"a,\\"b",NULL,"\\\\"}'],
      [
        'integer[]',
        [
          [1, 2],
          [3, 4],
        ],
        '{{1,2},{3,4}}',
      ],
      ['text[]', ['', 'a'], '{"",a}'],
      ['text[]', [], '{}'],
      ['box', '(1,1),(0,0)', '(1,1),(0,0)'],
      ['short', 'abcd', 'refused'],
      ['mood', 'glad', 'glad'],
      ['text', 'a\0b', 'refused'],
      ['money', '12,50', 'invalid-value'],
      ['money', '$1,250.00', '$1,250.00'],
      ['money', 12.5, '$12.50'],
      ['money[]', '{"12,50"}', 'invalid-value'],
      ['money[]', ['$1,250.00'], '{"$1,250.00"}'],
      ['varchar(3)[]', ['abcd'], 'refused'],
      ['short[]', ['abcd'], 'refused'],
      ['short[]', '{abc, NULL}', '{abc,NULL}'],
      ['date[]', ['03/04/2024'], 'invalid-value'],
      ['date[]', '{2024-04-03, 03/04/2024}', 'invalid-value'],
      ['date[]', [new Date('2024-04-03')], '{2024-04-03}'],
      ['integer[]', '[0:2]={1, "2" ,NULL}', '[0:2]={1,2,NULL}'],
      ['timestamp[]', ['2031-04-25T03:30+02:00'], '{"2031-04-25 01:30:00"}'],
      ['bytea[]', [Uint8Array.of(1)], '{"\\\\x01"}'],
      ['birthday', '03/04/2024', 'invalid-value'],
      ['jsonb', { a: true }, '{"a": true}'],
      ['interval', { days: 30 }, 'invalid-value'],
      ['interval', '30 days', '30 days'],
      ['interval day', '30', '30 days'],
      ['timetz', '10:00:00+02', '10:00:00+02'],
    ])('in a column of %s in PostgreSQL', async (type, value, expected) => {
      await prepare(
        [
          'create domain short as varchar(3)',
          "create type mood as enum ('glad')",
          'create domain day as date',
          'create domain birthday as day',
        ],
        ['drop domain short, birthday, day', 'drop type mood'],
      );
      expect(await stored(type, value)).toBe(expected);
    });

    it.each([
      ['Europe/Berlin', new Date('2031-04-24T22:00:00Z')],
      ['Pacific/Auckland', new Date('2031-04-24T12:00:00Z')],
      ['America/Chicago', new Date('2031-04-25T05:00:00Z')],
      ['America/Chicago', new Date('2031-04-25T00:00:00Z')],
    ])('keep the day that a driver in %s gives as %o', async (zone, day) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => vi.unstubAllEnvs());
      expect(await stored('date', day)).toBe('2031-04-25');
    });

    it.each([
      ['date', new Date('2031-04-24T22:30:00Z'), '2031-04-25'],
      ['date', '2031-04-24T22:30:00Z', '2031-04-25'],
      ['WALL', MOMENT, per(MOMENT_TEXT, '2031-04-25 03:30:00.25', '2031-04-25 03:30:00.250')],
      ['MOMENT', MOMENT, MOMENT_TEXT],
      ['MOMENT', '2031-04-25 03:30:00.250', MOMENT_TEXT],
      ['MOMENT', '2031-03-30 02:30:00', 'invalid-value'],
    ])('follow timeZone in a column of %s, number %#', async (type, value, expected) => {
      expect(await stored(type, value, { timeZone: 'Europe/Berlin' })).toBe(expected);
    });

    it.runIf(kind !== 'sqlite')('keep all their digits in an update beside one with an exponent', async () => {
      await create('cells', 'id integer primary key, cell decimal(30, 7)');
      const rows = [
        { id: 1, cell: 12345678901234567890n },
        { id: 2, cell: 1e-7 },
      ];
      for (const _ of [1, 2]) await bulkInsert(db, 'cells', rows, { onConflict: { update: 'all' } });
      expect(await select('cell from cells order by id')).toEqual([['12345678901234567890.0000000'], ['0.0000001']]);
    });

    it.runIf(kind === 'mariadb')('are safe from a lax session, which is left as it was', async () => {
      await create('cells', 'cell varchar(3), moment MOMENT');
      const lax = connect(target);
      onTestFinished(() => lax.destroy());
      await lax.connection().execute(async (one) => {
        await sql`set session sql_mode = 'NO_BACKSLASH_ESCAPES', time_zone = '+05:00'`.execute(one);
        const { failed } = await bulkInsert(one, 'cells', [{ cell: "\\'", moment: MOMENT }, { cell: 'abcd' }], {
          onBadRow: 'skip',
        });
        expect(failed).toMatchObject([{ record: 2 }]);
        expect((await sql`select @@sql_mode as mode`.execute(one)).rows).toEqual([{ mode: 'NO_BACKSLASH_ESCAPES' }]);
      });
      expect(await select('cell, unix_timestamp(moment) * 1000 from cells')).toEqual([
        ["\\'", `${MOMENT.getTime()}.000`],
      ]);
    });

    it.runIf(kind === 'mariadb')('are not written to a table that cannot take them back', async () => {
      await create('cells', 'n integer');
      await run('alter table cells engine = MyISAM');
      await expect(bulkInsert(db, 'cells', [{ n: 1 }])).rejects.toMatchObject({ code: 'not-supported' });
    });
  });
}
