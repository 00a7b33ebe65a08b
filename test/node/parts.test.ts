import { appendFileSync, copyFileSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { presets, read } from '../../src';
import { fromFile, readColumns, splitFile } from '../../src/node';
import { col, schema } from '../../src/schema';
import { fileWith, lines, outcomeOf, scratchFolder } from '../helpers';

const QUIET = { onWarning() {} };

/** Splits the file, checks that its parts give what it gives whole, and returns them. */
async function expectExactParts(path, split, options) {
  const parts = JSON.parse(JSON.stringify(await splitFile(path, split, { ...options, ...QUIET })));
  const whole = await outcomeOf(fromFile(path), options);
  const outcomes = await Promise.all(parts.map((part) => outcomeOf(fromFile(path, part), {})));
  expect(outcomes.map(({ error }) => error).filter(Boolean)).toEqual([]);
  expect(outcomes.flatMap(({ rows }) => rows)).toEqual(whole.rows);
  expect(outcomes.flatMap(({ report }) => report.badRows)).toEqual(whole.report.badRows);
  return parts;
}

describe('splitFile', () => {
  it('refuses a file that changes from UTF-8 to another encoding below the sample', async () => {
    const start = `a,b\n${lines(1200, (n) => `${n},x`)}`;
    const legacy = Buffer.from(
      lines(9, (n) => `${n},Köln`),
      'latin1',
    );
    const mixed = fileWith(Buffer.concat([Buffer.from(`${start}1,Köln\n`), legacy]));
    await expect(splitFile(mixed, { parts: 2 }, QUIET)).rejects.toMatchObject({ code: 'not-splittable' });
    await expectExactParts(fileWith(Buffer.concat([Buffer.from(start), legacy])), { parts: 2 });
  });

  const numbers = lines(8, (n) => `${n * 7},r${n}`);
  it.each([
    ['a rule under the header', `a,b\n---,---\n${numbers}`, { headerRows: 'auto' }],
    [
      'an oversize row in an earlier table',
      `a,b\n${numbers}9,${'x'.repeat(90)}\n${numbers}\nMore\na,b\n${numbers}`,
      { table: 2, maxRowSize: 50 },
    ],
    ['totals above a second table', `a,b\n${numbers}Total,12\n\nMore\na,b\n1,x\n`, { table: 1 }],
    ['a stated footer under a second header', `a,b\na,b\nMade by till 3\na,b\n${numbers}`, { skipFooter: 3 }],
    ['a short total under an unnamed column', `a,b,\n${lines(8, (n) => `${n},r${n},x`)}Total,12\n`, {}],
    [
      'a backslash before CRLF in a legacy encoding',
      Buffer.from(`a,b\r\n1,K\xf6ln\\\r\n${lines(8, (n) => `${n},x\r`)}9\r\n10,x\r\n`, 'latin1'),
      { escape: 'backslash-all' },
    ],
    [
      'a line of names under joined ones',
      `x;y;z\na;b;c;d\na;b;c;d\n${lines(8, (n) => `r${n};${n};true;${n}`)}`,
      presets.auto,
    ],
  ])('settles types and bad rows as a whole read does, with %s', async (_name, text, options) => {
    await expectExactParts(fileWith(text), { parts: 2 }, { ...options, infer: true, onBadRow: 'collect' });
  });

  it('leaves skipped lines out of a file that has no header, on threads too', async () => {
    const options = { header: false, skipLines: 2 };
    const path = fileWith('Title\n"open\n1,a\n2,b\n');
    const [first] = await expectExactParts(path, { parts: 1 }, options);
    expect(await read(fromFile(path, first)).toArray()).toEqual([
      ['1', 'a'],
      ['2', 'b'],
    ]);
    const columns = await readColumns(fromFile(fileWith(`7,x\n8,y\n${lines(300_000, (i) => `${i},rope`)}`)), {
      ...options,
      threads: 2,
    });
    expect([columns.length, columns.get('column_2').at(0)]).toEqual([300_000, 'rope']);
  });

  it('cuts nowhere that would give a cell that is too large another fault', async () => {
    for (let maxFieldSize = 4; maxFieldSize < 16; maxFieldSize++) {
      const path = fileWith('a,b\n1,"open\n2,x\n3,y\n4,z\n5,"x\n"y\n6,z\n');
      await expectExactParts(path, { partSize: 1 }, { maxFieldSize, onBadRow: 'collect' });
    }
  });

  it('gives parts that read exactly as the file does, wherever they are cut', () => {
    const folder = scratchFolder();
    const line = fc.constantFrom(
      '1,rope',
      '2.5,"a\n3,b\n4,c"',
      '7,5" nail',
      '8,"open',
      '9,"x"y',
      '# "note',
      '',
      '5',
      '\ufeff6,Zoë',
      'n/a,Köln',
      'PK,"""\n"""',
    );
    const scenario = fc.record({
      top: fc.constantFrom('', '\ufeff', 'Stock list\n\n', 'sep=,\n', '```csv\n'),
      body: fc.array(line, { maxLength: 30, size: 'max' }),
      newline: fc.constantFrom('\n', '\r\n', '\r'),
      encoding: fc.constantFrom('utf-8', 'utf-8', 'windows-1252'),
      partSize: fc.integer({ min: 1, max: 80 }),
      options: fc.record(
        {
          infer: fc.constant(true),
          comment: fc.constant('#'),
          quoteMode: fc.constant('lenient'),
          sampleRows: fc.constant(3),
          maxFieldSize: fc.constant(20),
        },
        { requiredKeys: [] },
      ),
    });
    return fc.assert(
      fc.asyncProperty(scenario, async ({ top, body, newline, encoding, partSize, options }) => {
        const text = `${top}qty,item\n1,a\n2,b\n${body.join('\n')}${top.includes('`') ? '\n```' : ''}`.replaceAll(
          '\n',
          newline,
        );
        await expectExactParts(
          fileWith(iconv.encode(text, encoding), folder),
          { partSize },
          { ...options, lineKey: 'line', onBadRow: 'collect' },
        );
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 2 },
    );
  });

  it('cuts a large file evenly, and carries its types and a late encoding', async () => {
    const text = `zip;sum\n${lines(200_000, (i) => (i < 5 ? `0${i};1,5` : `${i};1.234`))}Москва;2\nКазань;3\n`;
    const parts = await expectExactParts(fileWith(iconv.encode(text, 'windows-1251')), { parts: 3 }, { infer: true });
    expect(parts).toHaveLength(3);
    for (const { start, end } of parts) expect((3 * (end - start)) / text.length).toBeCloseTo(1, 2);
    expect(parts[0]).toMatchObject({
      version: 1,
      line: 2,
      encoding: 'windows-1251',
      delimiter: ';',
      keys: ['zip', 'sum'],
      types: { zip: 'string', sum: 'number' },
    });
  });

  it.each(['', 'a,b', 'a,b\n1,2'])('gives one part for %j', async (text) => {
    expect(await expectExactParts(fileWith(text), { parts: 4 }, {})).toHaveLength(1);
  });

  it('asks for the options that a part cannot hold', async () => {
    const path = fileWith('a\n1\n2\n');
    const options = { schema: schema({ a: col.integer() }) };
    const [, part] = await splitFile(path, { parts: 2 }, options);
    expect(() => read(fromFile(path, part))).toThrow('split with schema');
    expect(await read(fromFile(path, part), options).toArray()).toEqual([{ a: 2 }]);
  });

  it.each([
    ['gzip', gzipSync('a\n1\n')],
    ['utf-16', iconv.encode('a\n1\n', 'utf-16')],
  ])('refuses %s', async (name, bytes) => {
    await expect(splitFile(fileWith(bytes), { parts: 2 })).rejects.toMatchObject({
      code: 'not-splittable',
      message: expect.stringContaining(name),
    });
  });

  it('reads a copy of the file, but not one that has changed', async () => {
    const path = fileWith('a\n1\n2\n');
    const [, part] = await splitFile(path, { parts: 2 });
    copyFileSync(path, `${path}.copy`);
    expect(await read(fromFile(`${path}.copy`, part)).toArray()).toEqual([{ a: '2' }]);
    appendFileSync(`${path}.copy`, '3\n');
    for (const changed of [`${path}.copy`, fileWith('a\n1\n7\n'), fileWith('b\n1\n2\n')]) {
      await expect(read(fromFile(changed, part)).toArray()).rejects.toMatchObject({ code: 'file-changed' });
    }
    expect(() => fromFile(path, { ...part, version: 2 })).toThrow('version 2');
  });

  it('reads a stored part of version 1', async () => {
    const part = JSON.parse(readFileSync('fixtures/orders.part-v1.json', 'utf8'));
    expect(await read(fromFile('fixtures/orders.csv', part)).toArray()).toEqual([
      { order: 1003, zip: '00731', line: 4 },
    ]);
  });
});
