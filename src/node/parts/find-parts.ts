import { constants, open } from 'node:fs/promises';
import { CsvError } from '../../core/errors';
import { GUESSING } from '../../full/guessing';
import type { ReadOptions } from '../../options/read-options';
import { SAMPLE_SIZE } from '../../plan/sampled-records';
import { RowFeed } from '../../read/row-feed';
import { FileReader } from '../files/file-reader';
import { type Cut, Cutter } from './cutter';
import { checkSplittable, fileOffsets } from './file-start';
import { digestSegment, joinDigests, SEGMENT_SIZE, segmentsOf, stampOf } from './fingerprint';
import { carriedOptions, PART_VERSION, type Part } from './part';

/** Scans the file for at most `count` parts, or for parts of about `partSize` bytes. */
export async function findParts(
  place: string,
  count: number,
  partSize: number | undefined,
  options: ReadOptions | undefined,
): Promise<Part[]> {
  const cutter = new Cutter(count, partSize);
  const feed: RowFeed = new RowFeed(GUESSING, new FileReader(place), options, {
    begin({ tokenizer }) {
      checkSplittable(feed);
      return cutter.start(tokenizer, feed.report.totalBytes ?? 0);
    },
  });
  const file = await open(place, constants.O_RDONLY | constants.O_NONBLOCK).catch(async (error) => {
    await feed.close();
    throw error;
  });
  const digests: Uint8Array[] = [];
  let isOver = false;
  try {
    const stats = await file.stat({ bigint: true });
    if (!stats.isFile()) throw new CsvError('not-splittable', 'Only a regular file can be split.');
    const size = Number(stats.size);
    const digestAll = async (): Promise<void> => {
      const buffer = new Uint8Array(SEGMENT_SIZE);
      while (digests.length * SEGMENT_SIZE < size && !isOver)
        digests.push(await digestSegment(file, digests.length, buffer));
    };
    const [cuts] = await Promise.all([findCuts(feed, cutter, place), digestAll()]);
    const stamp = stampOf(stats);
    if (stampOf(await file.stat({ bigint: true })) !== stamp)
      throw new CsvError('file-changed', 'The file changed while it was being split.');

    const { newline, keys, types } = feed.report;
    const shared = { ...feed.summary().stored, newline, keys, types, ...carriedOptions(options) };
    const sampleEnd = Math.min(size, cuts[0].offset + SAMPLE_SIZE);
    return cuts.map(({ offset: start, line, record }, index) => {
      const end = cuts[index + 1]?.offset ?? size;
      const digest = joinDigests(segmentsOf(start, end, sampleEnd).map((segment) => digests[segment]));
      return {
        version: PART_VERSION,
        index,
        start,
        end,
        line,
        record,
        ...shared,
        file: { size, stamp, sampleEnd, digest },
      };
    });
  } finally {
    isOver = true;
    await Promise.all([feed.close(), file.close()]);
  }
}

async function findCuts(feed: RowFeed, cutter: Cutter, path: string | URL): Promise<Cut[]> {
  await feed.next();
  // A part has one encoding, but below the sample a whole read takes lines for UTF-8 until it has to guess another.
  if (feed.summary().decoding.hasTwoEncodings)
    throw new CsvError(
      'not-splittable',
      'A file in two encodings cannot be split. Convert it first, or read it whole.',
    );
  const offsets = await fileOffsets(feed, path, cutter.cuts);
  return cutter.cuts.map((cut, i) => ({ ...cut, offset: offsets[i] }));
}
