// Files that change, paths that are not what they seem, and processes that are told to end.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { read, write } from '../../src';
import { createWriter, fromFile, splitFile, writeFile } from '../../src/node';
import { fileWith, lines, scratchFolder, settle } from '../helpers';

const textOf = (path) => fs.readFileSync(path, 'utf8');

function fifo() {
  const path = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  return path;
}

function start(args, stdio = 'pipe') {
  const child = spawn(process.execPath, args, { stdio });
  onTestFinished(() => child.kill('SIGKILL'));
  return child;
}

describe('a file that changes while it is read', () => {
  const text = `id,amount\n${lines(300_000, (i) => `${i},123456789`)}`;

  it.each([false, true])('is refused if it shrinks, and gives no half value; as a part: %s', async (asPart) => {
    const path = fileWith(text);
    const [part] = asPart ? await splitFile(path, { parts: 1 }) : [];
    const amounts = new Set();
    const reading = async () => {
      for await (const { amount } of read(fromFile(path, part))) {
        if (amounts.size === 0) fs.truncateSync(path, text.indexOf('\n', 4e6) - 5);
        amounts.add(amount);
      }
    };
    await expect(reading()).rejects.toMatchObject({ code: 'file-changed' });
    expect([...amounts]).toEqual(['123456789']);
  });

  it('is read to its new end if it grows', async () => {
    const path = fileWith(text);
    const rows = await read(fromFile(path), { onStart: () => fs.appendFileSync(path, 'last,1\n') }).toArray();
    expect(rows.at(-1).id).toBe('last');
  });
});

describe('append', () => {
  it.each([
    ['sizes,price\n"38,40",10\n', { decimal: '.' }, { sizes: 'M', price: 9.125 }, 'M,9.125\n'],
    ['sizes,price\n"38,40",10\n', {}, { sizes: 1.5, price: 9.125 }, '"1,5",9.125\n'],
    ['a;b\n1,5;2,5\n', { decimal: '.' }, { a: 1.5, b: 2 }, '1.5;2\n'],
    ['a;b;c,x\nd;e;f,y\n', { header: false, delimiter: ',' }, ['g', 'z'], 'g,z\n'],
    ["id,word\n1,'yes'\n2,'no'\n", { quote: '"' }, { id: 3, word: 'a, b' }, '3,"a, b"\n'],
    ['a,b\n1,"x\\"y"\n', { escape: 'double' }, { a: 2, b: '"' }, '2,""""\n'],
  ])('to %j with %j lets no guess overrule what is stated', async (before, options, row, added) => {
    const path = fileWith(before);
    await writeFile(path, [row], { ...options, append: true });
    expect(textOf(path)).toBe(before + added);
  });

  it('refuses a stated delimiter that the header does not have', async () => {
    const path = fileWith('a;b\n1;2\n');
    await expect(writeFile(path, [[3, 4]], { append: true, delimiter: ',' })).rejects.toThrow('Leave delimiter out');
    expect(textOf(path)).toBe('a;b\n1;2\n');
  });

  it('makes gzip that reads back', async () => {
    const path = join(scratchFolder(), 'log.csv.gz');
    for (const n of [1, 2, 3]) await writeFile(path, [{ n }], { append: true });
    expect(await read(fromFile(path), { infer: true }).toArray()).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  });

  it('syncs the file, and leaves no listener behind', async () => {
    const path = fileWith('n\n1\n');
    const handle = await open(path);
    await handle.close();
    const sync = vi.spyOn(Object.getPrototypeOf(handle), 'sync');
    onTestFinished(() => sync.mockRestore());
    const listeners = () => ['exit', 'SIGINT', 'SIGTERM'].map((name) => process.listenerCount(name));
    const before = listeners();
    await writeFile(path, [{ n: 2 }], { append: true });
    expect([sync.mock.calls.length, listeners()]).toEqual([1, before]);
  });

  it.each([
    ['a signal', "process.kill(process.pid, 'SIGTERM')", [null, 'SIGTERM']],
    ['process.exit', 'process.exit(3)', [3, null]],
  ])('is taken back if %s ends the process midway', async (_name, ending, status) => {
    const path = fileWith('text\nold\n');
    const source = `import { statSync } from 'node:fs';
      import { writeFile } from 'rowmill/node';
      const path = process.argv[1];
      const watch = () => (statSync(path).size > 9 ? ${ending} : setImmediate(watch));
      watch();
      await writeFile(path, Array(100_000).fill({ text: 'x'.repeat(200) }), { append: true });`;
    expect(await once(start(['--input-type=module', '--eval', source, path]), 'exit')).toEqual(status);
    expect(textOf(path).slice(0, 20)).toBe('text\nold\n');
  });
});

