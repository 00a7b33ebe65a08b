import { sql } from 'kysely';
import { inject } from 'vitest';
import { connect } from '../import/databases.mjs';

/** Test files run side by side, so each that shares a server makes a database of its own. */
export async function ownDatabase(kind, database, driver) {
  const server = { kind, address: inject(kind) };
  const admin = connect(server);
  await sql.raw(`create database ${database} ${kind === 'mariadb' ? 'character set utf8mb4' : ''}`).execute(admin);
  await admin.destroy();
  return { ...server, database, driver };
}
