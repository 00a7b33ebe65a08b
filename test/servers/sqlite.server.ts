// What `npm test` runs on libsql, here on the real better-sqlite3.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, describe, expect, it } from 'vitest';
import { databaseExamplesSuite } from '../examples/databases.suite';
import { importSuite } from '../import/suite';
import { examplesWith } from './examples';

const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
afterAll(() => rmSync(folder, { recursive: true }));
importSuite({ kind: 'sqlite', address: join(folder, 'imports.db') });

describe('an example', () => {
  const examples = examplesWith('better-sqlite3', '@types');
  databaseExamplesSuite(examples, Sqlite);

  it('in the manual compiles under strict TypeScript, and runs', () => {
    const [, code] = /```js\n(.*?)```/s.exec(readFileSync('docs/importing.md', 'utf8'));
    for (const name of ['manual.mts', 'manual.mjs']) writeFileSync(join(examples, name), code);
    const node = (...args) => spawnSync(process.execPath, args, { cwd: examples, encoding: 'utf8' });
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
    expect(node(resolve('node_modules/typescript/bin/tsc'), ...flags, 'manual.mts')).toMatchObject({
      status: 0,
      stdout: '',
    });
    expect(node('manual.mjs')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 created, 1 updated, 1 failed'),
    });
  });
});
