// Builds each released commit from git history, with the tools of its own lockfile, and loads it beside the working tree.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The oldest first. */
export const RELEASED_COMMITS = ['4538957', '060150c'];

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function built(commit) {
  const folder = join(ROOT, '.releases', commit);
  const stamp = join(folder, 'built');
  if (existsSync(stamp)) return folder;
  console.log(`Building ${commit}. That needs the whole git history, and is done only once.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: folder });
  execFileSync('npm', ['run', 'build'], { cwd: folder });
  writeFileSync(stamp, '');
  return folder;
}

/** A build is all that its entry points export, with its `name`, the path of its `command`, and whether that `importsFiles`. */
async function load(name, folder) {
  const { exports, bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const fileOf = ({ node, default: other }) => join(folder, node ?? other);
  const entry = (subpath) => import(pathToFileURL(fileOf(exports[subpath].import)));
  const parts = await Promise.all(['.', './node', './schema'].map(entry));
  const importsFiles = existsSync(join(folder, 'src/cli/import'));
  return Object.assign({ name, command: join(folder, bin.rowmill), importsFiles }, ...parts);
}

export const loadWorkingTree = () => load('working tree', ROOT);
export const loadRelease = (commit) => load(commit, built(commit));
