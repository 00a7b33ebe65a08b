import type { Columns } from '../../columns/columns';
import { showValue } from '../../core/show';
import { atLeast, invalidOption } from '../../options/option-rules';
import type { ReadOptions } from '../../options/read-options';
import type { Source } from '../../source/source';
import { chunkReader, OPEN_SOURCE } from '../../source/source';
import { FILE_PATH } from '../files/file-source';
import { anchored, pathText } from '../files/paths';

export interface ThreadedOptions extends ReadOptions {
  /** Threads that read a file from `fromFile`, this one included. Default: `1`. */
  threads?: number;
}

/** Reads a source into typed columns, a file on several threads if asked. The result is the same on any number. */
export async function readColumns(source: Source, options?: ThreadedOptions): Promise<Columns> {
  const { threads = 1, ...rest } = options ?? {};
  if (!atLeast(1).accepts(threads))
    throw invalidOption(`The option threads must be ${atLeast(1).expected}, not ${showValue(threads)}.`);
  if (threads === 1) {
    const held = heldSource(source);
    return (await import('../../columns/read-columns')).columnsFrom(held, rest);
  }
  const path = (source as { [FILE_PATH]?: string | URL } | undefined)?.[FILE_PATH];
  if (path === undefined)
    throw invalidOption('The option threads needs a whole file as its source: use fromFile(path).');
  const file = anchored(pathText(path));
  return (await import('./read-on-threads')).columnsOnThreads(file, threads, rest);
}

/** Takes a source in hand at once, since a stream that fails while nobody listens to it ends the process. */
function heldSource(source: Source): Source {
  if (typeof source === 'string') return source;
  const reader = chunkReader(source);
  return { [OPEN_SOURCE]: () => reader } as unknown as Source;
}
