import { show } from '../../core/show';
import { invalidOption } from '../../options/option-rules';
import type { Bound } from '../dialects/connection';
import type { DbColumn, DbTable } from '../engine/table/db-table';
import { LEGACY_COLUMN, type Step } from './step';

export function legacyColumnOf(table: DbTable, step: Pick<Step, 'legacyKey' | 'legacyColumn'> = {}): DbColumn {
  const [column] = table.optionKey(step.legacyColumn ?? LEGACY_COLUMN, 'legacyColumn');
  if ([step.legacyKey].flat().length === 1 || column.kind === 'text' || column.kind === 'any') return column;
  throw invalidOption(`An old id of several parts is kept as text, so the column ${show(column.name)} must hold text.`);
}

export function isBlank(oldId: unknown): boolean {
  return Array.isArray(oldId) ? oldId.every(isBlank) : oldId === undefined || oldId === null || oldId === '';
}

/** An id of several parts is kept as the JSON of their texts, so that 7 from a database equals "7" from a file. */
export function encodeOldId(column: DbColumn, oldId: unknown): Bound {
  const parts = [oldId].flat();
  if (parts.length === 1) return column.encode(parts[0]);
  const textOf = (part: unknown): string => {
    const cell = column.encode(typeof part === 'object' ? part : String(part ?? ''));
    return String(cell ?? '');
  };
  return JSON.stringify(parts.map(textOf));
}
