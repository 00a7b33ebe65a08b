// Tells whether a file is still the one that was split, also where it is a copy on another machine.
import { createHash, webcrypto } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';

/** Part of the format of a part, like the digest's algorithm. */
export const SEGMENT_SIZE = 2 ** 20;

/** Equal only for the very same file, untouched. A copy has another stamp, and has to be read to be trusted. */
export function stampOf({ ino, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino}-${mtimeNs}-${ctimeNs}`;
}

/** The segments that a part depends on: its own, and those up to `sampleEnd`, where its header and types come from. */
export function segmentsOf(start: number, end: number, sampleEnd: number): number[] {
  const between = (from: number, to: number): number[] => {
    const first = Math.floor(from / SEGMENT_SIZE);
    return Array.from({ length: Math.ceil(to / SEGMENT_SIZE) - first }, (_, i) => first + i);
  };
  return [...new Set([...between(0, sampleEnd), ...between(start, end)])];
}

/** Runs on the thread pool, beside whatever the main thread does. This guards against accidents, not attacks. */
export async function digestSegment(
  file: FileHandle,
  segment: number,
  buffer: Uint8Array<ArrayBuffer>,
): Promise<Uint8Array> {
  let length = 0;
  for (let last = -1; length < SEGMENT_SIZE && length > last; ) {
    last = length;
    length += (await file.read(buffer, length, SEGMENT_SIZE - length, segment * SEGMENT_SIZE + length)).bytesRead;
  }
  return new Uint8Array(await webcrypto.subtle.digest('SHA-1', buffer.subarray(0, length)));
}

export function joinDigests(digests: readonly Uint8Array[]): string {
  return digests.reduce((hash, digest) => hash.update(digest), createHash('sha1')).digest('hex');
}

/** What a part remembers of its file. */
interface FileFacts {
  size: number;
  stamp: string;
  sampleEnd: number;
  digest: string;
}

export async function isSameFile(
  handle: FileHandle,
  stats: BigIntStats,
  { start, end, file }: { start: number; end: number; file: FileFacts },
): Promise<boolean> {
  if (Number(stats.size) !== file.size) return false;
  if (stampOf(stats) === file.stamp) return true;
  const buffer = new Uint8Array(SEGMENT_SIZE);
  const digests: Uint8Array[] = [];
  for (const segment of segmentsOf(start, end, file.sampleEnd))
    digests.push(await digestSegment(handle, segment, buffer));
  return joinDigests(digests) === file.digest;
}