describe('a path', () => {
  it('that is a dangling link inside a linked folder leads where the system says', async () => {
    const root = scratchFolder();
    fs.mkdirSync(join(root, 'real/inner'), { recursive: true });
    fs.symlinkSync('real/inner', join(root, 'linked'));
    fs.symlinkSync('../target.csv', join(root, 'real/inner/out.csv'));
    fs.writeFileSync(join(root, 'target.csv'), 'precious');
    await writeFile(join(root, 'linked/out.csv'), [{ n: 1 }]);
    expect([textOf(join(root, 'real/target.csv')), textOf(join(root, 'target.csv'))]).toEqual(['n\n1\n', 'precious']);
  });

  it('keeps its meaning through a change of the working folder', () => {
    const [first, second] = [scratchFolder(), scratchFolder()];
    const source = `import { createWriter, writeDirectory } from 'rowmill/node';
      const [first, second] = process.argv.slice(1);
      process.chdir(first);
      const [writer, tree] = [createWriter('out.csv'), writeDirectory('tree', '{n}.csv', [{ n: 1 }])];
      process.chdir(second);
      await Promise.all([writer.write({ n: 1 }), writer.close(), tree]);`;
    execFileSync(process.execPath, ['--input-type=module', '--eval', source, first, second]);
    expect([fs.readdirSync(first), fs.readdirSync(second)]).toEqual([['out.csv', 'tree'], []]);
  });

  it.each([
    ['/dev/stdout', 'a', 'csv', 'n\n1\n'],
    ['/dev/stdout', 'w', 'ndjson', '{"n":"1"}\n'],
    ['/dev/fd/3', 'w', 'csv', 'n\n1\n'],
  ])('%s, opened with %s, is written to and not replaced', (output, flags, format, written) => {
    const log = join(scratchFolder(), 'log');
    const fd = fs.openSync(log, flags);
    fs.writeSync(fd, 'before\n');
    spawnSync(process.execPath, ['dist/cli.js', 'convert', fileWith('n\n1\n'), '--to', format, '-o', output], {
      stdio: ['ignore', fd, 'inherit', fd],
    });
    fs.writeSync(fd, 'after\n');
    fs.closeSync(fd);
    expect(textOf(log)).toBe(`before\n${written}after\n`);
  });
});

describe('a named pipe', () => {
  const MANY = Array.from({ length: 50_000 }, (_, n) => ({ n }));

  it('carries rows, whichever end is opened first', async () => {
    const path = fifo();
    const [reading, writing] = [() => read(fromFile(path), { infer: true }).toArray(), () => writeFile(path, MANY)];
    expect((await Promise.all([reading(), settle().then(writing)]))[0]).toEqual(MANY);
    expect((await Promise.all([settle().then(reading), writing()]))[0]).toEqual(MANY);
  });

  it.each([false, true])('lets a write be aborted; with a reader that takes nothing: %s', async (hasReader) => {
    const path = fifo();
    const fd = hasReader && fs.openSync(path, 'r+');
    await expect(writeFile(path, MANY, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    const writer = createWriter(path);
    const closing = writer.writeAll(MANY).then(() => writer.close());
    setTimeout(() => writer.abort(), 300);
    await expect(closing).rejects.toMatchObject({ name: 'AbortError' });
    if (fd) fs.closeSync(fd);
  });

  it('does not keep the process alive once a read of it is aborted', async () => {
    const source = `import { read } from 'rowmill';
      import { fromFile } from 'rowmill/node';
      const controller = new AbortController();
      setTimeout(() => controller.abort(), 100);
      await read(fromFile(process.argv[1]), { signal: controller.signal }).toArray().catch(() => {});`;
    expect(await once(start(['--input-type=module', '--eval', source, fifo()]), 'exit')).toEqual([0, null]);
  });

  it('that is full does not make the command outlive SIGTERM', async () => {
    const child = start(['dist/cli.js', 'convert', fileWith(`n\n${lines(500_000, String)}`), '--to', 'ndjson']);
    await once(child.stdout, 'readable');
    child.kill('SIGTERM');
    const [code, signal] = await once(child, 'exit');
    expect([130, 'SIGTERM']).toContain(code ?? signal);
  });
});

it.each(['ucs-4', 'utf-7', 'utf-16'])('writes %s as one text, with no mark in its middle', async (encoding) => {
  const rows = Array.from({ length: 60_000 }, (_, n) => ({ word: `Köln ${n}` }));
  const text = `word\n${lines(rows.length, (n) => `Köln ${n}`)}`;
  const path = join(scratchFolder(), 'out.csv');
  await writeFile(path, rows, { encoding });
  const streamed = Buffer.from(await new Response(write(rows, { encoding })).arrayBuffer());
  for (const bytes of [fs.readFileSync(path), streamed]) expect(iconv.decode(bytes, encoding) === text).toBe(true);
});
