// node build.mjs [--if-changed]
// An install from git runs `prepare` twice, so that passes --if-changed.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { finishFiles } from './build-finish.mjs';

const STAMP = '.build/stamp';
const INPUTS = [
  'src',
  'build.mjs',
  'build-plugins.mjs',
  'build-kernels.mjs',
  'build-finish.mjs',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsup.config.ts',
  'tsup.types.config.ts',
];
const TSC = 'node_modules/typescript/bin/tsc';
const TSUP = 'node_modules/tsup/dist/cli-default.js';

function filesIn(path) {
  if (!existsSync(path)) return [];
  return statSync(path).isFile() ? [path] : readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function digestOf(files) {
  const hash = createHash('sha1');
  for (const file of files.toSorted()) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

async function node(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error(`${args.join(' ')} failed.`);
}

async function buildCode() {
  await node('build-kernels.mjs');
  await node(TSUP, '--no-dts');
  finishFiles('dist');
}

/** Three times as fast as tsup's own way, which checks the sources. `npm run lint` does that. */
function emitTypes() {
  const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
  return node(TSC, ...flags, '--rootDir', 'src', '--outDir', '.build/src');
}

const isGenerated = (file) => file.includes('.generated.');
const inputs = digestOf(INPUTS.flatMap(filesIn).filter((file) => !isGenerated(file)));
const stamp = () => `${inputs} ${digestOf([...filesIn('dist'), ...filesIn('src').filter(isGenerated)])}`;

if (!(process.argv.includes('--if-changed') && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp())) {
  rmSync('.build', { recursive: true, force: true });
  await Promise.all([buildCode(), emitTypes()]);
  await node(TSUP, '--config', 'tsup.types.config.ts');
  writeFileSync(STAMP, stamp());
}
