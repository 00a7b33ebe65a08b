import type { ReadSettings } from '../../options/read-settings';

export interface Widths {
  /** Of the header, without and with its unnamed last columns. */
  readonly named: number;
  readonly header: number;
  /** A record with fewer cells is surely a bad row. */
  readonly least: number;
}

/** `leastWidth` is the fewest cells from which a row is filled, where the file leaves off empty last cells. */
export function widthsOf(
  names: readonly string[],
  leastWidth: number | undefined,
  { header, missingCells }: ReadSettings,
): Widths {
  const named = header === true ? names.findLastIndex((name) => name !== '') + 1 || names.length : names.length;
  const least = missingCells === 'fill' ? 0 : Math.min(named, leastWidth ?? named);
  return { named, header: names.length, least };
}
