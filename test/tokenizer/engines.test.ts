import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { parse, parseWithReport, read } from '../../src';
import { RecordScanner } from '../../src/tokenizer/record-scanner';
import { bytesOf, cut, lines, outcomeOf } from '../helpers';

const often = (weight, ...pieces) => ({ weight, arbitrary: fc.constantFrom(...pieces).map(bytesOf) });
const piece = fc.oneof(
  often(30, ',', ',', ',', '\n', '\n', '\r\n', '"', '""', '","', '"\n"'),
  often(20, 'a', 'b', '1', '23', '4.5', '-0', '007', 'true', 'NA', 'a long run of plain text that crosses vectors'),
  often(8, ' ', '\t', ';', '\r', '\\', '\\"', "'", '#', '::', ':', '--', '-', '\x1a', 'é', '→', '«', '🌲', '\ufeff'),
  { weight: 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 2 }) },
);
const anyBytes = fc
  .array(piece, { maxLength: 120, size: 'max' })
  .map((pieces) => new Uint8Array(Buffer.concat(pieces)));

const anyOptions = fc.record(
  {
    delimiter: fc.constantFrom(',', ',', ',', ';', '\t', ' ', '::', ', ', '→', 'auto'),
    newline: fc.constantFrom('auto', 'auto', '\n', '\r\n', '\r', '--'),
    quote: fc.constantFrom('"', '"', "'", '«', null),
    escape: fc.constantFrom('double', 'backslash'),
    quoteMode: fc.constantFrom('standard', 'strict', 'lenient'),
    encoding: fc.constantFrom('auto', 'auto', 'utf-8', 'utf-8', 'windows-1252', 'utf-16le', 'shift_jis'),
    trim: fc.boolean(),
    skipEmptyRows: fc.boolean(),
    skipLines: fc.constantFrom(0, 1, 2, 'auto'),
    comment: fc.constantFrom('#', '#', '--', /^a/),
    header: fc.constantFrom(true, false, false, ['x', 'y']),
    infer: fc.boolean(),
    nullValues: fc.constant(['NA']),
    extraCells: fc.constantFrom('bad', 'keep', 'drop'),
    missingCells: fc.constantFrom('bad', 'fill'),
    sampleRows: fc.constantFrom(0, 1, 3),
    limit: fc.integer({ min: 0, max: 40 }),
    maxFieldSize: fc.integer({ min: 1, max: 150 }),
    maxRowSize: fc.integer({ min: 1, max: 300 }),
    maxColumns: fc.integer({ min: 1, max: 12 }),
    onBadRow: fc.constantFrom('collect', 'collect', 'collect', 'collect', 'throw'),
  },
  { requiredKeys: ['onBadRow', 'header'] },
);

async function expectOneAnswer(bytes, options, sizes) {
  const expected = await outcomeOf(bytes, { ...options, engine: 'js' });
  expect(await outcomeOf(bytes, { ...options, engine: 'wasm' })).toEqual(expected);
  for (const engine of ['js', 'wasm'])
    expect(await outcomeOf(cut(bytes, ...sizes), { ...options, engine })).toEqual(expected);
}

