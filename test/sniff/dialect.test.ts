import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { lines, outcomeOf, readEveryWay, rowsOf } from '../helpers';

async function detected(text, options) {
  const { report, warnings } = await readEveryWay(text, { onBadRow: 'skip', ...options }, [7]);
  return { ...report, warns: warnings.includes('dialect-guessed') };
}

describe('the delimiter', () => {
  it.each([
    ['decimal commas without a header', '1,5;2,5\n3,5;4,5\n', ';'],
    ['commas in every line', 'Name, Vorname;Ort\nRoth, Ila;Selm\nKern, Pia;Holt\n', ';'],
    ['lists with pipes', 'id,tags\n1,a|b|c\n2,d|e|f\n', ','],
    ['lists with commas', 'id|tags\n1|a,b,c\n2|d,e,f\n', '|'],
    ['colours between tabs', 'a.jpg\t1,2,3\t4,5,6\nb.jpg\t7,8,9\t1,2,3\n', '\t'],
    ['a comma and a space', 'a, b, c\n1, "x, y", 3\n', ','],
    ['quoted cells full of a rival', '"a,b,c";"d,e"\n"f,g,h";"i,j"\n', ';'],
    ['notes with commas above', 'Made on Monday, 3 May, by till 3\nNet, in euros\n\nid;qty\n1;2\n3;4\n', ';'],
    ['a hundred and fifty notes above', `${lines(150, (i) => `# note ${i}, with a comma`)}id\tqty\n1\t2\n`, '\t'],
    ['ragged rows', 'a;b;c\n1\n2;3\n4;5;6;7\n', ';'],
    ['one line', 'a;b;c', ';'],
    ['lines that end in a rival', 'a,b,c;;;\n1,2,3;;;\n', ','],
    ['coordinates', 'A;59.1,10.2\nB;60.1,11.2\n', ';'],
    ['one line with a long list', '1,Orange,a|b|c|d|e|f|g|h,OFF,,0.5', ','],
    [
      'times, under an odd first line',
      'Log of Monday\n2031-04-05 10:30:00,a,1\n2031-04-05 10:31:00,b,2\n2031-04-05 10:32:00,c,3\n',
      ',',
    ],
    [
      'links, under an odd first line',
      'see: below\n1;https://a.test:80/x\n2;https://b.test:81/y\n3;https://c.test:82/z\n',
      ';',
    ],
    ['an empty column between pipes', 'a||c|d\n1||3|4\n', '|'],
    ['a sep line', 'sep=|\na,b|c\n', '|'],
    ['one column of names', 'Full name\nIla Roth\nPia Kern\n', ','],
    ['one column of rooms', 'Room name\nHall 3\nHall 4\n', ','],
    ['one column of addresses', 'address\n12 Main Street\n14 Oak Street\n9 Elm Road\n', ','],
    ['one column of times', '12:30:00\n13:45:10\n', ','],
    ['one column of timestamps', '2031-04-05 12:30\n2031-04-06 13:45\n', ','],
    ['one column of links', 'https://a.test/x#1\nhttps://b.test/y\nhttps://b.test/z\n', ','],
    ['one column of even lists', 'tags\nRed;Ripe\nGreen;Hard\n', ','],
    ['one column with a stray rival', 'note\nsoft; ripe\nhard\nblue\ngreen\n', ','],
  ])('is found without a warning in %s', async (_name, text, delimiter) => {
    expect(await detected(text)).toMatchObject({ delimiter, quote: '"', warns: false });
  });

  it.each([
    ['name age\nIla 31\nOren 42\n', ' '],
    ['0.5 1.5 2\n1.5 2.5 3\n', ' '],
    ['"a b" "c, d"\n"e" "f g"\n', ' '],
    ['id#item#qty\n1#rope, long#4\n2#nail#9\n', '#'],
    ['user:uid:home\nila:1000:/home/ila\npia:1001:/home/pia\n', ':'],
    ['a^b\n1^2\n', '^'],
    ['"a" "b"\n"1" 1 "x"\n"2" 2 "y"\n', ' '],
    [lines(12, (i) => `rope ${i}`), ' '],
    ['a~b\n1~2\n', '~'],
    ['a\x1fb\n1,5\x1f2\n', '\x1f'],
    ['Ila,a;b\nOren,c;d\n', ','],
    ['id||town\n1||Selm, East\n2||\n', '||'],
    ['id~|~town~|~qty\n1~|~Selm~|~4\n', '~|~'],
    ['1::Up (2009)::a|b\n2::Ran (1985)::c|d|e\n3::Heat: Two::f\n', '::'],
    ['a\x01b\n1,5\x01x, y\n', '\x01'],
    ['1#"Roth, Ila"#4\n2#"Kern, Pia"#9\n3#"Marn, Zoë"#1\n', '#'],
    ['id#"name, first"#qty\n1#"Roth, Ila"#4\n', '#'],
    ['  x     y\n1.5   2.5\n10.5  3.25\n', ' '],
  ])('is guessed with a warning in %j', async (text, delimiter) => {
    expect(await detected(text)).toMatchObject({ delimiter, warns: true });
  });

  it('is the one that gives as many cells as there are keys', async () => {
    const text = '2031:Norby:rope:2,34\n2032:Selm:nail:0,5\n';
    expect(await detected(text, { header: ['a', 'b', 'c', 'd'] })).toMatchObject({ delimiter: ':', badRowCount: 0 });
    expect(await detected('a;b,c;d\ne;f,g;h\n', { header: ['x', 'y'] })).toMatchObject({ delimiter: ',' });
  });

  it('does not cut up one column of decimal commas', async () => {
    expect(await rowsOf('price\n1,5\n2\n3,25\n', { infer: true }, ['dialect-guessed'])).toEqual([
      { price: 1.5 },
      { price: 2 },
      { price: 3.25 },
    ]);
    expect(await detected(`n\n${lines(9, (i) => i)}1,2`)).toMatchObject({ delimiter: ',', badRowCount: 1 });
  });
});

describe('the quote and its escape', () => {
  it.each([
    ["id;name\n1;'Roth; Ila'\n2;Pia\n", "'"],
    ["id,name\n1,'Ila'\n2,'it''s'\n", "'"],
    ["id,name\n1,'tis\n2,the girls'\n", '"'],
    ["id,zip\n1,'04100\n2,'00731\n", '"'],
    ["id,name\n1,'Ila'\n2,Pia\n3,Oren\n", '"'],
  ])('in %j is %s', async (text, quote) => expect(await detected(text)).toMatchObject({ quote, warns: quote === "'" }));

  it.each([
    ['a,b\n"C:\\temp\\",x\n"D:\\",y\n', 'double'],
    ['a,b\n"C:\\temp\\","say ""hi"""\n', 'double'],
    ['a,b\n"5\\"",x\n"y",z\n', 'backslash'],
    ['a,b\n"x\\",y",z\n', 'backslash'],
    [`a,b\n${lines(900, () => '1,"x"')}2,"say \\"hi\\""\n`, 'backslash'],
  ])('escape in case %#', async (text, style) =>
    expect(await detected(text)).toMatchObject({ escape: style, badRowCount: 0 }),
  );

  it('stays doubling where that reads every quote, however uneven the rows', async () => {
    expect(await rowsOf('"",""\n"","\\","\ra",""', { header: false })).toEqual([
      ['', ''],
      ['', '\\', '\ra', ''],
    ]);
  });
});

it('reads random tables in random dialects and encodings right, or says something', async () => {
  const WORDS = {
    'utf-8': ['Zoë', '東京', '🌲'],
    'utf-16le': ['Zoë', '東京'],
    'utf-32be': ['🌲'],
    'windows-1252': ['Köln', '€5'],
    'windows-1251': ['Москва'],
    shift_jis: ['ソウル', '表参道'],
  };
  const word = fc.constantFrom(
    'rope',
    'Nail',
    'old tarp',
    "it's",
    '5" pipe',
    'a, b',
    'x;y',
    'p|q',
    'C:\\tmp\\',
    '#4',
    'two\nlines',
    '',
  );
  const scenario = fc.constantFrom(...Object.keys(WORDS)).chain((encoding) => {
    const kinds = [
      word,
      fc.oneof(word, fc.constantFrom(...WORDS[encoding])),
      fc.nat(9999).map(String),
      fc.nat(9999).map((n) => `${n},5`),
      fc.constantFrom('2031-04-05', '12:30'),
    ];
    return fc.record({
      encoding: fc.constant(encoding),
      keys: fc.shuffledSubarray(['id', 'Item', 'unit price', 'w', 'Notes, other', 'ref_no'], { minLength: 2 }),
      columns: fc.array(
        fc.constantFrom(...kinds).chain((kind) => fc.array(kind, { minLength: 12, maxLength: 12 })),
        { minLength: 6, maxLength: 6 },
      ),
      length: fc.integer({ min: 1, max: 12 }),
      delimiter: fc.constantFrom(',', ';', '\t', '|'),
      newline: fc.constantFrom('\n', '\r\n', '\r'),
      quotesAll: fc.boolean(),
      addBOM: fc.boolean(),
    });
  });
  let [runs, clean] = [0, 0];
  await fc.assert(
    fc.asyncProperty(scenario, async ({ encoding, keys, columns, length, delimiter, newline, quotesAll, addBOM }) => {
      const table = Array.from({ length }, (_, row) => keys.map((_key, column) => columns[column][row])).filter((row) =>
        row.some(Boolean),
      );
      const quoted = (cell) =>
        quotesAll || cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const text = [keys, ...table].map((row) => row.map(quoted).join(delimiter) + newline).join('');
      const { rows, error, report } = await outcomeOf(iconv.encode(text, encoding, { addBOM }), {});
      const expected = table.map((row) => Object.fromEntries(keys.map((key, i) => [key, row[i]])));
      if (!error && report.warnings.length === 0) expect(rows).toEqual(expected);
      runs++;
      if (
        JSON.stringify(rows) === JSON.stringify(expected) &&
        report.warnings.every(({ code }) => code === 'encoding-guessed')
      )
        clean++;
    }),
    { numRuns: 3 * fc.readConfigureGlobal().numRuns },
  );
  // A reader that warned of everything would pass the property above.
  expect(clean / runs).toBeGreaterThan(0.98);
});

it('reads a file of nothing but one run of signs', async () => {
  expect((await readEveryWay('\r\n|||', { trim: false })).error).toBeUndefined();
});

it('counts an escaped CR and its LF as one line', async () => {
  const rows = await rowsOf('a\r\nx\\\r\ny\r\n', { escape: 'backslash-all', lineKey: 'line' });
  expect(rows.map(({ line }) => line)).toEqual([2, 3]);
});

it('says nothing of the bytes in a table that is left out', async () => {
  const bytes = Buffer.concat([Buffer.from('é,b\n1,2\n3,4\n\nMore\nc,d,e\n5,6,7\n8,9,é é'), Uint8Array.of(0xfe)]);
  expect(await rowsOf(bytes, { table: 1 })).toHaveLength(2);
});

it('keeps a very long word whole beside a stray byte', async () => {
  const long = '東京'.repeat(6000);
  const start = iconv.encode(`a,b\n${lines(9, (n) => `${n},東京都の天気は晴れです`)}9,x${long}`, 'shift_jis');
  const bytes = Buffer.concat([start, Buffer.from('\n10,\xff\n', 'latin1')]);
  const far = Buffer.concat([
    start.subarray(0, -24_003),
    Buffer.from(lines(30_000, () => '1,x')),
    bytes.subarray(start.length - 24_003),
  ]);
  const { rows } = await readEveryWay(far, { sampleRows: 20 }, [5003, 7001, 9001, 9002, 11_003]);
  expect(rows.slice(-2).map(({ b }) => b)).toEqual([`x${long}`, 'ÿ']);
});
