// A file of its own, so that a bundler which drops it drops chardet too. It takes only the recognisers of legacy
// encodings, since chardet's entry point brings all the others.
import { big5, euc_jp, euc_kr, gb_18030, sjis } from 'chardet/lib/encoding/mbcs.js';
import {
  ISO_8859_1,
  ISO_8859_2,
  ISO_8859_5,
  ISO_8859_7,
  ISO_8859_8,
  ISO_8859_9,
  KOI8_R,
  windows_874,
  windows_1251,
  windows_1256,
  windows_1257,
} from 'chardet/lib/encoding/sbcs.js';
import type { DetectCharsets } from './platform';

export const detectCharsets: DetectCharsets = (bytes) => {
  const context = {
    byteStats: [],
    c1Bytes: bytes.some((byte) => byte >= 0x80 && byte < 0xa0),
    rawInput: bytes,
    rawLen: bytes.length,
    inputBytes: bytes,
    inputLen: bytes.length,
  };
  const multiByte = [sjis, big5, euc_jp, euc_kr, gb_18030];
  const iso = [ISO_8859_1, ISO_8859_2, ISO_8859_5, ISO_8859_7, ISO_8859_8, ISO_8859_9];
  return [...multiByte, ...iso, windows_1251, windows_1256, windows_1257, windows_874, KOI8_R]
    .flatMap((Recogniser) => new Recogniser().match(context) ?? [])
    .sort((a, b) => b.confidence - a.confidence);
};
