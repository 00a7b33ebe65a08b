import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { importSuite } from './suite';

const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
afterAll(() => rmSync(folder, { recursive: true }));
importSuite({ kind: 'sqlite', address: join(folder, 'imports.db'), usesLibsql: true });
