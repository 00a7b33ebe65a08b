// Under --infer, a column's type is guessed from its cells. The few rows of a rejects file may suggest another one than
// the whole file did, and the code 1.50 would become 1.5.
import { parseWithReport } from '../../full/functions';
import type { Host } from '../../import/engine/session/host';
import { Session } from '../../import/engine/session/session';
import { DbTable } from '../../import/engine/table/db-table';
import { isPlainObject } from '../../options/option-rules';
import type { ReadOptions } from '../../options/read-options';

/** As inference reads a column of text. */
const asText = (text: string): string | null => text || null;

/** The options, with the text of each column kept that the table has as text. `start` is the start of the rejects file. */
export async function withTextKept(
  options: ReadOptions,
  start: Uint8Array,
  host: Host,
  name: string,
): Promise<ReadOptions> {
  const { infer, converters = {} } = options;
  if (!infer || !isPlainObject(converters)) return options;
  const { types } = parseWithReport(start, {
    ...options,
    onBadRow: 'skip',
    maxBadRows: undefined,
    onWarning() {},
  }).report;
  const keys = await Session.run(host, { keeps: false }, async (session) => {
    const table = await DbTable.find(session, name);
    // A date in a column of text was stored in ISO 8601 the first time too.
    return Object.keys(types).filter((key) => types[key] !== 'date' && table?.find(key)?.kind === 'text');
  });
  return { ...options, converters: { ...Object.fromEntries(keys.map((key) => [key, asText])), ...converters } };
}
