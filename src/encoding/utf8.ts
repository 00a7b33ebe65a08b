import { isContinuationByte } from '../core/bytes';

function lengthFromLead(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The length of the valid character at `at`, or 0. */
export function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const length = lengthFromLead(lead);
  if (at + length > bytes.length) return 0;
  for (let i = 1; i < length; i++) if (!isContinuationByte(bytes[at + i])) return 0;
  // These leads would otherwise allow overlong forms, surrogates and code points past U+10FFFF.
  const second = bytes[at + 1];
  const tooLow = (lead === 0xe0 && second < 0xa0) || (lead === 0xf0 && second < 0x90);
  const tooHigh = (lead === 0xed && second > 0x9f) || (lead === 0xf4 && second > 0x8f);
  return tooLow || tooHigh ? 0 : length;
}

/** The length without a last character that more bytes may complete. */
export function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (!isContinuationByte(byte)) return lengthFromLead(byte) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Whether more of the non-ASCII characters are valid UTF-8 than are stray bytes. */
export function isMostlyUtf8(bytes: Uint8Array): boolean {
  let balance = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = characterLength(bytes, at);
    if (length !== 1) balance += length === 0 ? -1 : 1;
    at += length || 1;
  }
  return balance >= 0;
}
