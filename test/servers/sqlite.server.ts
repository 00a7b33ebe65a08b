// What `npm test` runs on libsql, here on the real better-sqlite3.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, describe } from 'vitest';
import { databaseExamplesSuite } from '../examples/databases.suite';
import { importSuite } from '../import/suite';
import { examplesWith } from './examples';

const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
afterAll(() => rmSync(folder, { recursive: true }));
importSuite({ kind: 'sqlite', address: join(folder, 'imports.db') });

describe('an example', () => databaseExamplesSuite(examplesWith('better-sqlite3'), Sqlite));
