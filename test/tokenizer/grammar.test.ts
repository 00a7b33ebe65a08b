import { describe, expect, it } from 'vitest';
import { presets } from '../../src';
import { bytesOf, cut, errorOf, lines, outcomeOf, readEveryWay, rowsOf } from '../helpers';

const ARRAYS = { header: false, delimiter: ',' };
const joined = (rows) => rows.map((row) => row.join('¦'));

describe('records and cells', () => {
  it.each([
    ['no input', '', {}, []],
    ['mixed line ends', 'a\rb\r\nc\nd', {}, ['a', 'b', 'c', 'd']],
    ['an empty first and last cell', ',a,\n,b,', {}, ['¦a¦', '¦b¦']],
    ['padding, but not inside quotes', ' a\t, " b " ,c ', {}, ['a¦ b ¦c']],
    ['no trimming', ' a , "b"', { trim: false }, [' a ¦ "b"']],
    ['tabs that separate', 'a\t\t b \t', { delimiter: '\t' }, ['a¦¦b¦']],
    ['doubled quotes', '"""","a""b",""', {}, ['"¦a"b¦']],
    ['a quote in mid-cell', '5" nail,x"y"\n"a",b', {}, ['5" nail¦x"y"', 'a¦b']],
    ['backslashes', '"a\\"b","c\\\\","d\\n",e\\', { escape: 'backslash' }, ['a"b¦c\\¦d\\n¦e\\']],
    ['a long delimiter', 'a:b:::c::"::"', { delimiter: '::' }, ['a:b¦:c¦::']],
    ['a delimiter with padding in it', 'a | b |  | c', { delimiter: ' | ' }, ['a¦b¦¦c']],
    ['tokens outside ASCII', 'é→«a→««b«', { delimiter: '→', quote: '«' }, ['é¦a→«b']],
    ['a stated newline', 'a\nb|c\r|', { newline: '|' }, ['a\nb', 'c\r']],
    ['a stated CRLF', 'a\nb\r\nc\r\n', { newline: '\r\n' }, ['a\nb', 'c']],
    ['no quote', '"a,b"', { quote: null }, ['"a¦b"']],
    ['empty rows', 'a\n\n , ,\n""\nb', {}, ['a', '', 'b']],
    ['empty rows kept', 'a\n\n,\n', { skipEmptyRows: false }, ['a', '', '¦']],
    ['a comment prefix', '//"x\n/a,//b\n"c\n//d"', { comment: '//' }, ['/a¦//b', 'c\n//d']],
    ['a comment pattern', 'REM a\nrem b\nc', { comment: /^rem /gi }, ['c']],
    ['skipped lines with an open quote', '"a\nb\nc', { skipLines: 2 }, ['c']],
    ['a Ctrl-Z, only at the end', 'a\x1a\nb\x1a', {}, ['a\x1a', 'b']],
    ['the strict preset', ' a ;b\n\n', presets.strict, [' a ;b', '']],
  ])('reads %s', async (_name, text, options, expected) => {
    expect(joined(await rowsOf(text, { ...ARRAYS, ...options }))).toEqual(expected);
  });

  it('counts physical lines through quotes, comments and blanks', async () => {
    const rows = await rowsOf('a\n# note\n"1\r\n2\r3\n4"\n\nx\n', { comment: '#', lineKey: 'line' });
    expect(rows.map(({ line }) => line)).toEqual([3, 8]);
  });

  it('reads a record that is larger than a block', async () => {
    const big = 'é"'.repeat(60_000);
    const { rows } = await readEveryWay(
      `a,b\n1,"${big.replaceAll('"', '""')}"\n2,x\n`,
      { infer: true },
      [1000, 70_000],
    );
    expect(rows).toEqual([
      { a: 1, b: big },
      { a: 2, b: 'x' },
    ]);
  });
});

