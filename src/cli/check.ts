import type { BadRow } from '../core/errors';
import { plural, printable } from '../core/show';
import { eachChunk } from '../read/each-chunk';
import { type Flags, withFlags } from './flags';
import { sourceOf, type Terminal } from './terminal';

const SHOWN_RAW_LENGTH = 200;

export async function check(file: string, flags: Flags, terminal: Terminal, signal: AbortSignal): Promise<number> {
  function onBadRow({ code, message, raw }: BadRow): Promise<void> {
    // In case the pipe closes before the end.
    process.exitCode = 1;
    const excerpt = raw === undefined || raw.length <= SHOWN_RAW_LENGTH ? raw : `${raw.slice(0, SHOWN_RAW_LENGTH)}…`;
    return terminal.print(
      `${printable(withFlags(message))} (${code})${excerpt === undefined ? '' : `\n    ${printable(excerpt)}`}`,
    );
  }
  const { rows, badRowCount } = await eachChunk(
    sourceOf(file),
    { ...flags.read, ...terminal.hooks, onBadRow, signal },
    () => {},
  );
  await terminal.print(`${plural(rows, 'good row')}, ${plural(badRowCount, 'bad row')}`);
  return badRowCount > 0 ? 1 : 0;
}
