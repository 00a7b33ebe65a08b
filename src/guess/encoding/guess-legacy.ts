import { detectCharsets, openDecoder } from '#codecs';
import { concat, SPACE } from '../../core/bytes';
import { createDecoder } from '../../encoding/charsets';
import { doubleByteCost, isDoubleByte, singleByteCost, unassignedCost } from './text-cost';

const FALLBACK = 'windows-1252';
/** Bits by which another encoding has to be likelier than the fallback. */
const HEAD_START = 4;
/** Bits for each byte outside ASCII that chardet's full confidence is worth. */
const DETECTOR_WEIGHT = 2;
const WORDS_SIZE = 1024;

/** Always weighed, since on little text chardet may not name them at all. */
const COMMON = [FALLBACK, 'windows-1250', 'windows-1251', 'shift_jis', 'gbk', 'big5', 'euc-kr'];
/** Weighed at a cost, since they are met less often; all but Turkish only if chardet names them. */
const RARE = [
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
  'koi8-r',
  'euc-jp',
  'iso-8859-2',
  'iso-8859-5',
];
const RARE_COST = 8;
/** Excel for Mac writes it. It has letters where windows-1252 has quotes and dashes, so each of them costs these bits. */
const MAC_ROMAN = 'macintosh';
const MAC_ROMAN_COST = 2.5;
/** chardet gives the ISO name unless it sees a byte that only the Windows page has. */
const SUPERSETS: Readonly<Record<string, string>> = {
  'iso-8859-1': FALLBACK,
  'iso-8859-2': 'windows-1250',
  'iso-8859-7': 'windows-1253',
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
  gb18030: 'gbk',
};

/** The likeliest encoding of bytes that are not UTF-8. */
export function guessLegacyEncoding(bytes: Uint8Array): string {
  const words = wordsOutsideAscii(bytes);
  const outsideAscii = words.filter((byte) => byte >= 0x80).length;
  const weight = (DETECTOR_WEIGHT * outsideAscii) / 100;
  const confidences = new Map([...COMMON, 'windows-1254', MAC_ROMAN].map((encoding) => [encoding, 0]));
  for (const { name, confidence } of detectCharsets(words).reverse()) {
    const detected = name.toLowerCase();
    for (const encoding of [detected, SUPERSETS[detected]]) {
      if (COMMON.includes(encoding) || RARE.includes(encoding)) confidences.set(encoding, confidence);
    }
  }

  // chardet does not know Mac Roman, but its trigrams have told that the language is a western one.
  confidences.set(MAC_ROMAN, (confidences.get(FALLBACK) ?? 0) / 2);

  let best = FALLBACK;
  let least = Infinity;
  for (const [encoding, confidence] of confidences) {
    const prior = encoding === FALLBACK ? -HEAD_START : RARE.includes(encoding) ? RARE_COST : 0;
    let cost = prior + (encoding === MAC_ROMAN ? MAC_ROMAN_COST * outsideAscii : 0) - weight * confidence;
    if (isDoubleByte(encoding)) cost += doubleByteCost(words, encoding);
    // Decoding can only add to the cost, and the tables of a double-byte encoding take long to load.
    if (cost >= least) continue;
    const decoder = createDecoder(openDecoder, encoding);
    const text = decoder.write(words) + decoder.end();
    cost += isDoubleByte(encoding) ? unassignedCost(text) : singleByteCost(text, encoding);
    if (cost < least) [best, least] = [encoding, cost];
  }
  return best;
}

/**
 * Each such word once, with a space after it: the ASCII around them would drown the evidence, and a
 * repeated name is no further evidence. Bytes from 0x40 on stay together, since they may be trail bytes.
 */
function wordsOutsideAscii(bytes: Uint8Array): Uint8Array {
  const words = new Map<string, Uint8Array>();
  let size = 0;
  for (let start = 0, end = 0; start < bytes.length && size < WORDS_SIZE; start = ++end) {
    let seen = 0;
    while (end < bytes.length && bytes[end] >= 0x40 && end - start < WORDS_SIZE) seen |= bytes[end++];
    if (seen < 0x80) continue;
    const word = bytes.subarray(start, end);
    const key = String.fromCharCode(...word);
    if (words.has(key)) continue;
    words.set(key, word);
    size += word.length + 1;
  }
  return concat([...words.values()].flatMap((word) => [word, Uint8Array.of(SPACE)]));
}
