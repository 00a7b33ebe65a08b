import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

const rowmill = (input, ...args) => spawnSync(process.execPath, ['dist/cli.js', ...args], { input, encoding: 'utf8' });

it.each([
  [
    'Stock on 1 May\n\nitem,weight\n,kg\nrope,4\nnail,1.5\ntarp,3\nKokku,8.5\n',
    ['3 header-of-the-rows', '3 only-names', '4 units', '8 sums-of-the-columns'],
  ],
  ['2031-01-04,rent,-700.00\n2031-01-09,pay,1800.00\n', ['1 money-over-money', '1 date-among-dates']],
  ['site,lead,zinc\nHolt,1.4,20.1\nTarr,2.2,18.7\nSelm,pending,pending\n', ['4 words-for-values']],
  ['ware^site\nrope^Selm\nnail^Holt\n', ['even-table']],
  ['id,kg\n1,1.5\n2,2.5\n\nlot,boxes\n7,35\n', ['5 two-names-over-values']],
])('names the rules that have read %j', (text, rules) => {
  const { why } = JSON.parse(rowmill(text, 'inspect', '-', '--preset', 'auto', '--why', '--json').stdout);
  expect(why.map(({ line = '', rule }) => `${line} ${rule}`.trim())).toEqual(expect.arrayContaining(rules));
});

it('prints each decision with its reason, only for inspect and only when asked', () => {
  const text = 'item,qty\nrope,4\nnail,9\nTotal,99\n';
  const decision =
    'line 4 starts a footer (labelled-total)\n    It has a word for "total", and beside that only numbers.';
  expect(rowmill(text, 'inspect', '-', '--why').stdout).toContain(decision);
  expect(rowmill(text, 'inspect', '-').stdout).not.toContain('labelled-total');
  expect(rowmill(text, 'check', '-', '--why')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('for inspect'),
  });
});
