// Installs the package as users do, into empty folders and without its optional peers. It needs the npm registry.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const base = mkdtempSync(join(tmpdir(), 'rowmill-installs-'));
afterAll(() => rmSync(base, { recursive: true }));

const EXAMPLE = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))[1];
const AS_COMMONJS = `(async () => {\n${EXAMPLE.replace(/import (\{.*\}) from (.*);/g, 'const $1 = require($2);')}})();`;
const tool = (name) => resolve('node_modules/.bin', name);

function run(cwd, program, ...args) {
  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  expect(status, `${program} ${args.join(' ')}\n${error ?? stdout + stderr}`).toBe(0);
  return stdout;
}

function projectWith(name, ...packages) {
  const folder = join(base, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}

/** A repository of the working copy, with nothing that is built. */
function repository() {
  const folder = join(base, 'repository');
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !/^(?:node_modules|dist|bench|\.git)$|\.generated\./.test(path),
  });
  run(folder, 'git', 'init', '--quiet');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.test',
    'commit',
    '--quiet',
    '--message',
    'Test',
  );
  return `git+file://${folder}`;
}

let tarball;
beforeAll(() => {
  run('.', 'npm', 'pack', '--pack-destination', base);
  tarball = join(base, readdirSync(base)[0]);
});

it('passes publint and attw', () => {
  expect(run('.', tool('publint'), 'run', tarball, '--strict')).toContain('All good');
  expect(run('.', tool('attw'), tarball)).toContain('No problems found');
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', repository],
])('from %s', (name, source) => {
  let folder;
  beforeAll(() => {
    folder = projectWith(name.replaceAll(' ', '-'), source(), '@types/node@20');
  });

  it("runs the README's first example as ESM and as CommonJS, and the command", () => {
    expect(['kysely', 'apache-arrow'].filter((peer) => existsSync(join(folder, 'node_modules', peer)))).toEqual([]);
    for (const [file, code] of Object.entries({ 'first.mjs': EXAMPLE, 'first.cjs': AS_COMMONJS })) {
      writeFileSync(join(folder, file), code);
      expect(run(folder, process.execPath, file)).toContain("zip: '04100'");
    }
    expect(run(folder, 'node_modules/.bin/rowmill', 'check', 'stock.csv')).toBe('1 good row, 0 bad rows\n');
  });

  it('has types for both', () => {
    const code = `import { parse } from 'rowmill';
      import { fromFile } from 'rowmill/node';
      import { col, schema } from 'rowmill/schema';
      const [row] = parse('n', { schema: schema({ n: col.integer({ required: true }) }) });
      export const n: number = row.n;
      // @ts-expect-error
      fromFile(row.n);`;
    for (const file of ['typed.mts', 'typed.cts']) writeFileSync(join(folder, file), code);
    expect(
      run(
        folder,
        tool('tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'nodenext',
        '--lib',
        'es2022',
        '--types',
        'node',
        'typed.mts',
        'typed.cts',
      ),
    ).toBe('');
  });
});

it.each([
  ['node@20', 'node'],
  ['node@22', 'node'],
  ['node@24', 'node'],
  ['bun', 'bun'],
  ['deno', 'deno', 'run', '--allow-all'],
])('passes the smoke test, and runs the command, on %s', (runtime, program, ...args) => {
  const folder = projectWith(runtime.replace('@', '-'), tarball, runtime);
  cpSync('test/installs/smoke.mjs', join(folder, 'smoke.mjs'));
  const start = (...script) => run(folder, `node_modules/.bin/${program}`, ...args, ...script);
  expect(start('smoke.mjs')).toBe('ok\n');
  expect(start('node_modules/rowmill/dist/cli.js', 'convert', 'smoke.csv', '--to', 'tsv', '--limit', '1')).toBe(
    'id\tnote\n0\t"Zoë, ""0"""\n',
  );
});
