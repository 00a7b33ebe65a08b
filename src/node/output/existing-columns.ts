// Fits rows to the columns of a file that is appended to.
import { CsvError } from '../../core/errors';
import { placesByText } from '../../core/places';
import { show, showList } from '../../core/show';
import { Spelt } from '../../write/cell-value';
import type { ExistingHeader } from '../../write/column-set';
import type { Respell } from '../../write/row-cells';

/** Hands out the columns of the file, each to one key. */
export function existingHeader(titles: readonly string[]): ExistingHeader {
  const freePlaces = placesByText(titles);
  return {
    titles,
    take(title, key, record) {
      const place = freePlaces.get(title)?.pop();
      if (place !== undefined) return place;
      const message =
        `${record ? `Row ${record} has` : 'columns names'} the key ${show(key)}, which the file's header lacks. ` +
        `It has ${showList(titles)}. Leave the key out with columns, or write a new file.`;
      throw new CsvError('late-key', message, record ? { key, record } : { key });
    },
  };
}

/** `marks` has, by place, the columns whose numbers have another decimal mark than the rest. */
export function withDecimalMarks(marks: ReadonlyMap<number, string>): Respell | undefined {
  if (marks.size === 0) return undefined;
  return (value, place) => {
    const mark = marks.get(place);
    return mark && typeof value === 'number' ? new Spelt(String(value).replace('.', mark)) : value;
  };
}
