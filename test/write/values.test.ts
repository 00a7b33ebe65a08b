import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse, presets, stringify } from '../../src';
import { writeFile } from '../../src/node';
import { readEveryWay, scratchFolder, thrownBy } from '../helpers';

const awkward = fc.string({ unit: fc.constantFrom(...'aN0 \t\n\r\\"\',;=+-@&＝.\0\u001aé\ufeff'), maxLength: 8 });

describe('writing options', () => {
  const at = new Date('2031-04-24T22:00Z');

  it.each([
    [[{ at }], { timeZone: 'Europe/Berlin' }, 'at\n2031-04-25T00:00:00.000+02:00\n'],
    [[{ at, n: 1.5 }], { locale: 'de', dateFormat: 'D. MMMM YYYY', delimiter: ';' }, 'at;n\n24. April 2031;1,5\n'],
    [[{ a: 7, b: null, c: '' }], { excelText: ['a', 'b', 'c'] }, 'a,b,c\n"=""7""",,\n'],
    [[{ a: 7, b: '=1' }], { quoting: ['a', 'b'], escapeFormulas: true }, 'a,b\n"7","\'=1"\n'],
    [[{ a: ' "x" ', b: '' }], { quote: null, delimiter: '\t' }, 'a\tb\n "x" \t\n'],
    [[{ a: 1, b: 2 }], { sepLine: true, bom: true, delimiter: ';', finalNewline: false }, '\ufeffsep=;\na;b\n1;2'],
    [[{ a: '－', b: '－５', c: '＠x' }], { escapeFormulas: true }, "a,b,c\n－,－５,'＠x\n"],
    [[['a\tb\n', null, '\\N', '=1', '']], presets.postgresText, 'a\\tb\\n\t\\N\t\\\\N\t=1\t\n'],
    [
      [
        { a: null, t: [] },
        { a: { b: 1 }, t: [{ c: 2 }] },
      ],
      { nested: true },
      'a.b,t[0].c\n"",\n1,2\n',
    ],
    [[{ a: { b: [1] } }], { nested: true, columns: ['a.b', 'a.b[0]'], onWarning() {} }, 'a.b,a.b[0]\n[1],\n'],
    [[{ t: ['a', 'b'] }], { nested: true, converters: { t: (t) => t.join('/') } }, 't\na/b\n'],
  ])('writes %j with %j', (rows, options, text) => expect(stringify(rows, options)).toBe(text));

  it.each([
    [[{ a: 'x,y', b: 1 }], { quote: null }],
    [[{ a: 'NULL', b: 1 }], { quote: null, nullValue: 'NULL' }],
    [[{ a: new Date('1950-01-01') }], { dateFormat: 'DD.MM.YY' }],
    [[{ a: 1 }, { a: { b: 1 } }], { nested: true }],
    [[{ a: { 'b.c': 1 } }], { nested: true }],
  ])('refuses %j with %j', (rows, options) => {
    expect(thrownBy(() => stringify(rows, options))).toMatchObject({
      code: 'invalid-value',
      key: 'a',
      record: rows.length,
    });
  });

  it('refuses twelve hours without AM or PM', () => {
    expect(thrownBy(() => stringify([], { dateFormat: 'YYYY-MM-DD hh:mm' })).code).toBe('invalid-option');
  });

  it('warns of a named key that no row has', () => {
    const keys = [];
    const options = {
      columns: ['a', 'b', 'c', 'd'],
      converters: { d: () => 1 },
      excelText: ['e'],
      onWarning: ({ key }) => keys.push(key),
    };
    stringify([{ a: 1 }, { b: undefined }], options);
    expect(keys).toEqual(['c', 'e']);
  });

  it('keeps the first and the last line of a file right after a late key', async () => {
    const path = join(scratchFolder(), 'late.csv');
    const options = { nested: true, sepLine: true, finalNewline: false, sampleRows: 1 };
    await writeFile(
      path,
      [
        { id: 1, a: null },
        { id: 2, a: { b: 3 } },
      ],
      options,
    );
    expect(readFileSync(path, 'utf8')).toBe('sep=,\nid,a.b\n1,\n2,3');
    await writeFile(path, [{ id: 4, a: { b: 5 } }], { ...options, append: true });
    expect(readFileSync(path, 'utf8')).toBe('sep=,\nid,a.b\n1,\n2,3\n4,5');
  });
});