describe('the kernel and the state machine', () => {
  it('give the same rows, bad rows, lines and warnings for any bytes, options and chunking', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 4 });
    return fc.assert(fc.asyncProperty(anyBytes, anyOptions, sizes, expectOneAnswer), {
      numRuns: 5 * fc.readConfigureGlobal().numRuns,
    });
  });

  it('agree across blocks, where generated builders take over', () => {
    const sizes = fc.array(fc.integer({ min: 500, max: 70_000 }), { minLength: 1, maxLength: 3 });
    const repeated = anyBytes.map(
      (bytes) => new Uint8Array(Buffer.alloc(bytes.length && 130_000, bytes.length ? bytes : 0)),
    );
    return fc.assert(
      fc.asyncProperty(repeated, anyOptions, sizes, (bytes, options, cuts) =>
        expectOneAnswer(bytes, { ...options, limit: undefined }, cuts),
      ),
      { numRuns: fc.readConfigureGlobal().numRuns / 40 },
    );
  });

  it('agree on ASCII, whose blocks are longer, also where a long record or other text follows', async () => {
    const body = lines(9000, (i) => `rope ${i},${i}`);
    for (const middle of ['', 'é,1\n', `${'a'.repeat(61_500)},1\n`, `${'a'.repeat(82_000)},1\n`]) {
      const bytes = bytesOf(`name,qty\n${body}${middle}${body}`);
      await expectOneAnswer(bytes, { infer: true }, [65_536]);
      expect(parse(bytes, { infer: true }).at(-1)).toEqual({ name: 'rope 8999', qty: 8999 });
    }
  });

  it('leave the line that a chunk cuts to the kernel, which finds it whole in the next block', async () => {
    const scan = vi.spyOn(RecordScanner.prototype, 'scan');
    const scansFor = async (rows) => {
      scan.mockClear();
      const bytes = bytesOf(`name,qty\n${lines(rows, (i) => `rope ${i},${i}`)}`);
      await outcomeOf(cut(bytes, 65_536), {});
      return scan.mock.calls.length;
    };
    expect(await scansFor(60_000)).toBe(await scansFor(20_000));
    scan.mockRestore();
  });

  it.each([
    ['a quote in mid-cell', 'a"b,1\nrope,2\nta', { quoteMode: 'strict' }, ['stray-quote', 'rope']],
    ['a quote in a comment', '# 5" "\n# "\nrope,2\nta', { comment: '#' }, ['rope']],
    ['a cell too many', '1,2,3,4,5,6', { maxColumns: 4 }, ['too-many-cells']],
    ['a cell over the limit', 'a'.repeat(5000), { maxRowSize: 2000 }, ['row-too-large']],
  ])('deliver all that a chunk settles before they ask for the next, behind %s', async (_name, rest, options, due) => {
    for (const engine of ['js', 'wasm']) {
      const seen = [];
      let seenAtPause;
      async function* feed() {
        yield `name,qty\ntar,0\nwax,1\n${rest}`;
        seenAtPause = [...seen];
      }
      const onBadRow = ({ code }) => seen.push(code);
      const settings = { ...options, delimiter: ',', sampleRows: 0, engine, onBadRow };
      for await (const { name } of read(feed(), settings)) seen.push(name);
      expect(seenAtPause, engine).toEqual(['tar', 'wax', ...due]);
    }
  });

  it('agree on long records, in which padding or a quote may stand at any place of a vector', () => {
    const cell = fc.oneof(
      { weight: 40, arbitrary: fc.constantFrom('', '1', 'rope', 'two words', 'é') },
      { weight: 1, arbitrary: fc.constantFrom(' a', 'a ', '\ta', ' ', '"a,b"', 'a"b', '\\') },
    );
    const records = fc.array(fc.array(cell, { maxLength: 150, size: 'max' }), { maxLength: 4 });
    const dialect = fc.record({
      delimiter: fc.constantFrom(',', '\t'),
      escape: fc.constantFrom('double', 'backslash'),
    });
    return fc.assert(
      fc.asyncProperty(records, dialect, fc.constantFrom('\n', '\r\n'), (rows, options, newline) => {
        const text = rows.map((row) => row.join(options.delimiter) + newline).join('');
        return expectOneAnswer(bytesOf(text), { ...options, header: false, onBadRow: 'collect' }, [500]);
      }),
    );
  });

  it('agree on a string, from which the kernel takes its cells without decoding', () => {
    const texts = anyBytes.map((bytes) => Buffer.from(bytes).toString());
    // Long enough for several blocks, and with or without something to unescape or to replace in each.
    const stretch = fc.oneof(texts, fc.constantFrom('é,🌲\n'.repeat(7000), `${'→🌲'.repeat(9000)}\n`, '\ud800'));
    const parsed = (text, options) => {
      try {
        const { rows, report } = parseWithReport(text, { ...options, encoding: undefined, onWarning() {} });
        return [rows, report.badRows];
      } catch (error) {
        return error.message;
      }
    };
    fc.assert(
      fc.property(fc.array(stretch, { maxLength: 6 }), anyOptions, (stretches, options) => {
        const [js, wasm] = ['js', 'wasm'].map((engine) => parsed(stretches.join(''), { ...options, engine }));
        expect(JSON.stringify(wasm)).toBe(JSON.stringify(js));
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 4 },
    );
  });

  it.each([
    ['a mark and a title', '\ufeff🌲 Títle\n\n', '', {}],
    ['an escaped quote', '', '"→""🌲",x\n', {}],
    ['a record larger than a block', '', `${'🌲'.repeat(20_000)},x\n`, {}],
    ['a line that is passed over', '', `${'é🌲'.repeat(90_000)},x\n`, { maxRowSize: 1001, onBadRow: 'skip' }],
    ['a lone surrogate', '', '\udc00,x\n', { invalidBytes: '<?>' }],
  ])('keep their place in a string past %s', (_name, above, middle, options) => {
    const body = lines(9000, (i) => `é${i},🌲${i}`);
    const rows = parse(`${above}name,tree\n${body}${middle}${body}`, { ...options, onWarning() {} });
    const expected = Array.from({ length: 9000 }, (_, i) => ({ name: `é${i}`, tree: `🌲${i}` }));
    expect([rows.slice(0, 9000), rows.slice(-9000)]).toEqual([expected, expected]);
  });

  it('read back any table that is quoted by RFC 4180', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', '"', ',', '\n', '\r', ' ', 'é', '🌲', '\\'), maxLength: 40 });
    const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 6 }));
    fc.assert(
      fc.property(
        table,
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.constantFrom('js', 'wasm'),
        (rows, newline, engine) => {
          const quoted = (text) => (/^[aé🌲]+$/u.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
          const text = rows.map((row) => row.map(quoted).join(',')).join(newline);
          expect(parse(text, { header: false, delimiter: ',', engine })).toEqual(rows);
        },
      ),
    );
  });
});

