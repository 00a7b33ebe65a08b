import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stringify } from '../../src';
import { bulkInsert, importCsv } from '../../src/import';

/** For each column: its type, its values as text that every database takes, and SQL that gives that text back. */
function columnsOf(kind) {
  const per = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];
  const asText = (name) => `cast(${name} as ${per('text', 'text', 'char')})`;
  const text = fc.string({ unit: fc.constantFrom(...'aZ ,"\'\\\t\n{}é東🌲?$'), minLength: 1, maxLength: 8 });
  const moment = fc.integer({ min: 1, max: 2e9 }).map((seconds) => new Date(seconds * 1000 + 125).toISOString());
  const wallClock = (name) =>
    per(
      name,
      `to_char(${name}, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`,
      `concat(left(date_format(${name}, '%Y-%m-%dT%T.%f'), 23), 'Z')`,
    );
  const common = {
    words: ['text', text],
    short: ['varchar(20)', text],
    small: ['integer', fc.integer().map(String)],
    large: ['bigint', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)],
    price: [
      'decimal(14, 2)',
      fc.tuple(fc.integer(), fc.constantFrom('01', '25', '99')).map((parts) => parts.join('.')),
    ],
    share: ['double precision', fc.integer({ min: -9999, max: 9999 }).map((n) => String(n + 0.5))],
    flag: ['boolean', fc.constantFrom('true', 'false'), "case when flag then 'true' when not flag then 'false' end"],
    day: ['date', moment.map((iso) => iso.slice(0, 10))],
    clock: ['time', moment.map((iso) => iso.slice(11, 19))],
    wall: ['WALL', moment, wallClock('wall')],
    moment: [
      'MOMENT',
      moment,
      wallClock(per('moment', "moment at time zone 'UTC'", "convert_tz(moment, @@time_zone, '+00:00')")),
    ],
    doc: ['json', text.map((each) => JSON.stringify([each]))],
    bytes: [
      'BYTES',
      fc.stringMatching(/^[a-z]{1,4}$/),
      per(asText('bytes'), "convert_from(bytes, 'UTF8')", asText('bytes')),
    ],
  };
  const own = per(
    {},
    {
      token: ['uuid', fc.uuid()],
      list: ['integer[]', fc.array(fc.integer()).map((items) => `{${items}}`)],
      span: ['interval', fc.integer({ min: 2, max: 99 }).map((days) => `${days} days`)],
      tree: ['jsonb', fc.nat().map((n) => `{"n": ${n}}`)],
    },
    {
      size: ["enum('s', 'm')", fc.constantFrom('s', 'm')],
      since: ['year', fc.integer({ min: 1950, max: 2100 }).map(String)],
    },
  );
  return Object.entries({ ...common, ...own }).map(([name, [type, values, shown = asText(name)]]) => ({
    name,
    type,
    values,
    shown,
  }));
}

/** One that the import refuses, and one that only the database does. */
const FAULTS = [{ day: '03/04/2031' }, { qty: '-1' }];

/** What taking the rows one at a time does to a map of the stored ones. */
function apply(stored, rows, existing, blank) {
  const counts = { created: 0, updated: 0, skipped: 0, failed: 0 };
  for (const row of rows) {
    const old = stored.get(row.code);
    if (row.day === FAULTS[0].day) counts.failed++;
    else if (old && existing === 'skip') counts.skipped++;
    else if (row.qty === FAULTS[1].qty) counts.failed++;
    else {
      counts[old ? 'updated' : 'created']++;
      stored.set(row.code, { ...(old && existing === 'update' ? old : blank), ...row });
    }
  }
  return counts;
}

export function modelSuite({ db, kind, run, create }) {
  const columns = columnsOf(kind);
  const blank = { qty: '7', ...Object.fromEntries(columns.map(({ name }) => [name, null])) };
  const shown = [
    `cast(code as ${kind === 'mariadb' ? 'char' : 'text'}) as code`,
    `cast(qty as ${kind === 'mariadb' ? 'char' : 'text'}) as qty`,
    ...columns.map((each) => `${each.shown} as ${each.name}`),
  ];
  const cells = {
    qty: fc.nat(9).map(String),
    ...Object.fromEntries(columns.map(({ name, values }) => [name, values])),
  };
  const rowsOf = (areWhole) =>
    fc
      .array(
        fc.tuple(
          fc.nat(areWhole ? 200 : 8),
          fc.record(cells, areWhole ? {} : { requiredKeys: [] }),
          fc.nat(areWhole ? 40 : 8),
        ),
        { minLength: areWhole ? 70 : 1, maxLength: areWhole ? 90 : 20 },
      )
      .map((all) => all.map(([code, row, fault]) => ({ code: String(code), ...row, ...FAULTS[fault] })))
      // Beyond that, repeats are merged before the database sees them.
      .map((all) => all.filter(({ code }, i) => all.slice(0, i).filter((each) => each.code === code).length < 3));

  const WAYS = {
    async importCsv(rows, existing, batchSize) {
      const options = {
        table: 'items',
        identifier: 'code',
        dropCells: 'empty',
        delimiter: ',',
        header: true,
        skipLines: 0,
        onWarning() {},
      };
      const text = stringify(rows, { escapeFormulas: false });
      const { created, updated, skipped, failed } = await importCsv(db, text, { ...options, existing, batchSize });
      return [{ created, updated, skipped, failed }, (counts) => counts];
    },
    async bulkInsert(rows, _existing, batchSize) {
      const options = { onConflict: { target: 'code', update: 'all' }, onBadRow: 'skip', batchSize };
      const { inserted, failed } = await bulkInsert(db, 'items', rows, options);
      return [[inserted, failed.length], (counts) => [counts.created + counts.updated, counts.failed]];
    },
  };

  it.each(Object.keys(WAYS))('%s, run twice, stores and counts what a simple model does', async (way) => {
    await create(
      'items',
      `id ID, code integer unique, qty integer default 7 check (qty >= 0), ${columns.map(({ name, type }) => `${name} ${type}`)}`,
    );
    const existings = way === 'importCsv' ? fc.constantFrom('update', 'skip', 'replace') : fc.constant('update');
    const anyRows = fc.oneof({ arbitrary: rowsOf(false), weight: 4 }, { arbitrary: rowsOf(true), weight: 1 });
    const property = fc.asyncProperty(
      anyRows,
      existings,
      fc.constantFrom(3, 1000),
      async (rows, existing, batchSize) => {
        await run('delete from items');
        const stored = new Map();
        for (const _ of [1, 2]) {
          const [counts, view] = await WAYS[way](rows, existing, batchSize);
          expect(counts).toEqual(view(apply(stored, rows, existing, blank)));
          expect(await run(`select ${shown} from items order by items.code`)).toEqual(
            [...stored.values()].sort((a, b) => a.code - b.code),
          );
        }
      },
    );
    await fc.assert(property, { numRuns: 15, endOnFailure: true });
  });
}
