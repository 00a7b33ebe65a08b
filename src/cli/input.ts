// Opens the input of convert, whatever its format, as batches of rows.
import { openDecoder } from '#codecs';
import { decodeUtf8 } from '#platform';
import { ByteWindow } from '../core/byte-window';
import { type BadRow, badRowError, CsvError } from '../core/errors';
import { Transcoder } from '../encoding/transcoder';
import { read } from '../full/functions';
import { invalidOption } from '../options/option-rules';
import type { ReadOptions } from '../options/read-options';
import { readSettings } from '../options/read-settings';
import type { ChunkReader } from '../source/chunks';
import { Gunzip } from '../source/gunzip';
import { chunkReader, OPEN_SOURCE, type Source } from '../source/source';
import { JsonRows } from './json-rows';
import { sourceOf, type Terminal } from './terminal';

export type Format = 'csv' | 'tsv' | 'json' | 'ndjson';

const JSON_START = /^\s*(?:\[\s*(?:[[\]]|$)|(?:\[\s*)?\{\s*(?:\}|"(?:[^"\\\n]|\\.)*"\s*:))/;

export interface Input {
  format: Format;
  source: Source;
}

/** The format that a flag states, or else the path's extension. */
export function formatOf(flag: string, stated: string | undefined, path: string | undefined): Format | undefined {
  const name = stated ?? /\.(\w+)(?:\.gz)?$/.exec(path ?? '')?.[1].toLowerCase();
  if (name === 'jsonl') return 'ndjson';
  if (name === 'csv' || name === 'tsv' || name === 'json' || name === 'ndjson') return name;
  if (stated !== undefined) throw invalidOption(`${flag} must be json, ndjson, csv or tsv.`);
  return undefined;
}

export async function openInput(file: string, from: string | undefined, signal: AbortSignal): Promise<Input> {
  const format = formatOf('--from', from, file);
  if (format) return { format, source: sourceOf(file) };
  const { start, source } = await peek(file, signal);
  return { format: JSON_START.test(new TextDecoder().decode(start?.subarray(0, 4096))) ? 'json' : 'csv', source };
}

/** The first bytes of the input, unpacked, and a source that still gives all of it. */
export async function peek(
  file: string,
  signal: AbortSignal,
): Promise<{ start: Uint8Array | undefined; source: Source }> {
  const reader = new Gunzip(chunkReader(sourceOf(file)));
  signal.addEventListener('abort', () => reader.close());
  const start = (await reader.next()) as Uint8Array | undefined;
  const peeked = start ? [start] : [];
  const replay: ChunkReader = {
    // What is unpacked has no known size.
    size: reader.packedBytes === undefined ? reader.size : undefined,
    next: async () => peeked.pop() ?? reader.next(),
    close: () => reader.close(),
  };
  return { start, source: { [OPEN_SOURCE]: () => replay } as unknown as Source };
}

export interface Batches extends AsyncIterable<object[]> {
  /** The columns in the file's order, once reading has begun; empty where the format has none. */
  keys(): string[];
}

function refuse(badRow: BadRow): never {
  throw badRowError({ ...badRow, message: `${badRow.message} To leave out such rows, add --on-bad-row skip.` });
}

export function csvBatches({ source }: Input, options: Omit<ReadOptions, 'schema'>, terminal: Terminal): Batches {
  const skips = options.onBadRow === 'skip' || options.onBadRow === 'collect';
  const onBadRow: ReadOptions['onBadRow'] = skips
    ? ({ message }) => terminal.tell(`skipped: ${message}`)
    : (options.onBadRow ?? refuse);
  // A live feed must not wait for a full chunk.
  const reader = read(source, {
    ...options,
    ...terminal.hooks,
    onBadRow,
    chunkSize: options.sampleRows === 0 ? 1 : 1000,
  });
  return {
    keys: () => (options.header === false ? [] : reader.report.keys),
    [Symbol.asyncIterator]: () => reader.chunks()[Symbol.asyncIterator](),
  };
}

export function jsonBatches(
  { source, format }: Input,
  limit: number,
  terminal: Terminal,
  signal: AbortSignal,
): Batches {
  async function* batches(): AsyncGenerator<object[]> {
    const reader = new Gunzip(chunkReader(source));
    signal.addEventListener('abort', () => reader.close());
    const window = new ByteWindow();
    // A byte-order mark overrules the encoding.
    const transcoder = new Transcoder(window, readSettings({ encoding: 'utf-8' }), { openDecoder });
    const json = new JsonRows(format === 'ndjson');
    const done = { rows: 0, bytes: 0 };
    try {
      while (!window.closed && done.rows < limit) {
        const chunk = await reader.next();
        signal.throwIfAborted();
        if (chunk === undefined) transcoder.end();
        else transcoder.write(chunk);
        if (transcoder.marks.next < Infinity)
          throw new CsvError('invalid-encoding', `The JSON has bytes that are not valid ${transcoder.encoding}.`);
        const rows = [...json.rowsOf(decodeUtf8(window.view(window.keepFrom, window.end)))].slice(0, limit - done.rows);
        window.keepFrom = window.end;
        done.rows += rows.length;
        done.bytes += chunk?.length ?? 0;
        terminal.progress({ ...done, bytes: reader.packedBytes ?? done.bytes, totalBytes: reader.size });
        if (rows.length > 0) yield rows;
      }
      if (done.rows < limit) json.end();
    } finally {
      await reader.close();
    }
  }
  return { keys: () => [], [Symbol.asyncIterator]: batches };
}
