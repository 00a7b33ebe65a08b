import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { sniff } from '../../src';
import { cut, errorOf, lines, outcomeOf, readEveryWay, rowsOf } from '../helpers';
import { LANGUAGES, RARER_LANGUAGES } from './languages';

const raw = (text) => Buffer.from(text, 'latin1');

describe('Unicode', () => {
  const ROWS = [{ 名前: '🌲\ufffd', b: 'é' }];
  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    'finds %s with and without a mark',
    async (encoding) => {
      for (const addBOM of [true, false]) {
        const { rows, report } = await readEveryWay(iconv.encode('名前,b\r\n🌲\ufffd,é\r\n', encoding, { addBOM }));
        expect(rows).toEqual(ROWS);
        expect(report).toMatchObject({ encoding, bom: addBOM, warnings: [] });
      }
    },
  );

  it('finds UTF-16 in text that is hardly ASCII at all', async () => {
    const text = `文章\n${lines(20, () => '東京都の北のほうにある一番小さな町で一日を過ごしました')}`;
    expect(await rowsOf(iconv.encode(text, 'utf-16le'))).toHaveLength(20);
  });

  it('does not take NULs in cells for UTF-16', async () => {
    expect(await rowsOf(`a,b\n${lines(9, () => 'x\0,y\0')}`)).toEqual(Array(9).fill({ a: 'x\0', b: 'y\0' }));
  });

  it('lets a mark overrule a stated encoding', async () => {
    expect(await rowsOf(Buffer.from('\ufeffa\né'), { encoding: 'windows-1252' })).toEqual([{ a: 'é' }]);
  });
});

describe('legacy encodings', () => {
  const check = async (encoding, words) => {
    const { rows, report } = await readEveryWay(
      iconv.encode(`id|word\n${words.map((word, i) => `${i}|${word}\n`).join('')}`, encoding),
    );
    expect(rows.map(({ word }) => word)).toEqual(words);
    expect(report).toMatchObject({ encoding, warnings: [{ code: 'encoding-guessed', line: 2 }] });
  };

  it.each(LANGUAGES)('reads five rows of %s in %s', async (_language, encoding, words) => {
    await check(encoding, words.split('|').slice(0, 5));
    await check(encoding, words.split('|').slice(5));
  });

  it.each(RARER_LANGUAGES)('reads ten rows of %s in %s', (_language, encoding, words) =>
    check(encoding, words.split('|')),
  );

  it.each([
    'Müller|Köln|Straße|Jürgen|Bär',
    'café|Besançon|Hélène|crème|Noël',
    'José|Muñoz|Málaga|Ramón|Perú',
    'Søren|Århus|Malmö|Bjørn|Västerås',
    'don’t|it’s|“so”|we’ll|Renée',
  ])('tells Mac Roman from windows-1252 in %s', async (words) => {
    await check('macintosh', words.split('|'));
    await check('windows-1252', words.split('|'));
  });

  it('does not take English with stray bytes for Chinese', async () => {
    const text = `id,text\n${lines(30, (i) => `${i},we${'abcdefghij'[i % 10]}${'xyz'[i % 3]}\x89\xdb\xf7re here`)}`;
    expect((await readEveryWay(raw(text))).report.encoding).toMatch(/^windows-125[02]$/);
  });

  it('reads a late byte that its guess lacks as windows-1252, with a warning', async () => {
    const bytes = Buffer.concat([
      iconv.encode(`n,町\n${lines(9000, (i) => `${i},東京の町`)}1,表`, 'shift_jis'),
      raw('\xfc,\n'),
    ]);
    const { rows, report } = await readEveryWay(bytes, {}, [4099]);
    expect(rows.at(-1).町).toBe('表ü');
    expect(report.warnings.map(({ code, line }) => [code, line])).toEqual([
      ['encoding-guessed', 1],
      ['invalid-bytes', 9002],
    ]);
  });

  it('reads ASCII behind a false mark of UTF-16, with a warning', async () => {
    const bytes = raw('\xff\xfeid,town\r\n1,Selm\r\n');
    expect(await rowsOf(bytes, {}, ['encoding-guessed'])).toEqual([{ id: '1', town: 'Selm' }]);
    expect(await rowsOf(bytes, { encoding: 'utf-8' })).toHaveLength(1);
  });

  it('drops the marks of files that were joined', async () => {
    const joined = Buffer.from('\ufeff"a",b\n1,2\n\ufeff"3",4\n\ufeff\n');
    expect(await rowsOf(joined)).toEqual([
      { a: '1', b: '2' },
      { a: '3', b: '4' },
    ]);
  });

  it('settles on the first byte outside ASCII, however late', async () => {
    const bytes = iconv.encode(`n,town\n${lines(100_000, (i) => `${i},Selm`)}0,Москва\n1,Казань\n`, 'windows-1251');
    const { rows, report } = await outcomeOf(cut(bytes, 65_536), {});
    expect(rows.at(-2).town).toBe('Москва');
    expect(report.warnings).toMatchObject([{ code: 'encoding-guessed', line: 100_002 }]);
    expect(sniff(bytes).encoding).toBe('windows-1251');
  });
});

