// Tells which rows of a batch may be the same row. Only the database knows for sure, so this errs towards "may be".
import { isNull } from '../../dialects/common';
import type { Bound, Cells } from '../../dialects/connection';
import type { Key } from '../table/db-table';

function withoutNeedlessZeros(number: string): string {
  let end = number.length;
  if (/\.\d*$/.test(number)) {
    while (number[end - 1] === '0') end--;
    if (number[end - 1] === '.') end--;
  }
  return number.slice(0, end).replace(/^\+?0*(?=\d)/, '');
}

/** Without what collations and numeric types tend to ignore. */
function loosely(text: string, isNumeric: boolean): string {
  if (isNumeric) return withoutNeedlessZeros(text.trim());
  const plain = /[^ -~]/.test(text) ? text.normalize('NFKD').replace(/\p{M}/gu, '') : text;
  return plain.toUpperCase().trimEnd();
}

/** The same for rows whose values in the key are spelt the same, or unless `isExact` much the same. */
export function keyMark(key: Key, cells: Cells, isExact = false): string {
  let mark = '';
  for (const { place, kind } of key) {
    let text = isNull(cells[place]) ? undefined : String(cells[place]);
    if (text !== undefined && !isExact) text = loosely(text, kind === 'integer' || kind === 'number');
    mark += `${place}:${text?.length}:${text}`;
  }
  return mark;
}

export function idMark(id: readonly Bound[]): string {
  return JSON.stringify(id.map(String));
}
