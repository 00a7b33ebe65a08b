import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toArrow } from '../../src/arrow';
import { fromFile, readColumns } from '../../src/node';
import { FileReader } from '../../src/node/files/file-reader';
import { ColumnCrew } from '../../src/node/threads/column-crew';
import { col, schema } from '../../src/schema';
import { fileWith, lines, settle } from '../helpers';

const QUIET = { onWarning() {} };

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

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
    const terminate = spyOn(Worker.prototype, 'terminate');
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

  it('take over from a calling thread that is slow, and still give the result of one', async () => {
    const post = spyOn(Worker.prototype, 'postMessage');
    const { next } = FileReader.prototype;
    // Once it is in its own stretch, the calling thread waits until the two workers have come back for three more.
    spyOn(FileReader.prototype, 'next').mockImplementation(async function () {
      while (this.rest && post.mock.calls.length < 5) await settle();
      return next.call(this);
    });
    const note = 'x'.repeat(400);
    const rows = lines(40_000, (i) => (i % 1500 === 1499 ? i : `${i},"${note}\n",${i === 13_000 ? 'n/a' : `${i}.50`}`));
    const { usedWorkers, report } = await expectSame(`id,note,price\n${rows}`, {
      onBadRow: 'collect',
      lineKey: 'line',
    });
    expect([usedWorkers, report.rows, report.badRowCount, report.types.price]).toEqual([true, 39_974, 26, 'string']);
  });

  it('warn of a second table whose blank line lies at a cut', async () => {
    const post = spyOn(Worker.prototype, 'postMessage');
    const rows = (count) => lines(count, () => '1000,2000');
    // The last worker's share is 0.8 of a third, which begins among the blank lines.
    const above = `a,b\n${rows(330_000)}${'\n'.repeat(30)}`;
    const { warnings } = await expectSame(`${above}name,town\n${rows(119_998)}`, { infer: false });
    expect(post.mock.calls[0][0].start).toBe(`${above}name,town\n`.length);
    expect(warnings).toMatchObject([{ code: 'suspect-row', line: 330_032 }]);
  });

  it('take the first line of a stretch for no line of the header or the sample', async () => {
    const post = spyOn(Worker.prototype, 'postMessage');
    const options = { infer: 'all', onBadRow: 'collect' };
    const clean = (count) => lines(count, () => `2031-01-15,${'x'.repeat(988)}`);
    // The worker's share is 0.4 of the rows, which here begins at the bad one.
    const above = `day,code\n${clean(1801)}`;
    const { report } = await expectSame(`${above}2031-01-16,x,y\nanon,x\n${clean(1198)}`, options);
    expect(post.mock.calls[0][0].start).toBe(above.length);
    expect(report.badRows).toMatchObject([{ line: 1803, reason: 'The row has 3 cells, but the header has 2.' }]);
    expect(report.warnings).toMatchObject([{ line: 1804, fixes: [{ converters: { day: 'string' } }] }]);
  });

  describe('give the result of one where a stretch bears on the next:', () => {
    const rows = (count) => lines(count, () => `2031-01-15,7,${'x'.repeat(986)}`);

    it('a note that ends a stretch', async () => {
      const post = spyOn(Worker.prototype, 'postMessage');
      const above = `day,qty,code\n${rows(1800)}\nSavings of the year ${'x'.repeat(976)},,\n`;
      const { warnings } = await expectSame(above + rows(1199));
      expect(post.mock.calls[0][0].start).toBe(above.length);
      expect(warnings).toMatchObject([{ code: 'suspect-row', line: 1803 }]);
    });

    it('a repeated header of two rows, cut in two', async () => {
      const post = spyOn(Worker.prototype, 'postMessage');
      const [names, units] = [`day,qty,${'c'.repeat(991)}\n`, ',kg,text\n'];
      const above = `${names}${units}${rows(1800)}${names}`;
      const { report } = await expectSame(above + units + rows(1198), { headerRows: 2, repeatedHeaders: 'skip' });
      expect(post.mock.calls[0][0].start).toBe(above.length);
      expect(report.rows).toBe(2998);
    });

    it('a second table, under which no note is a footer', async () => {
      const text = `day,qty,code\n${rows(1200)}\nSavings,,\nday,qty,code\n${rows(1800)}Made by till 3\n`;
      const { report } = await expectSame(text, { onBadRow: 'collect' });
      expect(report.badRows).toMatchObject([{ line: 3005, fixes: [{ table: 1 }] }]);
    });

    it('a column of text that starts late', async () => {
      const text = `day,qty,code\n${rows(1200)}2031-01-16,7,x,more\n${rows(1800)}`;
      const { digest } = await outcome(fileWith(text), { extraCells: 'keep', infer: false, threads: 3 });
      expect(JSON.parse(digest)[3][2].slice(1199)).toEqual([null, 'more', ...Array(1800).fill('')]);
    });
  });

  it('report where the totals above a second table start', async () => {
    const rows = lines(400_000, () => '1000,2000');
    const { report } = await expectSame(`a,b\n${rows}Total,7\n\nname,town\nAnn,4\n`, { infer: false });
    expect(report.starts).toEqual({ header: 1, data: 2, footer: 400_002, nextTable: 400_004 });
  });

  it('start no worker after an abort', async () => {
    const [post, terminate] = [spyOn(Worker.prototype, 'postMessage'), spyOn(Worker.prototype, 'terminate')];
    const controller = new AbortController();
    const { read } = ColumnCrew.prototype;
    spyOn(ColumnCrew.prototype, 'read').mockImplementation(function (...args) {
      queueMicrotask(() => controller.abort());
      return read.apply(this, args);
    });
    const reading = readColumns(fromFile(fileWith(withMiddle(''))), {
      threads: 2,
      signal: controller.signal,
      ...QUIET,
    });
    await expect(reading).rejects.toMatchObject({ name: 'AbortError' });
    await settle();
    expect(post.mock.calls.length).toBe(terminate.mock.calls.length);
  });

  it('report a failure of their own in a process that ignores unhandled rejections', async () => {
    const job = { path: `${fileWith('')}.gone`, stored: {}, options: {} };
    const worker = new Worker('./dist/column-worker.js', {
      workerData: { job },
      execArgv: ['--unhandled-rejections=none'],
    });
    onTestFinished(() => worker.terminate());
    worker.postMessage({ start: 0, end: 1, isLast: true });
    expect(await once(worker, 'error')).toMatchObject([{ code: 'ENOENT' }]);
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
