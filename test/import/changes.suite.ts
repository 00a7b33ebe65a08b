import { describe, expect, it } from 'vitest';
import { bulkInsert, importCsv, importPlan } from '../../src/import';
import { lines } from '../helpers';

export function changesSuite({ db, kind, another, create, expectTable, select, count }) {
  async function load(text, options, within = db) {
    const warnings = [];
    const result = await importCsv(within, text, {
      table: 'items',
      onWarning: (each) => warnings.push(each),
      ...options,
    });
    return { ...result, warnings };
  }
  const asText = (column) => `cast(${column} as ${kind === 'mariadb' ? 'char' : 'text'})`;

  describe('a value that the database changes', () => {
    it('is reported when a padded id overwrites a row', async () => {
      expectTable('items');
      await load('zip,town\n1067,Old\n', { create: true, identifier: 'zip' });
      expect(await load('zip,town\n80331,Munich\n01067,Dresden\n', { identifier: 'zip' })).toMatchObject({
        created: 1,
        updated: 1,
        warnings: [{ code: 'value-changed', finding: 'leading-zeros', key: 'zip', line: 3, count: 1 }],
      });
    });

    it.each(
      [
        ['postgres mariadb', 'numeric(10,2)', '1.50', '0.004', 'rounded'],
        ['postgres mariadb', 'date', '2031-04-05 00:00', '2031-04-05 13:30', 'time-dropped'],
        ['postgres mariadb', 'time(0)', '12:00:00.000', '12:00:00.25', 'rounded'],
        ['postgres', 'real', '0.25', '1.23456789012', 'rounded'],
        ['postgres', 'numeric(4,1)[]', '"{1.5,2}"', '"{1.5,2.25}"', 'rounded'],
        ['postgres', 'daterange', '"[2031-04-05,)"', '"[04/05/2031,)"', 'date-order'],
        ['postgres mariadb sqlite', 'integer', '0', '007', 'leading-zeros'],
      ].filter(([kinds]) => kinds.includes(kind)),
    )('in %s is reported once for a column of %s, with a count', async (_, type, kept, changed, finding) => {
      await create('items', `v ${type}`);
      expect(await load(`v\n${kept}\n`)).toMatchObject({ created: 1, warnings: [] });
      // So many, that PostgreSQL copies some.
      expect(await load(`v\n${lines(2500, (n) => (n % 1000 === 1 ? changed : kept))}`)).toMatchObject({
        created: 2500,
        warnings: [{ code: 'value-changed', finding, key: 'v', line: 3, count: 3 }],
      });
    });

    it('is not counted in a row that is refused', async () => {
      await create('items', 'v integer check (v > 10)');
      expect(await load('v\n007\n12\n')).toMatchObject({ created: 1, failed: 1, warnings: [] });
    });

    it('is reported by bulkInsert and importPlan too', async () => {
      await create('items', 'id ID, legacy_id integer unique, v integer');
      const warnings = [];
      const options = { onWarning: ({ code, key }) => warnings.push(`${code} ${key}`) };
      await bulkInsert(db, 'items', [{ v: '007' }], options);
      await importPlan(db, [{ table: 'items', legacyKey: 'id', rows: [{ id: 1, v: '007' }] }], options);
      expect(warnings).toEqual(['value-changed v', 'value-changed v']);
    });

    it.runIf(kind === 'mariadb')('is refused if it is a number for a set', async () => {
      await create('items', "v set('a', 'b')");
      expect(await load('v\n3\n"a,b"\n')).toMatchObject({ created: 1, badRows: [{ line: 2, key: 'v' }] });
    });

    it.runIf(kind === 'mariadb')('is refused if the connection cannot carry its letters', async () => {
      await create('items', 'v varchar(20) character set utf8mb4');
      const result = await load('v\nŁódź\nKöln\n', {}, another({ charset: 'latin1_swedish_ci' }));
      expect(result).toMatchObject({ created: 1, badRows: [{ line: 2, message: expect.stringContaining('utf8mb4') }] });
      expect(await select('v from items')).toEqual([['Köln']]);
    });

    it.runIf(kind === 'sqlite')('is refused if json would drop its digits', async () => {
      await create('items', 'v json');
      expect(await load('v\n12345678901234567890123\n[1]\n')).toMatchObject({ created: 1, badRows: [{ line: 2 }] });
    });
  });

  describe('a new table', () => {
    it('takes a stated decimal mark, locale or date format', async () => {
      expectTable('items');
      const file = 'price;day\n12,50;25.04.2031\n1.000,25;01.05.2031\n';
      expect(await load(file, { create: true, decimal: ',', dateFormat: 'DD.MM.YYYY' })).toMatchObject({
        warnings: [],
      });
      expect(await load(file, { locale: 'de-DE' })).toMatchObject({ created: 2, warnings: [] });
      const [[sum, last]] = await select(`sum(price) as a, ${asText('max(day)')} as b from items`);
      expect([Number(sum), last]).toEqual([2025.5, '2031-05-01']);
    });

    it('otherwise keeps the text, and names the option that gives the type', async () => {
      expectTable('items');
      const { warnings } = await load('price;day\n12,50;25.04.2031\n', { create: true });
      expect(warnings.map(({ finding, fixes }) => [finding, fixes[0]])).toEqual([
        ['stored-as-text', { decimal: ',' }],
        ['stored-as-text', { dateFormat: expect.stringMatching(/^D+\.M+\.YYYY$/) }],
      ]);
      expect(await select('price, day from items')).toEqual([['12,50', '25.04.2031']]);
    });

    it('has numbers for coordinates of 17 digits, and text for versions', async () => {
      expectTable('items');
      await load('lat,version\n52.520006599999995,3.1\n9.5,3.10\n', { create: true });
      const rows = await select('lat, version from items order by lat');
      expect(rows.map(([lat, version]) => [Number(lat), version])).toEqual([
        [9.5, '3.10'],
        [52.520006599999995, '3.1'],
      ]);
    });

    it.runIf(kind === 'sqlite')('keeps the text after a NUL', async () => {
      expectTable('items');
      await load(`v\n${lines(200, () => 'plain')}a\0b\n`, { create: true });
      expect(await select("hex(v) from items where v <> 'plain'")).toEqual([['610062']]);
    });

    it('may have a question mark in a name', async () => {
      expectTable('items');
      const options = { create: true, identifier: 'Who?' };
      expect(await load('Who?,Happy?,a??b\nit?,yes?,1\n', options)).toMatchObject({ created: 1 });
      expect(await load('Who?,Happy?,a??b\nit?,no?,2\n', options)).toMatchObject({ updated: 1 });
      expect(await db.selectFrom('items').selectAll().execute()).toMatchObject([{ 'Who?': 'it?', 'Happy?': 'no?' }]);
    });

    it('stops filling when a timer aborts it', async () => {
      expectTable('items');
      const controller = new AbortController();
      const onProgress = () => void setTimeout(() => controller.abort());
      const loading = load(`n\n${lines(200_000, (n) => n)}`, { create: true, signal: controller.signal, onProgress });
      await expect(loading).rejects.toMatchObject({ name: 'AbortError' });
      await expect(count('items')).rejects.toThrow(/items/);
    });
  });

  it('one bad row does not fail the rows that refer to a later one', async () => {
    await create(
      'items',
      'id integer primary key, boss integer, n integer check (n > 0), foreign key (boss) references items (id)',
    );
    const rows = Array.from({ length: 900 }, (_, i) => ({
      id: i + 1,
      boss: i === 5 ? 4040 : 900,
      n: i === 450 ? 0 : 1,
    }));
    const file = `id,boss,n\n${rows.map((row) => Object.values(row).join()).join('\n')}`;
    const { created, badRows } = await load(file, { dryRun: true });
    expect([created, badRows.map(({ line }) => line).sort((a, b) => a - b)]).toEqual([898, [7, 452]]);
    const { inserted, failed } = await bulkInsert(db, 'items', rows, { onBadRow: 'collect' });
    expect([inserted, failed.map(({ record }) => record).sort((a, b) => a - b)]).toEqual([898, [6, 451]]);
  });
}
