// Packs the working copy once for all files. Set TARBALL to test one that is packed already.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { run } from './run';

function packInto(folder) {
  run('.', 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

export default function pack({ provide }) {
  const base = mkdtempSync(join(tmpdir(), 'rowmill-installs-'));
  provide('tarball', process.env.TARBALL ? resolve(process.env.TARBALL) : packInto(base));
  provide('base', base);
  return () => rmSync(base, { recursive: true });
}
