import { describe, expect, it } from 'vitest';
import { read } from '../../src';
import { bulkInsert, importPlan } from '../../src/import';
import { range, rejection } from './context';

const TEAMS = [
  { id: 70, name: 'red' },
  { id: 80, name: 'blue' },
];
const STAFF = 'id,name,team_id,boss_id\n1,Ila,70,3\n2,Oru,80,1\n3,Sef,80,\n';

export function importPlanSuite({ db, kind, log, create, select, count }) {
  const createAll = async () => {
    await create('teams', "id ID, legacy_id integer unique, name varchar(9) unique, motto varchar(9) default 'none'");
    await create(
      'staff',
      "id ID, old varchar(9) unique, name varchar(9) check (name <> 'bad'), team_id integer references teams (id), boss_id integer references staff (id)",
    );
  };
  const teams = (more) => ({ table: 'teams', rows: TEAMS, legacyKey: 'id', ...more });
  const staff = (more) => ({
    table: 'staff',
    rows: () => read(STAFF),
    legacyKey: 'id',
    legacyColumn: 'old',
    references: { team_id: 'teams', boss_id: 'staff' },
    ...more,
  });
  const chart = () =>
    select(
      's.name as a, t.name as b, boss.name as c from staff s left join teams t on t.id = s.team_id left join staff boss on boss.id = s.boss_id order by s.name',
    );
  const CHART = [
    ['Ila', 'red', 'Sef'],
    ['Oru', 'blue', 'Ila'],
    ['Sef', 'blue', null],
  ];
  const report = (table, counts) => ({ table, created: 0, updated: 0, skipped: 0, failed: 0, ...counts });

  describe('importPlan', () => {
    it('takes the day of a Date by timeZone', async () => {
      await create('shifts', 'id ID, starts date');
      const rows = [{ starts: new Date('2031-04-24T22:30:00Z') }];
      await importPlan(db, [{ table: 'shifts', rows, find: 'starts' }], { timeZone: 'Europe/Berlin' });
      const [[stored]] = await select(`cast(starts as ${kind === 'mariadb' ? 'char' : 'text'}) from shifts`);
      expect(stored).toBe('2031-04-25');
    });

    it.each([1, 100])(
      'orders steps and rows by their references, in batches of %i, and adds nothing twice',
      async (batchSize) => {
        await createAll();
        expect(await importPlan(db, [staff(), teams()], { batchSize })).toEqual([
          report('teams', { created: 2 }),
          report('staff', { created: 3 }),
        ]);
        expect(await importPlan(db, [staff(), teams()], { batchSize })).toEqual([
          report('teams', { skipped: 2 }),
          report('staff', { skipped: 3 }),
        ]);
        expect([await chart(), await select('id, legacy_id from teams order by id')]).toEqual([
          CHART,
          [
            [1, 70],
            [2, 80],
          ],
        ]);
      },
    );

    it.each([
      ['skip', ['red', 'ours']],
      ['update', ['RED!', 'ours']],
      ['replace', ['RED!', 'none']],
    ])('does %s on a second run', async (existing, row) => {
      await createAll();
      await importPlan(db, [teams({ map: (team) => ({ ...team, motto: 'ours' }) }), staff()]);
      await importPlan(db, [teams({ existing, map: ({ name }) => ({ name: `${name.toUpperCase()}!` }) })]);
      expect(await select('name, motto from teams where id = 1')).toEqual([row]);
    });

    it('finds rows that exist already, and refers to them', async () => {
      await createAll();
      await bulkInsert(db, 'teams', [{ name: 'blue', motto: 'ours' }]);
      const failures = [];
      const rows = [...TEAMS, { id: 90, name: 'red' }];
      const step = teams({
        rows,
        find: 'name',
        map: ({ name }) => ({ name, motto: 'theirs' }),
        rescue: ({ message }) => failures.push(message),
      });
      expect((await importPlan(db, [step, staff()]))[0]).toEqual(
        report('teams', { created: 1, skipped: 1, failed: 1 }),
      );
      expect([await chart(), await select('legacy_id, motto from teams where id = 1')]).toEqual([
        CHART,
        [[80, 'ours']],
      ]);
      expect(failures).toEqual([expect.stringContaining('has the old id "70" already')]);
    });

    it('fills a table of pairs, which has no ids, once', async () => {
      await createAll();
      await create('visits', 'staff_id integer, team_id integer');
      const visits = {
        table: 'visits',
        rows: [{ staff_id: 2, team_id: 70 }],
        references: { staff_id: 'staff', team_id: 'teams' },
        find: ['staff_id', 'team_id'],
      };
      for (const _ of [1, 2]) await importPlan(db, [visits, teams(), staff()]);
      expect(await select('name, visits.team_id from visits join staff on id = staff_id')).toEqual([['Oru', 1]]);
    });

    it('saves rows that refer to each other, and fails those that hang on a row that fails', async () => {
      await createAll();
      const rows = [
        [1, 'Ila', 2],
        [2, 'Oru', 1],
        [3, 'Sef', 3],
        [4, 'Tam', 5],
        [5, 'Uli', 99],
        [6, 'Vin', 7],
        [7, 'bad', 6],
      ].map(([id, name, boss_id]) => ({ id, name, boss_id }));
      const failures = [];
      const [counts] = await importPlan(db, [
        staff({ rows, rescue: ({ code, row }) => failures.push(`${row.name} ${code}`) }),
      ]);
      expect(await chart()).toEqual([
        ['Ila', null, 'Oru'],
        ['Oru', null, 'Ila'],
        ['Sef', null, 'Sef'],
      ]);
      expect(failures.sort()).toEqual([
        'Tam unknown-reference',
        'Uli unknown-reference',
        'Vin unknown-reference',
        'bad refused',
      ]);
      expect(counts).toEqual(report('staff', { created: 3, failed: 4 }));
    });

    it('takes a large tree from its leaves in a few queries', async () => {
      await createAll();
      const rows = range(2000, (i) => ({
        id: 2000 - i,
        name: `n${2000 - i}`,
        boss_id: Math.floor((2000 - i) / 10) || null,
      }));
      await importPlan(db, [staff({ rows })], { batchSize: 500 });
      expect(log.length).toBeLessThan(150);
      expect(
        await count(
          'staff s join staff boss on boss.id = s.boss_id and boss.name = substr(s.name, 1, length(s.name) - 1)',
        ),
      ).toBe(1991);
    });

    it('goes on under a root that refers to itself without waiting for the end', async () => {
      await createAll();
      const progress = [];
      const map = (row) => delete row.id && row;
      await importPlan(db, [staff({ map, rows: range(6, (id) => ({ id, name: `n${id}`, boss_id: 0 })) })], {
        batchSize: 3,
        onProgress: ({ created }) => progress.push(created),
      });
      expect([progress[0], await count('staff where boss_id = 1')]).toEqual([3, 6]);
    });

    it('lets beforeAll change the schema, and reads rows from the same database', async () => {
      await createAll();
      await create('clubs', 'id ID, name varchar(9)');
      const clubs = {
        table: 'clubs',
        legacyKey: 'id',
        beforeAll: (context) => context.db.schema.alterTable('clubs').addColumn('legacy_id', 'integer').execute(),
        rows: (context) => context.db.selectFrom('teams').select(['id', 'name']).execute(),
      };
      const dry = await importPlan(db, [teams(), clubs], { dryRun: true }).then(
        ([, { created }]) => created,
        ({ code }) => code,
      );
      expect([dry, await count('teams')]).toEqual([kind === 'mariadb' ? 'not-supported' : 2, 0]);
      expect((await importPlan(db, [teams(), clubs]))[1].created).toBe(2);
    });

    it('names an unknown old id, takes back its step, and goes on from there next time', async () => {
      await createAll();
      const error = await rejection(importPlan(db, [teams({ rows: TEAMS.slice(1) }), staff()]));
      expect(error).toMatchObject({ code: 'unknown-reference', key: 'team_id', record: 1 });
      expect(error.message).toBe('Row 1 for "staff", column "team_id": no row of "teams" has the old id "70".');
      expect([await count('teams'), await count('staff')]).toEqual([1, 0]);
      await importPlan(db, [teams(), staff()]);
      expect(await chart()).toEqual(CHART);
    });

    it('names a cycle, and any other fault of the plan, before it writes', async () => {
      await createAll();
      const faultOf = async (...steps) => (await rejection(importPlan(db, steps))).message;
      expect(await faultOf(teams({ references: { name: 'staff' } }), staff())).toContain('"teams" → "staff" → "teams"');
      expect(await faultOf(teams(), staff({ legacyColumn: undefined }))).toContain('"legacy_id", which is no column');
      expect(await faultOf(teams({ legacyKey: undefined }))).toContain('needs legacyKey or find');
      expect(await count('teams')).toBe(0);
    });

    it('runs dry, with references to rows that it does not keep', async () => {
      await createAll();
      const reports = await importPlan(db, [teams({ afterSave: () => expect.unreachable() }), staff()], {
        dryRun: true,
      });
      expect([reports.map(({ created }) => created), await count('teams'), await count('staff')]).toEqual([
        [2, 3],
        0,
        0,
      ]);
    });

    it("keeps one tenant's rows and references apart from another's", async () => {
      await create('teams', 'id ID, org integer, legacy_id integer, name varchar(9), unique (org, legacy_id)');
      await create('staff', 'id ID, org integer, old varchar(9), name varchar(9), team_id integer, boss_id integer');
      const plan = (org) => [
        teams({ values: { org }, existing: 'update', find: 'name' }),
        staff({ values: { org }, existing: 'update' }),
      ];
      for (const org of [1, 2]) expect((await importPlan(db, plan(org))).map(({ created }) => created)).toEqual([2, 3]);
      expect((await importPlan(db, plan(2))).map(({ updated }) => updated)).toEqual([2, 3]);
      await importPlan(db, [...plan(3), ...plan(4)]);
      // Without a step for the teams, the values are the referring step's own.
      await importPlan(db, [staff({ values: { org: 2 }, rows: [{ id: 4, name: 'Tam', team_id: 70 }] })]);
      expect(await count('staff join teams on teams.id = team_id and teams.org = staff.org')).toBe(13);
      expect(await count('staff s join staff boss on boss.id = s.boss_id and boss.org = s.org')).toBe(8);
      expect((await rejection(importPlan(db, [staff({ values: { org: 5 } })]))).code).toBe('unknown-reference');
    });

    it('keeps the order of two rows with one old id, though the first has to wait', async () => {
      await createAll();
      const rows = [
        { id: 1, boss_id: 2, name: 'old' },
        { id: 1, boss_id: null, name: 'new' },
        { id: 2, name: 'boss' },
      ];
      await importPlan(db, [staff({ rows, existing: 'update' })]);
      expect(await select("name, boss_id from staff where old = '1'")).toEqual([['new', null]]);
    });

    it('takes old ids of several parts', async () => {
      await create('teams', 'id ID, legacy_id varchar(30) unique, name varchar(9)');
      await create('staff', 'id ID, old varchar(9), name varchar(9), team_id integer');
      const rows = [
        { site: 'a,', number: 1, name: 'red' },
        { site: 'a', number: ',1', name: 'blue' },
      ];
      const plan = [
        teams({ legacyKey: ['site', 'number'], rows }),
        staff({
          rows: () => read('id,name,site,team\n1,Ila,"a,",1\n2,Oru,a,",1"\n3,Sef,,\n'),
          map: ({ name, site, team }) => ({ name, team_id: [site, team] }),
          references: { team_id: 'teams' },
        }),
      ];
      for (const created of [5, 0])
        expect((await importPlan(db, plan)).reduce((sum, each) => sum + each.created, 0)).toBe(created);
      expect(
        await select('s.name as a, t.name as b from staff s left join teams t on t.id = team_id order by s.id'),
      ).toEqual([
        ['Ila', 'red'],
        ['Oru', 'blue'],
        ['Sef', null],
      ]);
      await create('clubs', 'id ID, legacy_id integer');
      expect((await rejection(importPlan(db, [{ table: 'clubs', legacyKey: ['a', 'b'], rows }]))).message).toContain(
        'must hold text',
      );
    });

    it('refers to the table that each row names, once all others are filled', async () => {
      await createAll();
      await create('notes', 'id ID, legacy_id integer, about_id integer');
      const failures = [];
      const notes = {
        table: 'notes',
        legacyKey: 'id',
        rows: [
          ['teams', 80],
          ['staff', 2],
          ['notes', 1],
          ['nobody', 1],
          [undefined, 1],
          [undefined, null],
        ].map(([type, about], i) => ({ id: i + 1, type, about })),
        map: ({ about }) => ({ about_id: about }),
        references: { about_id: ({ type }) => type },
        rescue: ({ record, code }) => failures.push([record, code]),
      };
      expect((await importPlan(db, [notes, staff(), teams()])).map(({ table }) => table)).toEqual([
        'teams',
        'staff',
        'notes',
      ]);
      const [[oru]] = await select("id from staff where name = 'Oru'");
      expect(await select('legacy_id, about_id from notes order by legacy_id')).toEqual([
        [1, 2],
        [2, oru],
        [3, 1],
        [6, null],
      ]);
      expect(failures).toEqual([
        [4, 'unknown-reference'],
        [5, 'unknown-reference'],
      ]);
    });

    it('calls back in order', async () => {
      await createAll();
      const calls = [];
      const step = teams({
        rows: [...TEAMS, { id: 1, name: 'skip' }, { id: 2 }, { name: 'no id' }],
        map: async ({ name }) => name.length > 0 && name !== 'skip' && { name },
        beforeAll: () => calls.push('before'),
        rescue: ({ record, code }) => calls.push(`${record} ${code}`),
        afterSave: (row, { id, action }) => calls.push(`${row.id} ${action} as ${id}`),
        afterAll: async (counts, { db: inner }) =>
          calls.push(counts, (await inner.selectFrom('teams').selectAll().execute()).length),
      });
      await importPlan(db, [step], { onProgress: ({ table, created }) => calls.push(`${table} ${created}`) });
      expect(calls).toEqual([
        'before',
        '4 invalid-value',
        '5 invalid-value',
        '70 created as 1',
        '80 created as 2',
        'teams 2',
        report('teams', { created: 2, skipped: 1, failed: 2 }),
        2,
      ]);
    });
  });
}
