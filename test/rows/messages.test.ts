import { describe, expect, it } from 'vitest';
import { parse, parseWithReport } from '../../src';
import { READ_RULES } from '../../src/options/read-settings';
import { col, schema } from '../../src/schema';
import { outcomeOf } from '../helpers';

const raw = (text) => Buffer.from(text, 'latin1');
const OPTION_NAMES = new RegExp(
  `\\b(?:${Object.keys(READ_RULES)
    .filter((name) => /[A-Z]/.test(name))
    .join('|')})\\b|\\b(?:[Ss]et|see|[Rr]aise) \\w|\\b[Ll]ine \\d`,
);

async function messageOf(input, options, code) {
  const { error, report, rows } = await outcomeOf(input, options);
  return { rows, message: [error, ...(report.warnings ?? [])].find((each) => each?.code === code) };
}

describe('the first fix gives the right rows, and the message is gone', () => {
  it.each([
    ['stray-quote', 'a,b\n"the "big" one",2\n', {}, [{ a: 'the "big" one', b: '2' }]],
    ['stray-quote', 'a,b\n"5\\" nail",2\n', { escape: 'double' }, [{ a: '5" nail', b: '2' }]],
    ['unclosed-quote', 'a,b\n"x,2\n', {}, [{ a: '"x', b: '2' }]],
    [
      'too-few-cells',
      'a,b,c\nx,y,z\nx,y\n',
      {},
      [
        { a: 'x', b: 'y', c: 'z' },
        { a: 'x', b: 'y', c: '' },
      ],
    ],
    [
      'too-few-cells',
      'a,b\n1,2\nNothing was sold in May\n3,4\n',
      {},
      [
        { a: '1', b: '2' },
        { a: '3', b: '4' },
      ],
    ],
    [
      'too-many-cells',
      'a,b\nx,1\ny,2,late\n',
      {},
      [
        { a: 'x', b: '1' },
        { a: 'y', b: '2', column_3: 'late' },
      ],
    ],
    ['too-many-cells', 'a,b\n1,2\n', { maxColumns: 1 }, [{ a: '1', b: '2' }]],
    ['field-too-large', 'a\nlonger\n', { maxFieldSize: 2 }, [{ a: 'longer' }]],
    ['row-too-large', 'a\nlonger\n', { maxRowSize: 2 }, [{ a: 'longer' }]],
    ['invalid-encoding', raw('a\nK\xf6ln\n'), { encoding: 'utf-8' }, [{ a: 'Köln' }]],
    ['duplicate-key', 'a,a\nx,y\n', { duplicateKeys: 'throw' }, [{ a: 'x', a_2: 'y' }]],
    ['encoding-guessed', raw('a\nK\xf6ln\n'), {}, [{ a: 'Köln' }]],
    ['dialect-guessed', "a^b\n'x'^'y'\n", {}, [{ a: 'x', b: 'y' }]],
    [
      'dialect-guessed',
      'id   qty\n1      2\n22   150\n',
      {},
      [
        { id: '1', qty: '2' },
        { id: '22', qty: '150' },
      ],
    ],
    ['lines-skipped', 'Stock list\n\nid,qty\n1,2\n', {}, [{ id: '1', qty: '2' }]],
    ['suspect-row', 'x,y\n1,2\n', { header: ['x', 'y'] }, [{ x: '1', y: '2' }]],
    [
      'suspect-row',
      'a,b;;\nx,y;;\nz,w;;\n',
      {},
      [
        { a: 'x', b: 'y' },
        { a: 'z', b: 'w' },
      ],
    ],
  ])('for %s in %j', async (code, input, options, rows) => {
    const { message } = await messageOf(input, options, code);
    expect(message.reason).toMatch(/^[A-Z].*\.$/);
    expect(message.reason).not.toMatch(OPTION_NAMES);
    const [fix] = JSON.parse(JSON.stringify(message.fixes));
    expect(await messageOf(input, { ...options, ...fix }, code)).toEqual({ rows, message: undefined });
  });
});

it.each([
  ['a comma in a name', 'name,town\nIla,Selm\nKern, Pia,Holt\n'],
  ['a decimal comma', 'item,price\nrope,12\nnail,3,20\n'],
  ['a missing delimiter', 'id,qty,price\n1,4,2.5\n2,9 2.5\n3,1,1.5\n'],
])('offers no fix that would shift cells, for %s', async (_name, text) => {
  const { error } = await outcomeOf(text, {});
  expect([error.line, 'fixes' in error]).toEqual([3, false]);
});

it.each([
  [
    'invalid-value',
    'n\n"1,234"\n',
    { converters: 'number' },
    'Column "n": "1,234" could have a decimal mark or a thousands mark.',
  ],
  [
    'invalid-value',
    'n\n03/04/2031\n',
    { converters: 'date' },
    'Column "n": "03/04/2031" could have the day or the month first.',
  ],
  [
    'invalid-value',
    'n,m\n,x\n',
    { schema: schema({ n: col.string({ required: true }) }) },
    'Column "n": the cell must not be empty.',
  ],
  ['missing-column', 'n\n1\n', { required: ['m'] }, 'The file lacks the required column "m". It has "n".'],
  ['not-csv', '<html>', {}, 'The file is not CSV but HTML or XML. Export the data as CSV.'],
])('gives a reason for %s in %j', async (code, input, options, reason) => {
  expect((await messageOf(input, options, code)).message.reason).toBe(reason);
});

it("gives a bad row's cells as well as they can be split, unless keepRaw is off", () => {
  const text = 'Stock list\n\na,b\n"x"y,2\n"1,2\n3\n';
  const { report } = parseWithReport(text, { onBadRow: 'collect', onWarning() {} });
  expect(report.badRows.map(({ cells }) => cells)).toEqual([['"x"y', '2'], ['"1', '2'], ['3']]);
  const hidden = parseWithReport(text, { onBadRow: 'collect', keepRaw: false, onWarning() {} }).report;
  expect([hidden.badRows.some((row) => 'cells' in row), hidden.preamble]).toEqual([false, []]);
  expect(() => parse(text, { onWarning() {} })).toThrow(expect.objectContaining({ cells: ['"x"y', '2'] }));
});
