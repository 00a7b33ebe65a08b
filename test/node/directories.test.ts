import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read } from '../../src';
import { fromFile, readDirectory, writeDirectory } from '../../src/node';
import { scratchFolder } from '../helpers';

function folderWith(files) {
  const root = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

function contentsOf(root) {
  const names = readdirSync(root, { recursive: true }).filter((name) => statSync(join(root, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(root, name), 'utf8')]));
}

async function all(files) {
  const found = [];
  for await (const file of files) found.push(file);
  return found;
}

describe('readDirectory', () => {
  const PATTERN = 'zones/{sector}/zone_{id}.csv';

  it('yields each match in natural order, with its related files', async () => {
    const names = [
      'n/zone_10.csv',
      'n/zone_2.csv',
      'n/zone_2.png',
      'n/zone_.csv',
      '.old/zone_1.csv',
      's/zone_a_b.csv',
      's/zone_3.csv/x',
      'zone_4.csv',
    ];
    const notes = ['2_1.txt', '2_2.txt', '20_1.txt', 'a_b_1.txt'];
    const root = folderWith(
      Object.fromEntries([
        ...names.map((name) => [`zones/${name}`, 'a\n1\n']),
        ...notes.map((name) => [`notes/${name}`, '']),
      ]),
    );
    const found = await all(
      readDirectory(root, PATTERN, {
        hasOne: { map: 'zones/{sector}/zone_{id}.png' },
        hasMany: { notes: 'notes/{id}_{n}.txt' },
      }),
    );
    expect(
      found.map(({ path, params, related }) => [
        relative(root, path),
        params,
        related.map && relative(root, related.map.path),
        related.notes.map((note) => note.params.n),
      ]),
    ).toEqual([
      ['zones/n/zone_2.csv', { sector: 'n', id: '2' }, 'zones/n/zone_2.png', ['1', '2']],
      ['zones/n/zone_10.csv', { sector: 'n', id: '10' }, undefined, []],
      ['zones/s/zone_a_b.csv', { sector: 's', id: 'a_b' }, undefined, ['1']],
    ]);
    expect(await read(found[0].source).toArray()).toEqual([{ a: '1' }]);
  });

  it('holds a repeated name to one value, and leaves foreign escapes alone', async () => {
    const root = folderWith({ 'a/a.csv': '', 'a/b.csv': '', '5%20a/5%20a.csv': '' });
    expect((await all(readDirectory(root, '{id}/{id}.csv'))).map(({ params }) => params.id)).toEqual(['5%20a', 'a']);
  });

  it('gives a related file to one owner', async () => {
    const root = folderWith({ 'a.csv': '', 'a_b.csv': '', 'a_b_1.jpg': '', 'a_c_1.jpg': '' });
    const found = await all(readDirectory(root, '{id}.csv', { hasMany: { images: '{id}_{n}.jpg' } }));
    expect(
      Object.fromEntries(
        found.map(({ params, related }) => [params.id, related.images.map((image) => image.params.n)]),
      ),
    ).toEqual({ a: ['c_1'], a_b: ['1'] });
  });

  it('rejects a missing root, a second hasOne, and a link to outside', async () => {
    const root = folderWith({ 'in/a.csv': '', 'in/a.jpg': '', 'in/a.png': '', 'secret.csv': '' });
    await expect(all(readDirectory(join(root, 'none'), '{id}.csv'))).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(all(readDirectory(root, 'in/{id}.csv', { hasOne: { image: 'in/{id}.{type}' } }))).rejects.toThrow(
      /more than one "image"/,
    );
    symlinkSync('a.csv', join(root, 'in/b.csv'));
    expect(await all(readDirectory(join(root, 'in'), '{id}.csv'))).toHaveLength(2);
    symlinkSync('../secret.csv', join(root, 'in/c.csv'));
    await expect(all(readDirectory(join(root, 'in'), '{id}.csv'))).rejects.toMatchObject({ code: 'outside-root' });
  });

  it.each(['../{id}.csv', '/{id}.csv', 'a/../../{id}', 'a\\{id}', 'C:/{id}', '{id.csv', ''])(
    'refuses the pattern %j',
    async (pattern) => {
      await expect(all(readDirectory(scratchFolder(), pattern))).rejects.toMatchObject({ code: 'invalid-option' });
    },
  );
});

