import { sql } from 'kysely';
import { inject } from 'vitest';
import { connect } from '../import/databases.mjs';
import { importSuite } from '../import/suite';

const server = { kind: 'postgres', address: inject('postgres') };
const admin = connect(server);
await sql`create database other_driver`.execute(admin);
await admin.destroy();

importSuite({ ...server, driver: 'postgres.js', database: 'other_driver' });
