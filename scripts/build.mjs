// node scripts/build.mjs [--if-changed]
// An install from git runs `prepare` twice, so that passes --if-changed.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCode, bundleTypes } from './bundle.mjs';
import { compileKernels } from './kernels.mjs';

const STAMP = '.build/stamp';
const INPUTS = ['src', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json'];
const TSC = 'node_modules/typescript/bin/tsc';

function filesIn(path) {
  if (!existsSync(path)) return [];
  return statSync(path).isFile() ? [path] : readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function digestOf(files) {
  const hash = createHash('sha1');
  for (const file of files.toSorted()) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

async function buildCode() {
  await compileKernels();
  await bundleCode();
}

/** Does not check the sources, which takes far longer. `npm run lint` does that. */
async function emitTypes() {
  const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
  const places = ['--rootDir', 'src', '--outDir', '.build/src'];
  const [status] = await once(spawn(process.execPath, [TSC, ...flags, ...places], { stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error('tsc has failed.');
}

const isGenerated = (file) => file.includes('.generated.');
const inputs = digestOf(INPUTS.flatMap(filesIn).filter((file) => !isGenerated(file)));
const stamp = () => `${inputs} ${digestOf([...filesIn('dist'), ...filesIn('src').filter(isGenerated)])}`;

if (!(process.argv.includes('--if-changed') && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp())) {
  for (const folder of ['.build', 'dist']) rmSync(folder, { recursive: true, force: true });
  await Promise.all([emitTypes(), buildCode()]);
  await bundleTypes('.build');
  chmodSync('dist/cli.js', 0o755);
  writeFileSync(STAMP, stamp());
}
