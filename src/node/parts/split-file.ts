import { atLeast, checkOptions, invalidOption } from '../../options/option-rules';
import type { ReadOptions } from '../../options/read-options';
import { anchored, pathText } from '../files/paths';
import type { Part } from './part';

export type Split = { parts: number; partSize?: undefined } | { partSize: number; parts?: undefined };

/**
 * Cuts a file at record boundaries into about equal parts: at most `parts`, or of about `partSize` bytes. Read with
 * `fromFile(path, part)`, anywhere and in any order, they give exactly the file's rows. It scans the whole file.
 */
export async function splitFile(path: string | URL, split: Split, options?: ReadOptions): Promise<Part[]> {
  const place = anchored(pathText(path));
  const { parts, partSize } = checkOptions<{ parts?: number; partSize?: number }>(split, {
    parts: atLeast(1),
    partSize: atLeast(1),
  });
  if ((parts === undefined) === (partSize === undefined))
    throw invalidOption('splitFile needs either { parts } or { partSize }.');
  if (options?.limit !== undefined)
    throw invalidOption('The option limit cannot hold across parts. Pass it to the read of one.');
  const { findParts } = await import('./find-parts');
  return findParts(place, parts ?? Infinity, partSize, options);
}
