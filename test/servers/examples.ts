import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

/** A copy of examples/ that finds these of this package's clients, which the root does not have. */
export function examplesWith(...clients) {
  const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  cpSync('examples', folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  const link = (name, target) => symlinkSync(resolve(target), join(folder, 'node_modules', name));
  link('rowmill', '.');
  link('kysely', 'node_modules/kysely');
  for (const name of clients) link(name, `test/servers/node_modules/${name}`);
  return folder;
}
