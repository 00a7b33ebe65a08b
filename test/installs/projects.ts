import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { inject, onTestFinished } from 'vitest';
import { ENV, run } from './run';

export const tool = (name) => resolve('test/installs/node_modules/.bin', name);
export const newFolder = () => mkdtempSync(join(inject('base'), 'folder-'));

export function projectWith(...packages) {
  const folder = newFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}

/** A project that has the tarball installed, and the programs of apps/. */
export function appProject() {
  const folder = projectWith('--prefer-offline', inject('tarball'));
  cpSync('test/installs/apps', folder, { recursive: true });
  return folder;
}

/** Moves a build's output away. The project goes, since bundlers write its paths into what they build. */
export function deploy(project, output) {
  const folder = join(newFolder(), 'deployed');
  renameSync(join(project, output), folder);
  rmSync(project, { recursive: true });
  for (let above = folder; above !== dirname(above); above = dirname(above)) {
    const modules = join(dirname(above), 'node_modules');
    if (existsSync(modules)) throw new Error(`${modules} would hide what a bundle lacks. Set TMPDIR to another place.`);
  }
  return folder;
}

/** Starts a server for the length of a test. Resolves to the match of the first line that says it is ready. */
export async function serve(cwd, [program, ...args], ready, env = {}) {
  const server = spawn(program, args, { cwd, env: { ...ENV, ...env }, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(server, 'close');
  onTestFinished(async () => {
    server.kill('SIGKILL');
    await closed;
  });
  for await (const line of createInterface(server.stdout)) {
    const match = ready.exec(line);
    if (match) return match;
  }
  throw new Error(`${program} stopped before it was ready.`);
}
