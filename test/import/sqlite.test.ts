import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe } from 'vitest';
import { importSuite } from './suite';

const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
afterAll(() => rmSync(folder, { recursive: true }));
const drivers = process.getBuiltinModule?.('node:sqlite') ? ['libsql', 'node:sqlite'] : ['libsql'];
describe.each(drivers)('with %s', (driver) => {
  importSuite({ kind: 'sqlite', driver, address: join(folder, `${driver.replace(':', '-')}.db`) });
});