describe('what is written reads back', () => {
  it('as nested rows', () => {
    const leaf = fc.constantFrom(fc.integer(), fc.boolean(), fc.constantFrom('x', 'a, b', 'é'));
    const name = fc.constantFrom('a', 'b c', '__proto__', 'constructor', 'length');
    // Each shape is a generator of values, so that all rows have the same keys.
    const { record } = fc.letrec((tie) => ({
      shape: fc.oneof(
        { maxDepth: 3 },
        leaf,
        tie('record'),
        fc
          .oneof(
            { maxDepth: 2 },
            leaf,
            leaf.map((each) => fc.record({ id: each })),
          )
          .map((item) => fc.array(item, { maxLength: 3 })),
      ),
      record: fc
        .uniqueArray(fc.tuple(name, tie('shape')), { selector: ([key]) => key, minLength: 1, maxLength: 3 })
        .map((entries) =>
          fc
            .tuple(...entries.map(([, each]) => each))
            .map((values) => Object.fromEntries(entries.map(([key], i) => [key, values[i]]))),
        ),
    }));
    fc.assert(
      fc.property(
        record.chain((row) => fc.array(row, { minLength: 1, maxLength: 4 })),
        (rows) => {
          const text = stringify(rows, { nested: true });
          const read = parse(text, {
            ...presets.strict,
            nested: true,
            infer: true,
            converters: {},
            nullValues: [''],
            onWarning() {},
          });
          expect(JSON.parse(JSON.stringify(read))).toEqual(JSON.parse(JSON.stringify(rows)));
        },
      ),
    );
  });

  it('as nested rows, but for what has no cell to tell it', () => {
    const item = fc.option(fc.integer());
    const row = fc.record({
      id: fc.nat(),
      list: fc.array(item, { maxLength: 3 }),
      place: fc.option(fc.record({ x: item })),
    });
    fc.assert(
      fc.property(fc.array(row, { minLength: 1, maxLength: 60, size: 'max' }), (rows) => {
        const hasPlaces = rows.some(({ place }) => place);
        const expected = rows.map(({ id, list, place }) => ({
          id,
          list: list.slice(0, list.findLastIndex((each) => each !== null) + 1),
          place: hasPlaces ? { x: place?.x ?? null } : null,
        }));
        expect(parse(stringify(rows, { nested: true }), { nested: true, infer: true, onWarning() {} })).toEqual(
          expected,
        );
      }),
    );
  });

  it.each(['UTC', 'Pacific/Chatham'])(
    'as the same moment in any zone, but for a repeated hour, where the process is in %s',
    (own) => {
      const before = process.env.TZ;
      process.env.TZ = own;
      onTestFinished(() => {
        if (before === undefined) delete process.env.TZ;
        else process.env.TZ = before;
      });
      const zone = fc.constantFrom(...Intl.supportedValuesOf('timeZone'), '+05:45');
      const anyMoment = fc.date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
      const nearChange = fc
        .integer({ min: -200, max: 200 })
        .chain((minutes) =>
          fc
            .constantFrom('2031-03-30T01:00Z', '2031-10-26T01:00Z')
            .map((change) => new Date(Date.parse(change) + minutes * 60_000)),
        );
      const moments = fc.oneof(fc.tuple(zone, anyMoment), fc.tuple(fc.constant('Europe/Berlin'), nearChange));
      fc.assert(
        fc.property(
          moments,
          fc.constantFrom(undefined, 'DD.MM.YYYY HH:mm:ss.SSS', 'D MMM YYYY h:mm:ss.SSS A Z'),
          ([timeZone, at], dateFormat) => {
            const options = { timeZone, dateFormat, delimiter: ';' };
            const text = stringify([{ id: 'x', at }], options);
            const [read] = parse(text, { ...options, converters: { at: 'date' } });
            if (read.at.getTime() === at.getTime()) return;
            // The earlier of two moments that the clocks show alike.
            const shown = (date) => date.toLocaleString('en', { timeZone });
            expect([dateFormat?.endsWith('SSS'), read.at < at, shown(read.at)]).toEqual([true, true, shown(at)]);
          },
        ),
      );
    },
  );

  it('as text under excelText, in a formula of nothing but strings', () => {
    fc.assert(
      fc.property(
        fc.oneof(
          awkward,
          awkward.map((text) => text.repeat(90)),
        ),
        (text) => {
          const written = stringify([{ id: 'x', text }], { excelText: ['text'], escapeFormulas: true });
          const [{ text: cell }] = parse(written, presets.strict);
          if (/^[=+\-@＝]./s.test(cell) && !/^[+-][\d.,]+$/.test(cell))
            expect(cell).toMatch(/^="(?:[^"]|""){1,255}"(?:&"(?:[^"]|""){1,255}")*$/);
          expect(parse(written, { ...presets.strict, unescapeFormulas: true })).toEqual([{ id: 'x', text }]);
        },
      ),
    );
  });

  it.each([
    presets.postgresText,
    presets.mysqlText,
    { ...presets.postgresText, delimiter: ',', quote: '"', nullValue: '\\N' },
  ])('as the same cells under %j', (preset) => {
    const rows = fc
      .integer({ min: 1, max: 3 })
      .chain((width) =>
        fc.array(fc.array(fc.option(awkward), { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 }),
      );
    return fc.assert(
      fc.asyncProperty(rows, async (cells) => {
        expect((await readEveryWay(stringify(cells, preset), { ...preset, encoding: 'utf-8' }, [1])).rows).toEqual(
          cells,
        );
      }),
      { numRuns: 60 },
    );
  });
});
