import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { utf8 } from '../core/bytes';
import { compress, hasGzipName } from '../node/output/compress';
import { findDestination } from '../node/output/destination';
import { writeWhole } from '../node/output/write-whole';
import { createWriter } from '../node/output/writer';
import { invalidOption } from '../options/option-rules';
import { readSettings } from '../options/read-settings';
import type { WriteOptions } from '../options/write-options';
import type { Flags } from './flags';
import { type Batches, csvBatches, formatOf, jsonBatches, openInput } from './input';
import { toJson } from './json';
import type { Terminal } from './terminal';

/** Options of reading that writing has too, and that go to the output when the input is JSON. */
const SHARED = [
  'delimiter',
  'newline',
  'quote',
  'escape',
  'encoding',
  'decimal',
  'header',
  'sampleRows',
  'dateFormat',
  'locale',
  'timeZone',
  'nested',
  'verbatim',
  'nullValue',
];

export async function convert(file: string, flags: Flags, terminal: Terminal, signal: AbortSignal): Promise<number> {
  const output = flags.own.output === '-' ? undefined : flags.own.output;
  const to = formatOf('--to', flags.own.to, output);
  if (!to) throw invalidOption('convert needs --to json, ndjson, csv or tsv.');
  const { limit, sampleRows, timeZone } = readSettings(flags.read);
  const input = await openInput(file, flags.own.from, signal);
  const readsJson = input.format.endsWith('json');
  const writeFlags = { ...(readsJson && sharedFlags(flags)), ...flags.write };
  // Keys would be nested only to be flattened again.
  const readFlags = to.endsWith('json') ? flags.read : { ...flags.read, nested: false };
  const batches = readsJson
    ? jsonBatches(input, limit, terminal, signal)
    : csvBatches(input, { delimiter: flags.own.from === 'tsv' ? '\t' : undefined, ...readFlags, signal }, terminal);

  if (to === 'csv' || to === 'tsv') {
    await writeCsv(batches, output ?? terminal.output, {
      sampleRows,
      timeZone,
      delimiter: to === 'tsv' ? '\t' : ',',
      ...writeFlags,
      onWarning: terminal.warn,
      signal,
    });
    return 0;
  }
  if (Object.keys(writeFlags).length > 0) throw invalidOption(`The flags for writing CSV do not apply to ${to}.`);
  const chunks = jsonChunks(batches, to === 'json');
  if (output) await writeWhole(await findDestination(output), hasGzipName(output) ? compress(chunks) : chunks, signal);
  else await pipeline(chunks, terminal.output, { signal });
  return 0;
}

function sharedFlags({ read: { limit, ...flags } }: Flags): Flags['write'] {
  const other = Object.keys(flags).find((name) => !SHARED.includes(name));
  if (other) throw invalidOption(`The option ${other} is for reading CSV, but the input is JSON.`);
  return flags;
}

async function writeCsv(batches: Batches, output: string | Writable, options: WriteOptions): Promise<void> {
  const iterator = batches[Symbol.asyncIterator]();
  try {
    let step = await iterator.next();
    const keys = batches.keys();
    const writer = createWriter(output, step.done && keys.length > 0 ? { columns: keys, ...options } : options);
    try {
      if (!step.done && keys.length > 0) step.value[0] = withKeyOrder(step.value[0], keys);
      for (; !step.done; step = await iterator.next()) await writer.writeAll(step.value);
      await writer.close();
    } finally {
      await writer.abort();
    }
  } finally {
    await iterator.return?.();
  }
}

/** JavaScript lists integer-like keys first. Stating `columns` would mend that too, but drop any later key. */
function withKeyOrder(row: object, keys: readonly string[]): object {
  const whole = { ...Object.fromEntries(keys.map((key) => [key, undefined])), ...row };
  return new Proxy(whole, { ownKeys: () => [...new Set([...keys, ...Object.keys(row)])] });
}

async function* jsonChunks(batches: Batches, asList: boolean): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  try {
    for await (const rows of batches) {
      const lines = rows.map(toJson);
      yield utf8(asList ? `${isFirst ? '[' : ','}\n${lines.join(',\n')}` : `${lines.join('\n')}\n`);
      isFirst = false;
    }
  } catch (error) {
    // The message is to start on a line of its own. The list stays open, so that no reader takes it for whole.
    if (asList && !isFirst) yield utf8('\n');
    throw error;
  }
  if (asList) yield utf8(isFirst ? '[]\n' : '\n]\n');
}
