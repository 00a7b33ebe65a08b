// Goes through a file that is to be appended to, for its encoding and for the text at its two ends.

import { openDecoder } from '#codecs';
import { decodeUtf8 } from '#platform';
import { ByteWindow } from '../../core/byte-window';
import { isContinuationByte, startsWith } from '../../core/bytes';
import { CsvError, isCsvError } from '../../core/errors';
import { GZIP_SIGNATURE } from '../../encoding/signatures';
import { Transcoder } from '../../encoding/transcoder';
import { wholeLength } from '../../encoding/utf8';
import { createDetector } from '../../guess/guesser';
import { readSettings } from '../../options/read-settings';
import type { WriteSettings } from '../../options/write-settings';
import type { ChunkReader } from '../../source/chunks';
import { Gunzip } from '../../source/gunzip';
import { chunkReader } from '../../source/source';
import { fileSource } from '../files/file-source';

/** The bytes that are kept of each end. */
const END_SIZE = 128 * 1024;
/** A header, a last block without data, and a checksum and a length of zero. */
const EMPTY_GZIP_MEMBER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0);

/** The ends of a file's text, which may start or end within a row. If the file `isWhole`, then `tail` is all of it. */
interface Scanned {
  encoding: string;
  head: string;
  tail: string;
  isWhole: boolean;
  isGzip: boolean;
}

/** Reads the whole file: the first byte that tells its encoding may come last. */
export async function scanText(path: string, given: WriteSettings): Promise<Scanned> {
  try {
    return await scan(withEmptyMember(chunkReader(fileSource(path))), given);
  } catch (error) {
    if (!isCsvError(error) || error.code !== 'invalid-input') throw error;
    // A file that is damaged fails without the added member too, and with the better message.
    await scan(chunkReader(fileSource(path)), given);
    const reason = 'The gzip data is padded with zeros, and nothing behind those can be read.';
    throw new CsvError('invalid-input', `Nothing was appended. ${reason} Unpack the file and pack it again.`, {
      reason,
    });
  }
}

/** Puts a member behind a gzip file, as an append will. Behind zeros that pad the file, it cannot be read. */
function withEmptyMember(file: ChunkReader): ChunkReader {
  let isGzip: boolean | undefined;
  return {
    async next() {
      const chunk = (await file.next()) as Uint8Array | undefined;
      isGzip ??= chunk !== undefined && startsWith(chunk, GZIP_SIGNATURE);
      if (chunk || !isGzip) return chunk;
      isGzip = false;
      return EMPTY_GZIP_MEMBER;
    },
    close: () => file.close(),
  };
}

async function scan(file: ChunkReader, given: WriteSettings): Promise<Scanned> {
  const window = new ByteWindow();
  const settings = readSettings({ invalidBytes: '?' });
  const transcoder = new Transcoder(window, settings, {
    openDecoder,
    createDetector: (outlet) => createDetector(outlet, settings),
  });
  const source = new Gunzip(file);
  let head: string | undefined;
  try {
    for (let chunk = await source.next(); chunk !== undefined; chunk = await source.next()) {
      given.signal?.throwIfAborted();
      if (window.end > 2 * END_SIZE) {
        head ??= textOf(window.view(0, END_SIZE));
        window.keepFrom = window.end - END_SIZE;
      }
      transcoder.write(chunk);
    }
  } finally {
    await source.close();
  }
  transcoder.end();
  const isWhole = window.end <= 2 * END_SIZE;
  head ??= textOf(window.view(0, Math.min(END_SIZE, window.end)));
  const tail = textOf(window.view(isWhole ? 0 : window.end - END_SIZE, window.end));
  // What the bytes prove comes first, then what the caller says, then a guess.
  const guess = transcoder.guessedEncoding;
  const isProven = transcoder.settled && guess === undefined;
  const isPossible = given.encoding !== 'utf-8' && (window.end === 0 || !/^utf-/.test(given.encoding));
  const encoding = isProven ? transcoder.encoding : isPossible ? given.encoding : (guess ?? 'utf-8');
  return { encoding, head, tail, isWhole, isGzip: source.packedBytes !== undefined };
}

/** Leaves out the characters that the two ends of these bytes cut. */
function textOf(bytes: Uint8Array): string {
  const start = bytes.findIndex((byte) => !isContinuationByte(byte));
  return decodeUtf8(bytes.subarray(Math.max(0, start), wholeLength(bytes)));
}
