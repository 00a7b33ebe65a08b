import { type BadRow, isCsvError, messageOf } from '../core/errors';
import { plural, printable } from '../core/show';
import type { Warning } from '../core/warnings';
import { eachChunk } from '../full/functions';
import { readSettings } from '../options/read-settings';
import { BAD_INPUT, exitCodeOf } from './exit-codes';
import { type Flags, withFlags } from './flags';
import { toPrintableJson } from './json';
import { sourceOf, type Terminal } from './terminal';

const SHOWN_RAW_LENGTH = 200;

/** Tells what is found in one file. It ends with `done` or `failed`. */
interface Listing {
  badRow(badRow: BadRow): Promise<void>;
  warning(warning: Warning): void;
  done(counts: { rows: number; badRowCount: number }): Promise<void>;
  failed(error: unknown): Promise<void> | void;
}

/** A file that cannot be read does not keep the others from being checked. The worst exit code counts. */
export async function check(_first: string, flags: Flags, terminal: Terminal, signal: AbortSignal): Promise<number> {
  const files = flags.positionals.slice(1);
  readSettings(flags.read);
  let worst = 0;
  for (const file of files) {
    const listing = flags.own.json ? asJson(file, terminal) : asText(files.length > 1 ? `${file}: ` : '', terminal);
    const onBadRow = (badRow: BadRow): Promise<void> => {
      worst = Math.max(worst, BAD_INPUT);
      // In case the pipe closes before the end.
      process.exitCode = worst;
      return listing.badRow(badRow);
    };
    try {
      const options = { ...flags.read, ...terminal.hooks, onWarning: listing.warning, onBadRow, signal };
      await listing.done(await eachChunk(sourceOf(file), options, () => {}));
    } catch (error) {
      if (signal.aborted) throw error;
      worst = Math.max(worst, exitCodeOf(error));
      await listing.failed(error);
    }
  }
  return worst;
}

function asText(prefix: string, terminal: Terminal): Listing {
  const start = printable(prefix);
  return {
    badRow({ code, message, raw }) {
      const excerpt = raw === undefined || raw.length <= SHOWN_RAW_LENGTH ? raw : `${raw.slice(0, SHOWN_RAW_LENGTH)}…`;
      const quoted = excerpt === undefined ? '' : `\n    ${printable(excerpt)}`;
      return terminal.print(`${start}${printable(withFlags(message))} (${code})${quoted}`);
    },
    warning: ({ message }) => terminal.tell(`warning: ${message}`, prefix),
    done: ({ rows, badRowCount }) =>
      terminal.print(`${start}${plural(rows, 'good row')}, ${plural(badRowCount, 'bad row')}`),
    failed: (error) => terminal.tell(messageOf(error), prefix),
  };
}

/** One line for the file. Its bad rows are written as they come, since there may be millions. */
function asJson(file: string, terminal: Terminal): Listing {
  const warnings: Warning[] = [];
  const start = `${toPrintableJson({ file }).slice(0, -1)},"badRows":[`;
  let count = 0;
  const end = (rest: object): Promise<void> =>
    terminal.print(
      `${count === 0 ? start : ''}],${toPrintableJson({ badRowCount: count, warnings, ...rest }).slice(1)}`,
    );
  return {
    badRow: ({ cause: _cause, ...badRow }) =>
      terminal.write(`${count++ === 0 ? start : ','}${toPrintableJson(badRow)}`),
    warning: (warning) => void warnings.push(warning),
    done: ({ rows }) => end({ rows }),
    failed: (error) =>
      end({ error: { ...(isCsvError(error) ? error : { code: Object(error).code }), message: messageOf(error) } }),
  };
}
