// Web servers and network monitors name the columns of a log in a comment: "#Fields: date time bytes".

const FIELDS_LINE = /^# ?fields(?::[ \t]*|\t|$)/i;

export const namesFields = (text: string): boolean => FIELDS_LINE.test(text);

/** The names in the last such line of the text above a table, if they are as many as the table has columns. */
export function namedFields(above: string, delimiter: string, width: number): string[] | undefined {
  const list = above
    .split(/\r\n?|\n/)
    .findLast(namesFields)
    ?.replace(FIELDS_LINE, '')
    .trim();
  if (!list) return undefined;
  const names = list.split(delimiter !== ' ' && list.includes(delimiter) ? delimiter : /\s+/);
  return names.length === width ? names.map((name) => name.trim()) : undefined;
}
