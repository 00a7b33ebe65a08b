import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { sql } from 'kysely';
import { describe, expect, it, onTestFinished } from 'vitest';
import { importCsv } from '../../src/import';
import { lines } from '../helpers';
import { rejection } from './context';
import { connect } from './databases.mjs';

export function failuresSuite({ kind, target, run, create, count }) {
  const inProcess = (...job) =>
    once(
      spawn(process.execPath, ['test/import/import-process.mjs', JSON.stringify([target, ...job])], {
        stdio: 'inherit',
      }),
      'exit',
    );

  // PGlite lives in this process, and has no connection.
  describe.skipIf(target.driver === 'pglite')('an import that is cut short', () => {
    it.each([
      ['csv', 5, 0],
      ['plan', 15, 1000],
    ])('by a kill loses and doubles no row when run again: %s', async (job, fatalBatch, keptParents) => {
      await create('parents', 'id ID, legacy_id integer');
      await create('kids', 'id ID, legacy_id integer, parent_id integer');
      expect(await inProcess(job, fatalBatch)).toEqual([null, 'SIGKILL']);
      expect([await count('parents'), await count('kids')]).toEqual([keptParents, 0]);
      expect(await inProcess(job)).toEqual([0, null]);
      expect([await count('parents'), await count('(select distinct legacy_id from parents) as each_once')]).toEqual([
        1000, 1000,
      ]);
      const placed = await count('kids join parents on parents.id = parent_id and parents.legacy_id = kids.legacy_id');
      expect([await count('kids'), placed]).toEqual([keptParents, keptParents]);
    });

    // postgres.js never answers a query on a reserved connection that is lost, and throws outside any promise.
    it.skipIf(target.driver?.startsWith('postgres.js'))(
      'by a dropped connection rejects, closes its source and keeps nothing',
      async () => {
        await create('parents', 'id ID, legacy_id integer');
        const { db, drop } = droppable();
        // Kysely closes only a connection that it has used.
        await sql`select 1`.execute(db);
        let isClosed = false;
        function* source() {
          try {
            yield 'legacy_id\n';
            for (;;) yield lines(1000, (n) => n);
          } finally {
            isClosed = true;
          }
        }
        const afterSave = (_row, { line, db: inner }) => line === 150 && drop(inner);
        const error = await rejection(importCsv(db, source(), { table: 'parents', batchSize: 100, afterSave }));
        expect(error.message).toMatch(target.driver === 'node:sqlite' ? /not open/ : /connection|socket/i);
        expect([isClosed, await count('parents')]).toEqual([true, 0]);
      },
    );
  });

  /** A second instance, and a way to end the connection of its transaction from outside. */
  function droppable() {
    const db = connect(target);
    onTestFinished(() => db.destroy());
    async function drop(transaction) {
      if (kind === 'sqlite') return db.destroy();
      const [{ id }] = (
        await sql.raw(`select ${kind === 'postgres' ? 'pg_backend_pid' : 'connection_id'}() as id`).execute(transaction)
      ).rows;
      await run(kind === 'postgres' ? `select pg_terminate_backend(${id}, 5000)` : `kill ${id}`);
    }
    return { db, drop };
  }
}