describe('broken quotes', () => {
  it.each([
    ['text after the closing quote', 'a\n"b"c\nd', {}, 'stray-quote', '"b"c', ['a', 'd']],
    ['a quote in a cell, when strict', 'a\nb"c\nd', { quoteMode: 'strict' }, 'stray-quote', 'b"c', ['a', 'd']],
    ['a quote that is never closed', 'a\n"b\nc\nd', {}, 'unclosed-quote', '"b', ['a', 'c', 'd']],
    ['a quote that meets a later one', 'a\n"b\nc\n"d"', {}, 'unclosed-quote', '"b', ['a', 'c', 'd']],
    [
      'a quote that runs into a limit',
      'a\n"b\ncc\ndd\n',
      { maxFieldSize: 4 },
      'field-too-large',
      '"b',
      ['a', 'cc', 'dd'],
    ],
  ])('quarantines one line for %s', async (_name, text, options, code, raw, expected) => {
    const { rows, report } = await readEveryWay(text, { ...ARRAYS, ...options, onBadRow: 'collect' });
    expect(joined(rows)).toEqual(expected);
    expect(report.badRows).toMatchObject([{ code, raw, line: 2, endLine: 2, record: 2 }]);
  });

  it.each([
    ['"the "big" one",x', ['the "big" one¦x']],
    ['"the "big"",x', ['the "big"¦x']],
    ['"5" nail, long",x', ['5" nail, long¦x']],
    ['"he said, "hi" to me",x', ['he said, "hi" to me¦x']],
    ['"a,b,"c, d",e', ['"a¦b¦c, d¦e']],
    ['"Ho"lt,b,"c"', ['"Ho"lt¦b¦c']],
    ['a,"b\nc,d\ne,"f"', ['a¦"b', 'c¦d', 'e¦f']],
    ['a,"\nb', ['a¦"', 'b']],
    ['"two\nlines",x', ['two\nlines¦x']],
  ])('keeps the stray quotes of %j as text when lenient', async (text, expected) => {
    expect(joined(await rowsOf(text, { ...ARRAYS, quoteMode: 'lenient' }))).toEqual(expected);
  });

  it('throws for a broken header whatever onBadRow says', async () => {
    expect(await errorOf('"a"b,c\n1,2\n', { onBadRow: 'skip' })).toMatchObject({ code: 'stray-quote', line: 1 });
  });

  it('does not read on to the end for each line that leaves a quote open', async () => {
    // At 40,000 lines a quadratic reader would not finish within the test's time limit.
    const { report } = await outcomeOf(
      lines(40_000, () => 'a","b'),
      { ...ARRAYS, onBadRow: 'skip' },
    );
    expect(report).toMatchObject({ rows: 0, badRowCount: 40_000 });
  });
});

describe('limits', () => {
  it.each([
    [{ maxFieldSize: 3 }, 'abc,"def"', 'abcd', 'field-too-large', 'maxFieldSize'],
    [{ maxFieldSize: 3 }, 'abc', '"abcd"', 'field-too-large', 'maxFieldSize'],
    [{ maxRowSize: 5 }, 'ab,cd', 'ab,cde', 'row-too-large', 'maxRowSize'],
    [{ maxColumns: 2 }, 'a,b', 'a,b,c', 'too-many-cells', 'maxColumns'],
  ])('%j allows %j and not %j', async (limit, fits, tooLarge, code, option) => {
    const { rows, report } = await readEveryWay(`${fits}\n${tooLarge}\nz\n`, {
      ...ARRAYS,
      ...limit,
      onBadRow: 'collect',
    });
    expect(rows).toHaveLength(2);
    expect(rows[1]).toEqual(['z']);
    expect(report.badRows).toMatchObject([{ code, line: 2, message: expect.stringContaining(option) }]);
  });

  function endless(start, filler) {
    const chunk = Buffer.alloc(2 ** 16, filler);
    const source = {
      taken: 0,
      *[Symbol.iterator]() {
        yield bytesOf(start);
        for (;;) {
          source.taken += chunk.length;
          yield chunk;
        }
      },
    };
    return source;
  }

  it.each([
    ['quoted cell', 'a,b\n1,"', 'x\n', 'field-too-large'],
    ['line', 'a,b\n1,', 'x', 'field-too-large'],
    ['list of columns', 'a,b\n1,', 'x,', 'too-many-cells'],
  ])('refuses an endless %s as soon as it passes a limit', async (_name, start, filler, code) => {
    const source = endless(start, filler);
    const { error } = await outcomeOf(source, { delimiter: ',', maxFieldSize: 2 ** 21 });
    expect(error).toMatchObject({ code, line: 2 });
    expect(error.raw.length).toBeLessThanOrEqual(1024);
    expect(source.taken).toBeLessThan(2 ** 21 + 2 ** 18);
  });

  it('gives up on a line that never ends, also when bad rows are collected', async () => {
    const { error, report } = await outcomeOf(endless('a,b\n1,', 'x'), { maxFieldSize: 1000, onBadRow: 'collect' });
    expect(report.badRows).toMatchObject([{ code: 'field-too-large', line: 2 }]);
    expect(error).toMatchObject({ code: 'row-too-large', line: 2 });
  });

  it('reads a 10 MB cell that arrives in 1 KB chunks', async () => {
    const { rows } = await outcomeOf(cut(bytesOf(`a\n"${'x\n'.repeat(5e6)}"\n`), 1024), {});
    expect(rows.map(({ a }) => a.length)).toEqual([1e7]);
  });
});

it('counts the lone LFs in a record that is too large, under a stated CRLF', async () => {
  const options = { newline: '\r\n', maxFieldSize: 3, onBadRow: 'skip', lineKey: 'line' };
  expect(await rowsOf('a\r\nlong\ner\nstill\r\nb\r\n', options)).toEqual([{ a: 'b', line: 5 }]);
});
