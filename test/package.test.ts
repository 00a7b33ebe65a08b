// Tests the built package as an installed one: only its packed files, under node_modules.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { runInNewContext } from 'node:vm';

import { buildSync, transformSync } from 'esbuild';
import { afterAll, describe, expect, it } from 'vitest';
import { lines } from './helpers';

const project = mkdtempSync(join(tmpdir(), 'rowmill-'));
afterAll(() => rmSync(project, { recursive: true }));
for (const name of ['package.json', 'dist', 'src'])
  cpSync(name, join(project, 'node_modules/rowmill', name), { recursive: true });
for (const name of ['iconv-lite', 'chardet', 'apache-arrow', 'esbuild', 'zod', 'kysely', 'better-sqlite3', '@types'])
  symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
cpSync('fixtures', join(project, 'fixtures'), { recursive: true });
writeFileSync(join(project, 'large.csv'), `n,s\n${lines(300_000, (i) => `${i},é${i}`)}`);

function run(name, source, flags = []) {
  writeFileSync(join(project, name), source);
  return execFileSync(process.execPath, [...flags, name], { cwd: project, encoding: 'utf8' });
}

describe.each([
  ['ESM', 'main.mjs', 'await import'],
  ['CommonJS', 'main.cjs', 'require'],
])('from %s', (_name, file, load) => {
  it('reads a legacy encoding, and a file on two threads', () => {
    const source = `(async () => {
      const [{ parse }, { fromFile, readColumns }, { toArrow }] = [${load}('rowmill'), ${load}('rowmill/node'), ${load}('rowmill/arrow')];
      const columns = await readColumns(fromFile('large.csv'), { threads: 2 });
      console.log(parse(Uint8Array.of(97, 10, 0xdf), { encoding: 'cp1251' })[0].a, columns.get('s').at(-1), toArrow(columns).batches.length);
    })()`;
    expect(run(file, source)).toBe('Я é299999 2\n');
  });
});

it('lets ESM and CommonJS share errors, schemas and sources', () => {
  const source = `import { createRequire } from 'node:module';
    import { isCsvError, read } from 'rowmill';
    const require = createRequire(import.meta.url);
    const [{ col, schema }, { fromFile }] = [require('rowmill/schema'), require('rowmill/node')];
    const errorOf = (columns) => read(fromFile('fixtures/orders.csv'), { schema: schema(columns) }).toArray().catch((error) => error);
    const errors = [await errorOf({ price: col.integer() }), await errorOf({ x: col.string({ required: true }) })];
    console.log(errors.map((error) => isCsvError(error) && error.code).join());`;
  expect(run('both.mjs', source)).toBe('invalid-value,missing-column\n');
});

it('reads where WebAssembly and code generation are forbidden', () => {
  const source = `delete globalThis.WebAssembly;
    const { rows, report } = require('rowmill').parseWithReport(require('node:fs').readFileSync('large.csv'), { infer: true });
    console.log(report.engine, JSON.stringify(rows.at(-1)));`;
  expect(run('plain.cjs', source, ['--disallow-code-generation-from-strings'])).toBe('js {"n":299999,"s":"é299999"}\n');
});

it('loads neither the guesser nor a library for lite and fromFile', () => {
  const hooks = `import { writeSync } from 'node:fs';
    export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context));`;
  writeFileSync(join(project, 'hooks.mjs'), hooks);
  const source = `(await import('node:module')).register('./hooks.mjs', import.meta.url);
    const [{ read }, { fromFile }] = [await import('rowmill/lite'), await import('rowmill/node')];
    await read(fromFile('fixtures/orders.csv')).toArray();`;
  const loaded = run('light.mjs', source);
  expect(loaded).toContain('engine.js');
  expect(loaded).not.toMatch(/guesser|node:crypto|iconv|chardet/);
});

it('keeps the names of its classes', () => {
  const source = `import * as all from 'rowmill';
    console.log(Object.entries(all).filter(([name, value]) => /^[A-Z]/.test(name) && value.name !== name).length);`;
  expect(run('names.mjs', source)).toBe('0\n');
});

it('leads from a stack trace to the source', () => {
  const source = `try { require('rowmill').parse('', { nope: 1 }); } catch ({ stack }) { console.log(stack); }`;
  expect(run('trace.cjs', source, ['--enable-source-maps'])).toMatch(/src.options.option-rules\.ts:\d+/);
});

describe('a browser bundle of parse', () => {
  function bundle(external, name = 'parse', entry = 'rowmill') {
    const contents = `import { ${name} } from '${entry}'; globalThis.${name} = ${name};`;
    const options = {
      stdin: { contents, resolveDir: project },
      bundle: true,
      minify: true,
      platform: 'browser',
      write: false,
      external,
    };
    const { outputFiles, warnings } = buildSync(options);
    expect(warnings).toEqual([]);
    return outputFiles[0].text;
  }

  it('runs on nothing but web globals', () => {
    const page = { TextEncoder, TextDecoder, Blob, atob, performance, Uint8Array, console: { warn() {} } };
    runInNewContext(bundle([]), page);
    page.bytes = Buffer.from('a;b\nK\xf6ln;1,5', 'latin1');
    expect(runInNewContext('JSON.stringify(parse(bytes, { infer: true }))', page)).toBe('[{"a":"Köln","b":1.5}]');
  });

  it('holds nothing that guesses, if it is from rowmill/lite', () => {
    const [code, page] = [bundle([], 'parse', 'rowmill/lite'), { TextEncoder, TextDecoder, performance }];
    runInNewContext(code, page);
    expect(runInNewContext("JSON.stringify(parse('a\\n1', { converters: 'auto' }))", page)).toBe('[{"a":1}]');
    expect(['Shift_JIS', 'grand total', 'January'].filter((words) => code.includes(words))).toEqual([]);
  });

  it('touches no global while it loads', () => {
    const page = {};
    runInNewContext(bundle([]), page);
    runInNewContext(bundle([], 'stringify'), page);
    expect([typeof page.parse, typeof page.stringify]).toEqual(['function', 'function']);
  });

  it('holds no schema, table or writer', () => {
    const code = bundle(['chardet']);
    expect(code).toContain('too-few-cells');
    for (const words of ['must not be empty', 'There is no row', 'late-key'])
      expect(code.includes(words), words).toBe(false);
  });
});

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const EXAMPLES = PAGES.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```[jt]s\n(.*?)```/gs)].map(([, code], i) => [page, i + 1, code]),
);

it.each(EXAMPLES)('runs the example in %s, number %i', (page, _number, code) => {
  const isRecipe = page === 'docs/recipes.md';
  const flags = isRecipe ? ['--import', resolve('test/examples/recipe-surroundings.mjs')] : [];
  const running = () => run('example.mjs', transformSync(code, { loader: 'ts' }).code, flags);
  if (!isRecipe) return expect(running).not.toThrow();
  const words = (text) => text.trim().split(/\s+/);
  expect(words(running())).toEqual([...code.matchAll(/\/\/ Prints: (.*)/g)].flatMap(([, text]) => words(text)));
});

it.each(PAGES)('has no broken link in %s', (page) => {
  const anchorOf = (title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(target)) return true;
    return (
      anchor &&
      ![...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)].some(([, title]) => anchorOf(title) === anchor)
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('compiles every example in the manual under strict TypeScript', () => {
  const files = EXAMPLES.map(([page, number, code]) => {
    const name = `${basename(page, '.md')}-${number}.mts`;
    writeFileSync(join(project, name), `${code}export {};`);
    return name;
  });
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  const compiler = resolve('node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [compiler, ...flags, ...files], {
    cwd: project,
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});