describe('writeDirectory', () => {
  it('sends rows to their files, each with its own columns', async () => {
    const root = join(scratchFolder(), 'new');
    const day = new Date('2031-04-25');
    const rows = [
      { town: 'a', day, n: 1 },
      { town: 'b/c', day, n: 2 },
      { town: 'a', day, late: 3 },
    ];
    const written = await writeDirectory(root, '{town}/{day}.csv', rows, { converters: { day: () => 'x' } });
    expect(contentsOf(root)).toEqual({
      'a/2031-04-25.csv': 'town,day,n,late\na,x,1,\na,x,,3\n',
      'b%2Fc/2031-04-25.csv': 'town,day,n\nb/c,x,2\n',
    });
    expect(written[1]).toEqual({
      path: join(root, 'b%2Fc/2031-04-25.csv'),
      params: { town: 'b/c', day: '2031-04-25' },
      rows: 1,
      bytes: 19,
    });
    await writeDirectory(root, '{town}/{day}.csv', [{ n: 4, day: '2031-04-25', town: 'b/c' }], { append: true });
    expect(contentsOf(root)['b%2Fc/2031-04-25.csv']).toBe('town,day,n\nb/c,x,2\nb/c,2031-04-25,4\n');
  });

  it('writes attached files', async () => {
    const [from, root] = [folderWith({ a: 'copied' }), scratchFolder()];
    const items = [
      { id: 1, file: 'text' },
      { id: 2, file: Uint8Array.of(65) },
      { id: 3, file: fromFile(join(from, 'a')) },
      { id: 4 },
    ];
    await writeDirectory(root, 'files/{id}.bin', items, { content: 'file' });
    await writeDirectory(root, '{id}.txt', [{ id: 5 }], { content: async ({ id }) => new Blob([`blob ${id}`]) });
    expect(contentsOf(root)).toEqual({
      'files/1.bin': 'text',
      'files/2.bin': 'A',
      'files/3.bin': 'copied',
      '5.txt': 'blob 5',
    });
    await expect(writeDirectory(root, '{id}', [items[0], items[0]], { content: 'file' })).rejects.toMatchObject({
      record: 2,
    });
  });

  it('refuses different values that spell one name, and a content key that no item has', async () => {
    const root = scratchFolder();
    await expect(
      writeDirectory(root, '{a}_{b}.csv', [
        { a: 'x_y', b: 'z' },
        { a: 'x', b: 'y_z' },
      ]),
    ).rejects.toMatchObject({ record: 2 });
    await expect(writeDirectory(root, '{a}', [{ a: 1, file: '' }], { content: 'flie' })).rejects.toMatchObject({
      code: 'invalid-option',
    });
  });

  it('keeps any value inside the root, and reads it back', async () => {
    const value = fc.oneof(
      fc.constantFrom('..', '.', 'nul', '%2E', '/etc'),
      fc.string({ unit: fc.constantFrom(...'./\\%2EF5 \0\né:'), minLength: 1 }),
    );
    await fc.assert(
      fc.asyncProperty(value, value, async (a, b) => {
        const outer = scratchFolder();
        await writeDirectory(join(outer, 'root'), '{a}/{b}', [{ a, b }], { escapeFormulas: false });
        const found = await all(readDirectory(join(outer, 'root'), '{a}/{b}'));
        expect([readdirSync(outer), found.map(({ params }) => params)]).toEqual([['root'], [{ a, b }]]);
      }),
      { numRuns: 100 },
    );
  });

  it('follows no link out of the root, nor two to the same file', async () => {
    const outer = folderWith({ 'root/a/x': '', 'outside/kept.csv': 'kept' });
    const root = join(outer, 'root');
    for (const [target, name] of [
      ['../outside', 'out'],
      ['../../outside/kept.csv', 'a/kept.csv'],
      ['../../outside/new.csv', 'a/new.csv'],
      ['a', 'same'],
    ])
      symlinkSync(target, join(root, name));
    for (const [pattern, folder, name] of [
      ['{folder}/deep/{name}.csv', 'out', 'x'],
      ['{folder}/{name}.csv', 'a', 'kept'],
      ['{folder}/{name}.csv', 'a', 'new'],
    ])
      await expect(writeDirectory(root, pattern, [{ folder, name }])).rejects.toMatchObject({ code: 'outside-root' });
    expect([readdirSync(join(outer, 'outside')), contentsOf(join(outer, 'outside'))]).toEqual([
      ['kept.csv'],
      { 'kept.csv': 'kept' },
    ]);
    await expect(writeDirectory(root, '{folder}/y.csv', [{ folder: 'a' }, { folder: 'same' }])).rejects.toThrow(
      /the same file/,
    );
  });

  it.each([
    [{ id: null }, /^Row 4, column "id": null cannot stand in a path/],
    [{ id: 'b', big: new Map() }, /^Row 4, column "big"/],
  ])('leaves everything as it was after the row %j', async (bad, message) => {
    const root = folderWith({ 'a/rows.csv': 'old' });
    const big = 'x'.repeat(5e6);
    await expect(
      writeDirectory(root, '{id}/rows.csv', [{ id: 'a', big }, { id: 'b', big }, { id: 'c' }, bad]),
    ).rejects.toThrow(message);
    expect([readdirSync(root), contentsOf(root)]).toEqual([['a'], { 'a/rows.csv': 'old' }]);
  });

  it('fills far more files in turn than may be open at once', () => {
    const root = scratchFolder();
    const script = `import { writeDirectory } from 'rowmill/node';
      function* rows() { for (let n = 0; n < 20_000; n++) yield { id: n % 200, n, text: 'x'.repeat(1000) }; }
      await writeDirectory(process.argv[1], '{id}.csv', rows());`;
    execFileSync('sh', [
      '-c',
      'ulimit -n 64 && exec "$0" --input-type=module -e "$1" "$2"',
      process.execPath,
      script,
      root,
    ]);
    const files = contentsOf(root);
    expect(Object.keys(files)).toHaveLength(200);
    expect(files['7.csv']).toBe(
      `id,n,text\n${Array.from({ length: 100 }, (_, i) => `7,${7 + 200 * i},${'x'.repeat(1000)}\n`).join('')}`,
    );
  });
});