describe('invalid bytes', () => {
  const STRAY = Buffer.concat([Buffer.from('a\nZoë\nKöln\n'), raw('caf\xe9\nok\n')]);

  it('are read as windows-1252 in a file that is otherwise UTF-8', async () => {
    const { rows, report } = await readEveryWay(STRAY);
    expect(rows.map(({ a }) => a)).toEqual(['Zoë', 'Köln', 'café', 'ok']);
    expect(report).toMatchObject({ encoding: 'utf-8', warnings: [{ code: 'invalid-bytes', line: 4 }] });
  });

  it('are replaced by invalidBytes', async () => {
    expect((await rowsOf(STRAY, { encoding: 'utf8', invalidBytes: '?' }))[2]).toEqual({ a: 'caf?' });
  });

  it.each([
    ['stated UTF-8', raw('a\nx\xed\xa0\x80\nok'), { encoding: 'utf-8' }],
    ['Shift_JIS, with the line end right behind', raw('a\n\x92\nok'), { encoding: 'shift_jis' }],
    ['UTF-16', Buffer.from('\ufeffa\n\ud800\nok', 'utf16le'), {}],
  ])('make a bad row in %s', async (_name, bytes, options) => {
    const { rows, report } = await readEveryWay(bytes, { ...options, onBadRow: 'collect' });
    expect(rows).toEqual([{ a: 'ok' }]);
    expect(report.badRows).toMatchObject([{ code: 'invalid-encoding', line: 2 }]);
  });

  it('make a bad row of a last character that is cut off, and of a lone surrogate in a string', async () => {
    expect(await errorOf(raw('a\nx\xe2\x82'), { encoding: 'utf-8' })).toMatchObject({
      code: 'invalid-encoding',
      line: 2,
    });
    expect((await outcomeOf('a\nx\udc00', {})).error).toMatchObject({ code: 'invalid-encoding', line: 2 });
  });
});

describe('files that are not CSV', () => {
  it.each([
    ['xlsx', 'PK\x03\x04\x14\0'],
    ['xls', '\xd0\xcf\x11\xe0\xa1\xb1'],
    ['PDF', '%PDF-1.7\n'],
    ['Parquet', 'PAR1\x15\x04'],
    ['PNG', '\x89PNG\r\n\x1a\n'],
    ['binary', String.fromCharCode(...Array.from({ length: 600 }, (_, i) => (i * 89 + 7) % 256))],
    ['HTML', '<!DOCTYPE html>\n<html>'],
    ['JSON', '[\n  {"a": 1, "b": 2}\n]'],
    ['JSON', '{"a":1,"b":2}\n{"a":3,"b":4}\n'],
  ])('are refused by name: %s', async (name, text) => {
    expect(await errorOf(raw(text), { onBadRow: 'skip' })).toMatchObject({
      code: 'not-csv',
      message: expect.stringContaining(name),
    });
  });

  it.each(['PAR1,PAR2\n1,2', 'PK,name\n1,x', '<id>,<name>\n1,x', '{"a":1}\tb\n1\t2'])(
    'do not include %j',
    async (text) => {
      expect(await rowsOf(text)).toHaveLength(1);
    },
  );
});
