import { describe, expect, it, vi } from 'vitest';
import { CsvError, CsvParseStream, isCsvError, parse, read } from '../../src';
import { thrownBy } from '../helpers';

describe('options', () => {
  it.each([
    [{ sep: ';' }, 'Did you mean delimiter?'],
    [{ separator: ';' }, 'Did you mean delimiter?'],
    [{ skip_lines: 1 }, 'Did you mean skipLines?'],
    [{ delimeter: ';' }, 'Did you mean delimiter?'],
    [{ infer: { date: true } }, 'Did you mean dates?'],
    [{ constructor: 1 }, 'Unknown option "constructor"'],
    [{ delimiter: '' }, 'must be a non-empty string'],
    [{ quote: '""' }, 'one character'],
    [{ limit: -1 }, 'at least 0'],
    [{ chunkSize: 1.5 }, 'whole number'],
    [{ converters: { a: 'float' } }, "'number'"],
    [{ delimiter: '"', quote: '"' }, 'cannot be part of'],
    [{ delimiter: '\n' }, 'clashes with the line end'],
    [{ encoding: 'klingon' }, 'not known'],
    [{ dateFormat: 'dd/mm/yyyy' }, 'DD/MM/YYYY'],
    [{ headerRows: 0 }, 'Set header to false'],
    [{ header: false, lineKey: 'line' }, 'needs rows with keys'],
    [null, 'must be an object'],
  ])('refuses %j at once', (options, words) => {
    for (const start of [() => parse('a', options), () => read('a', options), () => new CsvParseStream(options)]) {
      expect(thrownBy(start)).toMatchObject({ code: 'invalid-option', message: expect.stringContaining(words) });
    }
  });

  it('takes undefined for the default, and leaves the object alone', () => {
    expect(parse('a;b\n1;2', Object.freeze({ delimiter: undefined, header: undefined }))).toEqual([{ a: '1', b: '2' }]);
  });
});

describe('errors and warnings', () => {
  it('has one error class', () => {
    const error = thrownBy(() => parse('a,b\n1,2\n3'));
    expect(error).toBeInstanceOf(CsvError);
    expect({ ...error }).toEqual({
      name: 'CsvError',
      code: 'too-few-cells',
      line: 3,
      endLine: 3,
      record: 2,
      raw: '3',
      cells: ['3'],
      reason: 'The row has 1 cell, but the header has 2.',
      fixes: [{ missingCells: 'fill' }],
    });
    expect([error, new Error('x'), null].map(isCsvError)).toEqual([true, false, false]);
  });

  it('prints one line for each code unless onWarning is set', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const seen = [];
    parse('a\n1', { omit: ['x', 'y'], onWarning: ({ key }) => seen.push(key) });
    expect([seen, warn.mock.calls.length]).toEqual([['x', 'y'], 0]);
    parse('a\n1', { omit: ['x', 'y'] });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('unknown-column')]]);
    warn.mockRestore();
  });

  it('keeps control codes out of messages', () => {
    const { message } = thrownBy(() => parse('n\n\x1b[2J\u009b\u202e', { converters: 'number' }));
    expect(message).toContain('"\\u001b[2J\\u009b\\u202e"');
  });
});
