import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { read } from '../../src';
import { toArrow } from '../../src/arrow';
import { fromFile, readColumns, splitFile } from '../../src/node';
import { col, schema } from '../../src/schema';
import { lines, outcomeOf, scratchFolder } from '../helpers';

function fileWith(contents, folder = scratchFolder()) {
  const path = join(folder, 'rows.csv');
  writeFileSync(path, contents);
  return path;
}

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

describe('threads', () => {
  const body = (from, count) =>
    lines(count, (i) => `${from + i},"é, ""${i}""\nmore",${i % 7 ? `${i % 100}.50` : ''},${i % 2 === 0}`);
  const withMiddle = (middle) => `Stock list\n\nid,note,price,even\n${body(0, 80_000)}${middle}${body(80_000, 20_000)}`;

  async function outcome(path, options) {
    const [seen, warnings] = [[], []];
    const onBadRow = options.onBadRow === 'function' ? (badRow) => seen.push(badRow) : options.onBadRow;
    try {
      const columns = await readColumns(fromFile(path), {
        ...options,
        onBadRow,
        onWarning: (warning) => warnings.push(warning),
      });
      const { durationMs, ...report } = columns.report;
      const digest = JSON.stringify([...columns].map(([key, column]) => [key, column.type, column.toArray()]));
      return { digest, report, seen, warnings };
    } catch (error) {
      return { error: { ...error, message: error.message } };
    }
  }

  /** Checks that three threads give what one gives, and returns that with whether the workers' results were used. */
  async function expectSame(contents, options = {}) {
    const path = fileWith(contents);
    const { digest, ...expected } = await outcome(path, options);
    const terminate = vi.spyOn(Worker.prototype, 'terminate');
    onTestFinished(() => terminate.mockRestore());
    let progressCalls = 0;
    const { digest: threaded, ...actual } = await outcome(path, {
      ...options,
      threads: 3,
      onProgress: () => progressCalls++,
    });
    expect(actual).toEqual(expected);
    expect(threaded === digest).toBe(true);
    return { ...actual, usedWorkers: terminate.mock.calls.length === 2 && progressCalls <= 1 };
  }

  it.each([
    ['a clean file', '', { lineKey: 'line' }],
    ['a late misfit and a late column', '1,x,n/a,true,more\n', { extraCells: 'keep', lineKey: 'line' }],
    ['bad rows that are collected', '1\n"a"b\n', { onBadRow: 'collect' }],
    ['bad rows that are skipped', '1\n', { onBadRow: 'skip' }],
    ['bad rows for a function', '1\n', { onBadRow: 'function' }],
    ['too many bad rows', '1\n2\n', { onBadRow: 'skip', maxBadRows: 1 }],
    [
      'a schema',
      '1,x,n/a,true\n',
      {
        schema: schema({ price: col.number({ default: 0 }), on: col.date({ format: 'YYYYMMDD' }) }),
        onBadRow: 'collect',
      },
    ],
  ])('give the result of one for %s', async (_name, middle, options) => {
    expect((await expectSame(withMiddle(middle), options)).usedWorkers).toBe(true);
  });

  it('give the same buffers, cells and Arrow table as one', async () => {
    const source = fromFile(fileWith(withMiddle('')));
    const [one, three] = [await readColumns(source, QUIET), await readColumns(source, { threads: 3, ...QUIET })];
    const lastRow = (columns) =>
      tableFromIPC(tableToIPC(toArrow(columns)))
        .get(99_999)
        .toJSON();
    expect([toArrow(three).batches.length, three.get('id').at(70_000)]).toEqual([3, 70_000]);
    for (const [key, column] of three) {
      expect(lastRow(three)).toEqual({ id: 99_999, note: 'é, "19999"\nmore', price: null, even: false });
      for (const name of ['values', 'offsets', 'validity'])
        expect(String(column[name]) === String(one.get(key)[name])).toBe(true);
    }
  });

  it("throw a worker's error with the file's line", async () => {
    expect(await expectSame(withMiddle('1\n'))).toMatchObject({
      usedWorkers: true,
      error: { code: 'too-few-cells', line: 160_004, record: 80_001 },
    });
  });

  it.each([
    ['a cut inside a quoted table', `a,b\n1,"${lines(500_000, (i) => `${i},x`)}"\n2,y\n`],
    ['a late legacy byte', Buffer.from(`a,b\n${lines(500_000, (i) => `${i},x`)}1,K\xf6ln\n`, 'latin1')],
    ['gzip', gzipSync(withMiddle(''), { level: 0 })],
  ])('give way to one thread for %s', async (_name, contents) =>
    expect((await expectSame(contents)).error).toBeUndefined(),
  );

  it('refuse what they cannot do, and stop on abort', async () => {
    const source = fromFile(fileWith(withMiddle('')));
    await expect(readColumns('a\n1', { threads: 2 })).rejects.toThrow('fromFile');
    await expect(readColumns(source, { threads: 2, keyCase: (header) => header })).rejects.toThrow('cannot be sent');
    await expect(readColumns(source, { threads: 2, signal: AbortSignal.timeout(15), ...QUIET })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });
});
