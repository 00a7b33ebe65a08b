import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, parseTable, presets, stringify, stringifyLine, write } from '../../src';
import { thrownBy } from '../helpers';

const bytesWritten = async (rows, options) => new Uint8Array(await new Response(write(rows, options)).arrayBuffer());

describe('cells', () => {
  it.each([
    [['a', 1.5, true, null, undefined, '', 10n ** 20n, -0, NaN], {}, 'a,1.5,true,,,,100000000000000000000,0,NaN'],
    [
      [new Date(0), { a: [1] }, new URL('https://a.test/')],
      {},
      '1970-01-01T00:00:00.000Z,"{""a"":[1]}",https://a.test/',
    ],
    [
      ['a,b', 'a"b', 'a\rb', 'a\nb', ' a', 'a\t', '\ufeffa', 'a b'],
      {},
      '"a,b","a""b","a\rb","a\nb"," a","a\t","\ufeffa",a b',
    ],
    [[''], {}, '""'],
    [[null, ''], {}, '"",'],
    [['a;b'], {}, '"a;b"'],
    [[1.5], { decimal: ',', delimiter: ';' }, '"1,5"'],
    [[], {}, ''],
    [['a:', ':b', 'c::d'], { delimiter: '::' }, '"a:":::b::"c::d"'],
    [['a"\\', 'b\\'], { escape: 'backslash' }, '"a\\"\\\\",b\\'],
    [["it's", '"'], { quote: "'" }, `'it''s',"`],
    [['a', 1, null, true], { quoting: 'all' }, '"a","1","","true"'],
    [['a', '', 1, null, true], { quoting: 'strings' }, '"a","",1,,true'],
    [['', null], { quoting: 'all', quoteEmpty: true }, '"",'],
    [['', null], { nullValue: 'a,b', emptyValue: '-' }, '-,"a,b"'],
    [[1.5, 1e-7, '1.5'], { decimal: ',' }, '"1,5",1e-7,1.5'],
    [[1.5, 2], { delimiter: '.' }, '"1.5".2'],
    [['a;b'], { quoting: 'never' }, 'a;b'],
  ])('%o under %j', (cells, options, line) => expect(stringifyLine(cells, options)).toBe(`${line}\n`));

  it('prints any double as String does', () => {
    const short = fc
      .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(12))
      .map(([n, cut, scale]) => Math.trunc(n / 10 ** cut) / 10 ** scale);
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.double(), short, fc.integer()), { minLength: 40 }), (numbers) => {
        expect(stringifyLine(numbers)).toBe(`${numbers.map(String).join(',')}\n`);
      }),
    );
  });

  const circular = { self: {} };
  circular.self = circular;
  it.each([
    ['an invalid Date', new Date(NaN), {}, 'invalid-value'],
    ['JSON', circular, {}, 'invalid-value'],
    ['a Map', new Map(), {}, 'invalid-value'],
    ['a Set', { tags: new Set() }, {}, 'invalid-value'],
    ['a Function', () => {}, {}, 'invalid-value'],
    ['a Symbol', Symbol('x'), {}, 'invalid-value'],
    ['needs quotes', 'a,b', { quoting: 'never' }, 'invalid-value'],
    ['surrogate', 'a\ud800', {}, 'unencodable'],
    ['has no "Ł"', 'Łódź', { encoding: 'windows-1252' }, 'unencodable'],
    ['has no "🌲"', '🌲', { encoding: 'shift_jis' }, 'unencodable'],
    ['converter failed', 7, { converters: { b: (value) => value.trim() } }, 'invalid-value'],
  ])('refuses with the row and the key: %s', async (words, value, options, code) => {
    const rows = [
      { a: 1, b: '?' },
      { a: 2, b: value },
    ];
    const expected = { name: 'CsvError', code, record: 2, key: 'b', message: expect.stringContaining(words) };
    expect(thrownBy(() => stringify(rows, options))).toMatchObject(expected);
    await expect(bytesWritten(rows, options)).rejects.toMatchObject(expected);
  });
});

describe('formulas', () => {
  const DANGEROUS = ['=cmd()', '+A1', '-2+3', '@x', "'=a", "''-5", '='];
  const HARMLESS = ['-4.5', '+49', '-1,234.50', '-1e-3', '-', '+', "'tis", 'a=b'];

  it('are escaped, with one warning, and plain numbers are not', () => {
    const warnings = [];
    const text = stringify(
      [...DANGEROUS, ...HARMLESS].map((cell) => ({ '=h': cell, n: -4.5 })),
      { onWarning: (w) => warnings.push(w) },
    );
    const cells = parse(text, { header: false, quote: '"' }).map(([cell]) => cell);
    expect(cells).toEqual(["'=h", ...DANGEROUS.map((cell) => `'${cell}`), ...HARMLESS]);
    expect(warnings).toMatchObject([{ code: 'formula-escaped', key: '=h' }]);
  });

  it('are silent when the option is set', () => {
    const onWarning = () => expect.unreachable();
    expect([true, false].map((escapeFormulas) => stringifyLine(['=1', '\t1'], { escapeFormulas, onWarning }))).toEqual([
      "'=1,'\t1\n",
      '=1,"\t1"\n',
    ]);
  });
});

