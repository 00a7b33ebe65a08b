// Installs the package as users do, into empty folders and without its optional peers. It needs the npm registry.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { newFolder, projectWith, tool } from './projects';
import { run } from './run';

const tarball = inject('tarball');
const EXAMPLE = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))[1];
const AS_COMMONJS = `(async () => {\n${EXAMPLE.replace(/import (\{.*\}) from (.*);/g, 'const $1 = require($2);')}})();`;

/** A repository of the working copy, with nothing that is built. */
function repository() {
  const folder = newFolder();
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !/^(?:dist|bench|\.build|\.git|\.releases)$|node_modules$|\.generated\./.test(path),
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

it('passes publint and attw', () => {
  expect(run('.', tool('publint'), 'run', tarball, '--strict')).toContain('All good');
  expect(run('.', tool('attw'), tarball)).toContain('No problems found');
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', repository],
])('from %s', (_name, source) => {
  let folder;
  beforeAll(() => {
    folder = projectWith(source(), '@types/node@20');
  });

  it("runs the README's first example as ESM and as CommonJS, and the command", () => {
    expect(['kysely', 'apache-arrow'].filter((peer) => existsSync(join(folder, 'node_modules', peer)))).toEqual([]);
    for (const [file, code] of Object.entries({ 'first.mjs': EXAMPLE, 'first.cjs': AS_COMMONJS })) {
      writeFileSync(join(folder, file), code);
      expect(run(folder, process.execPath, file)).toContain("zip: '04100'");
    }
    expect(run(folder, 'node_modules/.bin/rowmill', 'check', 'stock.csv')).toBe('2 good rows, 0 bad rows\n');
  });

  it('has types for both', () => {
    const code = `import { parse } from 'rowmill';
      import * as lite from 'rowmill/lite';
      import { fromFile } from 'rowmill/node';
      import { col, schema } from 'rowmill/schema';
      const [row] = parse('n', { schema: schema({ n: col.integer({ required: true }) }) });
      export const n: number = row.n;
      // @ts-expect-error
      lite.parse('n', { infer: true });
      // @ts-expect-error
      fromFile(row.n);`;
    for (const file of ['typed.mts', 'typed.cts']) writeFileSync(join(folder, file), code);
    expect(
      run(
        folder,
        resolve('node_modules/.bin/tsc'),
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
  const folder = projectWith(tarball, runtime);
  cpSync('test/installs/smoke.mjs', join(folder, 'smoke.mjs'));
  const start = (...script) => run(folder, `node_modules/.bin/${program}`, ...args, ...script);
  expect(start('smoke.mjs')).toBe('ok\n');
  expect(start('node_modules/rowmill/dist/cli.js', 'convert', 'smoke.csv', '--to', 'tsv', '--limit', '1')).toBe(
    'id\tnote\n0\t"Zoë, ""0"""\n',
  );
});
