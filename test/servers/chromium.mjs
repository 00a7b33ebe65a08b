import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function chromiumPath() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const path = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!path) throw new Error('These tests need chromium on the PATH, or its path in CHROMIUM.');
  return path;
}