describe('the default engine', () => {
  function recordsLeftToTheStateMachine(text, options) {
    const take = vi.spyOn(RecordScanner.prototype, 'take');
    const { rows, report } = parseWithReport(text, { sampleRows: 2, ...options });
    const count = take.mock.calls.length;
    take.mockRestore();
    expect(rows).toHaveLength(20_000);
    return { count, engine: report.engine };
  }

  it.each([
    ['plain', (i) => `${i},rope`],
    ['quoted, with escapes and line breaks', (i) => `${i},"a ""b"",\nc"`],
    ['padded', (i) => ` ${i} , "rope" `],
    ['CRLF and not ASCII', (i) => `${i},Zoë 🌲\r`],
  ])('runs the kernel on a file that is %s', (_name, lineOf) => {
    const text = `id,item\n${lines(20_000, lineOf)}`;
    const { count, engine } = recordsLeftToTheStateMachine(text, {});
    expect(engine).toBe('wasm');
    expect(count).toBeLessThan(10);
    expect(recordsLeftToTheStateMachine(text, { engine: 'js' }).count).toBeGreaterThan(20_000);
  });

  it('goes back to the kernel after each awkward record', () => {
    const text = `id,item\n${lines(20_000, (i) => (i % 1000 === 500 ? `${i},5" nail` : `${i},"rope"`))}`;
    expect(recordsLeftToTheStateMachine(text, {}).count).toBeLessThan(30);
  });

  it('runs the kernel on transcoded input', () => {
    const bytes = Buffer.from(`id;item\n${lines(20_000, (i) => `${i};Zoë`)}`, 'utf16le');
    expect(recordsLeftToTheStateMachine(bytes, {}).count).toBeLessThan(10);
  });

  it('lets a converter parse, and two readers interleave', async () => {
    const text = `id,pair\n${lines(3000, (i) => `${i},"a;${i}"`)}`;
    const options = { infer: true, converters: { pair: (cell) => parse(cell, { header: false, delimiter: ';' })[0] } };
    const expected = Array.from({ length: 3000 }, (_, id) => ({ id, pair: ['a', `${id}`] }));
    const outcomes = await Promise.all([700, 1100].map((size) => outcomeOf(cut(bytesOf(text), size), options)));
    expect(outcomes.map(({ rows }) => rows)).toEqual([expected, expected]);
  });
});

it.each(['js', 'wasm'])('keeps the good rows among many that leave a quote open, on %s', (engine) => {
  const text = `a,b\n${`1","x\n2,${'y'.repeat(700)}\n3,z\n`.repeat(200)}`;
  const options = {
    delimiter: ',',
    escape: 'double',
    skipLines: 0,
    skipFooter: 0,
    onBadRow: 'collect',
    engine,
    onWarning() {},
  };
  const { rows, report } = parseWithReport(text, options);
  expect(rows.map(({ a }) => a).join('')).toBe('23'.repeat(200));
  expect(report.badRows.map(({ line }) => line)).toEqual(Array.from({ length: 200 }, (_, i) => 2 + 3 * i));
});
