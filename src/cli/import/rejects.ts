// The file of rejected rows, which is made to be mended and imported again.

import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { BadRow } from '../../core/errors';
import { type Destination, findDestination } from '../../node/output/destination';
import { createWriter, type Writer } from '../../node/output/writer';
import type { RowFeed } from '../../read/row-feed';

/** The first column, since a bad row may have too many cells or too few. */
const REASON = 'rowmill_reason';
const STARTS_WITH_REASON = new RegExp(`^\\W{0,4}${[...REASON].join('\0?')}`);

/** What the flags say of these is true of the first file, and not of its rejects. */
const LAYOUT = [
  ...['encoding', 'delimiter', 'mergeDelimiters', 'newline', 'quote', 'escape', 'comment'],
  ...['skipLines', 'header', 'headerRows', 'skipFooter'],
];

export function isRejectsFile(start: Uint8Array | undefined): boolean {
  return STARTS_WITH_REASON.test(Buffer.from(start?.subarray(0, 64) ?? []).toString('latin1'));
}

/** The options with which a file of rejects gives the cells of the file that it came from. */
export function forRejectsFile(flags: Record<string, unknown>): Record<string, unknown> {
  const kept = Object.fromEntries(Object.entries(flags).filter(([name]) => !LAYOUT.includes(name)));
  const omit = flags.select ? undefined : [REASON, ...((flags.omit as string[] | undefined) ?? [])];
  // Every row of it may be odd, so there is nothing to guess its layout from.
  return {
    ...kept,
    omit,
    header: true,
    headerRows: 1,
    skipLines: 0,
    skipFooter: 0,
    quote: '"',
    escape: 'double',
    unescapeFormulas: true,
  };
}

export function withoutRejectsSuffix(stem: string): string {
  return stem.replace(/\.rejects(?:-\d+)?$/, '');
}

/** Never the name of a file that exists, in which someone may have mended rows. */
export function freeRejectsPath(stem: string): string {
  for (let number = 1; ; number++) {
    const path = `${stem}.rejects${number > 1 ? `-${number}` : ''}.csv`;
    if (!existsSync(path)) return path;
  }
}

/**
 * Appears only if a row is added, and whole or not at all. It is complete before the commit, under another name, and takes
 * its own only after that: it may replace the file that is being imported, whose rows are safe nowhere else until then.
 */
export class RejectsFile {
  readonly path: string;
  /** Whether other rows have shown that, which the rejected ones alone may not. */
  hasDecimalCommas = false;
  /** The cells in front of a row's own, which it has if it was rejected before. */
  readonly #oldReasons: number;
  #writer: Writer | undefined;
  #pending: { path: string; destination: Destination } | undefined;

  constructor(path: string, hasOldReasons: boolean) {
    this.path = path;
    this.#oldReasons = Number(hasOldReasons);
  }

  async add({ code, message, line, reason, cause, cells = [] }: BadRow, { report, plan }: RowFeed): Promise<void> {
    if (!this.#writer) {
      this.hasDecimalCommas = plan?.columns.some(({ decimalMark }) => decimalMark === ',') ?? false;
      // A semicolon keeps 1.250 from passing for a decimal when the file is read again.
      const delimiter = this.hasDecimalCommas || report.delimiter === ';' ? ';' : ',';
      const destination = await findDestination(this.path);
      const hidden = join(dirname(destination.path), `.${randomUUID().slice(0, 8)}.${basename(this.path)}`);
      if (!destination.isStream) this.#pending = { path: hidden, destination };
      this.#writer = createWriter(this.#pending?.path ?? this.path, { delimiter, bom: true, header: false });
      const names = report.headers.length > 0 ? report.headers : report.keys;
      await this.#writer.write([REASON, ...names.slice(this.#oldReasons)]);
    }
    const why = reason && cause === undefined ? `Line ${line}: ${reason}` : message;
    // Only the start of such a row has been kept, which must not pass for all of it when the file is sent again.
    if (code.endsWith('-too-large')) await this.#writer.write([`${why} Copy the row from the first file.`]);
    else await this.#writer.write([why, ...cells.slice(this.#oldReasons)]);
  }

  async close(): Promise<void> {
    await this.#writer?.close();
  }

  /** Call it after the commit. If it fails, the rows stay under the other name, which the error gives. */
  async publish(): Promise<void> {
    const pending = this.#pending;
    this.#pending = undefined;
    if (!pending) return;
    const { path, stats } = pending.destination;
    if (stats) await chmod(pending.path, stats.mode);
    await rename(pending.path, path);
  }

  /** Does nothing once it is published. */
  async discard(): Promise<void> {
    await this.#writer?.abort();
    if (this.#pending) await rm(this.#pending.path, { force: true });
  }
}