describe('columns', () => {
  class Item {
    a = 1;
    get b() {
      return 2;
    }
  }
  it.each([
    [[{ a: 1 }, { b: 2, a: 3 }, {}], {}, 'a,b\n1,\n3,2\n"",\n'],
    [[{ a: 1, b: 2 }], { columns: ['b', 'toString'] }, 'b,toString\n2,\n'],
    [[{ a: 1 }, JSON.parse('{"__proto__":2}'), Object.create({ a: 3 })], {}, 'a,__proto__\n1,\n,2\n"",\n'],
    [[new Item(), new Item()], { columns: ['a', 'b'] }, 'a,b\n1,2\n1,2\n'],
    [[{ a: 1 }], { headerConverter: (key) => key.toUpperCase(), quoteHeader: true }, '"A"\n1\n'],
    [[[1, 2], [3]], {}, '1,2\n3\n'],
    [[[1], { b: 2 }], { columns: ['a', 'b'] }, 'a,b\n1,\n,2\n'],
    [
      [{ a: 2 }],
      { columns: ['a', 'twice'], converters: { twice: (_, row) => row.a * 2 }, convertAll: (v, key) => key + v },
      'a,twice\na2,twice4\n',
    ],
    [[{ a: 'é' }], presets.excel, '\ufeffa\r\né\r\n'],
    [[], {}, ''],
  ])('%j under %j', async (rows, options, text) => {
    expect(stringify(rows, options)).toBe(text);
    expect(stringify(rows.values(), options)).toBe(text);
    expect(Buffer.from(await bytesWritten(rows, options)).toString()).toBe(text);
  });

  it('sees a key in the last of many rows, and rows that share one object', () => {
    function* rows() {
      const row = { a: 0 };
      for (; row.a < 3000; row.a++) yield row;
      yield { late: 1 };
    }
    expect(stringify(rows())).toMatch(/^a,late\n0,\n1,\n.*\n2999,\n,1\n$/s);
  });

  it.each([
    [[{ a: 1 }, [1]], {}, 'invalid-input'],
    [[{ a: 1 }, null], {}, 'invalid-input'],
    [[new Map([['a', 1]])], {}, 'invalid-input'],
    [['a,b'], {}, 'invalid-input'],
    [{ a: 1 }, {}, 'invalid-input'],
    [[[1, 2]], { columns: ['a'] }, 'too-many-cells'],
    [[], { append: true }, 'invalid-option'],
    [[], { delimiter: '"' }, 'invalid-option'],
    [[], { bom: true, encoding: 'latin1' }, 'invalid-option'],
    [[], { encoding: 'klingon' }, 'invalid-option'],
    [[], { sep: ';' }, 'invalid-option'],
  ])('refuses %j under %j', (rows, options, code) => expect(thrownBy(() => stringify(rows, options)).code).toBe(code));
});

it('writes what reads back equal, for any strings, dialect and encoding', () => {
  const MARKS = [...',;:|-\t \r\n"\'\\=+@#1a.\x1a\0'];
  const ENCODINGS = {
    'utf-8': 'é→«🌲\ufeff\ufffd',
    'utf-16be': 'é→«🌲\ufeff\ufffd',
    'utf-32le': '→«🌲',
    'windows-1252': 'é€«',
    shift_jis: '表ソポ→',
    gbk: '丂→',
  };
  const scenario = fc.constantFrom(...Object.keys(ENCODINGS)).chain((encoding) => {
    const own = [...ENCODINGS[encoding]];
    const text = fc.string({ unit: fc.constantFrom(...MARKS, ...own), maxLength: 6 });
    return fc.record({
      keys: fc.uniqueArray(text.filter(Boolean), { minLength: 1, maxLength: 4 }),
      table: fc.array(fc.array(text, { minLength: 4, maxLength: 4 }), { minLength: 1 }),
      quoting: fc.constantFrom('auto', 'auto', 'all', 'strings'),
      dialect: fc.record({
        encoding: fc.constant(encoding),
        delimiter: fc.constantFrom(',', ';', '\t', ' ', '::', ', ', ' | ', 'a1a', own.includes('→') ? '→' : '€'),
        newline: fc.constantFrom('\n', '\r\n', '\r', '--'),
        quote: fc.constantFrom('"', "'", own.includes('«') ? '«' : '#'),
        escape: fc.constantFrom('double', 'backslash'),
      }),
    });
  });
  return fc.assert(
    fc.asyncProperty(scenario, async ({ keys, table, quoting, dialect }) => {
      const rows = table.map((cells) => Object.fromEntries(keys.map((key, i) => [key, cells[i]])));
      const bytes = await bytesWritten(rows, { ...dialect, quoting, escapeFormulas: true, sampleRows: 1 });
      expect(parse(bytes, { ...dialect, skipLines: 0, unescapeFormulas: true, onWarning() {} })).toEqual(rows);
    }),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
});

it('writes a table and its rows, and refuses an instance whose data it cannot see', () => {
  const table = parseTable('a,b\n1,2\n');
  expect([stringify(table), stringify([...table]), stringify(table, { columns: ['b'] })]).toEqual([
    'a,b\n1,2\n',
    'a,b\n1,2\n',
    'b\n2\n',
  ]);
  class Hidden {
    get a() {
      return 1;
    }
  }
  expect(() => stringify([new Hidden()])).toThrow(/Name its getters in columns/);
  expect(stringify([new Hidden()], { columns: ['a'] })).toBe('a\n1\n');
});

it.each([[{ x: Number.NaN }], [new URLSearchParams('a=1')], [[1].values()]])(
  'refuses %o, of which JSON would keep nothing',
  (a) => {
    expect(() => stringify([{ a }])).toThrow(/cannot be written/);
  },
);
