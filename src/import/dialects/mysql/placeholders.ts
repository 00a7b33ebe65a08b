// mysql2 puts values into a statement's text itself. In versions such as 3.16 it takes every "?" for a placeholder, also one in a
// quoted name, and so would put a row's text inside that name, from where it could become SQL.
import type { Connection } from '../connection';

const QUOTED = /`[^`]*`|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/gs;
const QUOTED_OR_PLACEHOLDER = new RegExp(`${QUOTED.source}|\\?`, 'gs');

/** Such a driver writes this as it is. */
const verbatim = (text: string): object => ({ toSqlString: () => text });

/** The same connection. If its driver is such a one, each "?" in quotes is bound, to come out as itself. */
export function withSafePlaceholders(connection: Connection): Connection {
  let ignoresQuotes: Promise<boolean> | undefined;
  const tryOut = (): Promise<boolean> =>
    connection.query('select 1 as `?`', [verbatim('bound')]).then(
      ([row]) => 'bound' in row,
      () => false,
    );

  const execute: Connection['execute'] = async (text, parameters = []) => {
    if (parameters.length === 0 || !hasQuotedMark(text)) return connection.execute(text, parameters);
    ignoresQuotes ??= tryOut();
    if (!(await ignoresQuotes)) return connection.execute(text, parameters);
    const all: unknown[] = [];
    let next = 0;
    const safe = text.replace(QUOTED_OR_PLACEHOLDER, (piece) => {
      // Two marks in a row would be the placeholder for a name, so one stands for each run.
      all.push(...(piece === '?' ? [parameters[next++]] : (piece.match(/\?+/g) ?? []).map(verbatim)));
      return piece.replace(/\?+/g, '?');
    });
    return connection.execute(safe, all);
  };
  return { ...connection, execute, query: async (text, parameters) => (await execute(text, parameters)).rows };
}

function hasQuotedMark(text: string): boolean {
  for (const [quoted] of text.matchAll(QUOTED)) if (quoted.includes('?')) return true;
  return false;
}
