import { join } from 'node:path';
import { CsvError, isCsvError } from '../../core/errors';
import { isDate } from '../../core/kinds';
import { show, showValue } from '../../core/show';
import { Warnings } from '../../core/warnings';
import { checkOptions, either, FUNCTION, invalidOption, SIGNAL, TEXT } from '../../options/option-rules';
import type { WriteOptions } from '../../options/write-options';
import { type WriteSettings, writeSettings } from '../../options/write-settings';
import type { Source } from '../../source/source';
import { consuming } from '../../write/consuming';
import { checkRows, type RowSource } from '../../write/row-source';
import { anchored, pathText } from '../files/paths';
import { FileTree } from './file-tree';
import { type Params, PathPattern } from './path-pattern';
import type { PendingFile, RowFile } from './pending-file';

interface AttachOptions<Item> {
  /**
   * Makes each item a file of its own, in place of a row. The key that holds its content, or a function that gives
   * it: text, bytes or any other source. An item with none is passed over.
   */
  content: string | ((item: Item) => Source | null | undefined | Promise<Source | null | undefined>);
  /** Stops the write with the signal's reason. */
  signal?: AbortSignal;
}

interface WrittenFile {
  /** With the root in front. */
  path: string;
  params: Params;
  /** 0 for an attached file. */
  rows: number;
  bytes: number;
}

type Item = Record<string, unknown>;

/** What the rows of all files together may take in memory. */
const BUFFER_SIZE = 8 * 2 ** 20;
const MAX_OPEN_FILES = 8;

/**
 * Sends each item to the file that its values spell in the pattern, in any order and in flat memory. No file is
 * touched until all items have been read, and each appears whole or not at all.
 */
export async function writeDirectory<Given extends object>(
  root: string | URL,
  pattern: string,
  items: RowSource<Given>,
  options?: WriteOptions | AttachOptions<NoInfer<Given>>,
): Promise<WrittenFile[]> {
  const folder = pathText(root);
  const anchoredFolder = anchored(folder);
  const paths = new PathPattern(pattern);
  checkRows(items, true);
  const settings = settingsOf(options as WriteOptions | AttachOptions<Item> | undefined);
  const files = new Map<string, { params: Params; file: PendingFile }>();
  let buffered = 0;
  let hasContentKey: boolean | undefined;

  async function attach(
    tree: FileTree,
    item: Item,
    record: number,
    { content, signal }: AttachOptions<Item>,
  ): Promise<void> {
    const source = typeof content === 'string' ? (item?.[content] as Source | undefined) : await content(item);
    hasContentKey ||= typeof content !== 'string' || content in item;
    if (source === null || source === undefined) return;
    const { name, params, segments } = placeOf(paths, item, record);
    if (files.has(name))
      throw new CsvError('invalid-value', `Row ${record}: an earlier row has the file ${show(name)} already.`, {
        record,
      });
    const { attachedFile } = await import('./pending-file');
    files.set(name, { params, file: await attachedFile(await tree.place(segments), source, signal) });
  }

  function addRow(tree: FileTree, item: Item, record: number, writing: WriteSettings): Promise<void> | undefined {
    const { name, params, segments } = placeOf(paths, item, record);
    const known = files.get(name);
    const file = known?.file as RowFile | undefined;
    if (known && paths.names.some((key) => known.params[key] !== params[key])) {
      const message = `Row ${record}: an earlier row with other values has the file ${show(name)}. Part the values with "/".`;
      throw new CsvError('invalid-value', message, { record });
    }
    if (!file) {
      const opening = tree
        .place(segments)
        .then(async (place) => (await import('./pending-file')).RowFile.open(place, writing));
      return opening.then((opened) => {
        files.set(name, { params, file: opened });
        return addRow(tree, item, record, writing);
      });
    }
    try {
      buffered += file.add(item);
    } catch (error) {
      throw isCsvError(error)
        ? new CsvError(error.code, error.message.replace(/^Row \d+/, `Row ${record}`), {
            key: error.key,
            record,
            cause: error.cause,
          })
        : error;
    }
    if (buffered < BUFFER_SIZE) return undefined;
    buffered = 0;
    return inTurns([...files.values()], (each) => (each.file as RowFile).spill()).then(() => {});
  }

  return consuming(items, async (each) => {
    settings.signal?.throwIfAborted();
    const tree = await FileTree.open(anchoredFolder);
    try {
      await each(settings.signal, (item, record) =>
        'content' in settings
          ? attach(tree, item as Item, record, settings)
          : addRow(tree, item as Item, record, settings),
      );
      settings.signal?.throwIfAborted();
      if (hasContentKey === false) throw invalidOption('No item has the key that the option content names.');
      return await inTurns([...files], async ([name, { params, file }]) => ({
        path: join(folder, name),
        params,
        ...(await file.commit()),
      }));
    } catch (error) {
      await inTurns([...files.values()], ({ file }) => file.discard());
      await tree.undo();
      throw error;
    }
  });
}

function settingsOf(options: WriteOptions | AttachOptions<Item> | undefined): WriteSettings | AttachOptions<Item> {
  if (typeof options === 'object' && options !== null && 'content' in options) {
    const { content, signal } = checkOptions(options, { content: either(TEXT, FUNCTION), signal: SIGNAL });
    if (!content) throw invalidOption('The option content must be a key or a function.');
    return { content, signal };
  }
  const settings = writeSettings(options, 'file');
  const warnings = new Warnings(settings.onWarning);
  // A file takes late keys, so it need not hold rows back for its header.
  return { ...settings, sampleRows: 1, onWarning: (warning) => warnings.add(warning) };
}

function placeOf(paths: PathPattern, item: Item, record: number): { name: string; params: Params; segments: string[] } {
  if (Array.isArray(item))
    throw new CsvError('invalid-input', `Row ${record} is an array, but a pattern needs keys.`, { record });
  const texts = paths.names.map((key): [string, string] => {
    const value = item?.[key];
    const isValidDate = isDate(value) && !Number.isNaN(value.getTime());
    const text = isValidDate ? value.toISOString().replace('T00:00:00.000Z', '') : String(value);
    if (
      (isValidDate || ['string', 'number', 'bigint', 'boolean'].includes(typeof value)) &&
      text !== '' &&
      text.isWellFormed()
    )
      return [key, text];
    throw new CsvError(
      'invalid-value',
      `Row ${record}, column ${show(key)}: ${showValue(value)} cannot stand in a path. Give such rows a value first, such as "none".`,
      { record, key },
    );
  });
  const params = Object.fromEntries(texts);
  const segments = paths.fill(params);
  return { name: segments.join('/'), params, segments };
}

/** A few at a time. A failure is thrown once the others of its turn have ended. */
async function inTurns<Each, Result>(all: readonly Each[], work: (each: Each) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (let at = 0; at < all.length; at += MAX_OPEN_FILES) {
    const turn = all.slice(at, at + MAX_OPEN_FILES).map(work);
    await Promise.allSettled(turn);
    results.push(...(await Promise.all(turn)));
  }
  return results;
}
