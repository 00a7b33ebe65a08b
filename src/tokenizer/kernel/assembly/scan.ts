// Finds the cells of well-formed records, 64 bytes at a time.
//
// RecordScanner defines the grammar. Whatever is accepted here must come out exactly as it would
// there, and anything else is left to it: `scan` stops in front of the first record in doubt.
// Quote parity tells which separators count. It is wrong after a quote in mid-cell, but then the
// cell that holds that quote fails `storeUntidyCell` before anything behind it is used.
import {
  ACCEPT_CR,
  ACCEPT_CRLF,
  ACCEPT_LF,
  BLANK,
  BYTES_AT,
  CELL_COUNT,
  CELLS_AT,
  END,
  FIRST_CELL,
  IS_UNESCAPED,
  LINE,
  LINE_COUNT,
  NO_BYTE,
  PROGRESS_AT,
  REACHED,
  RECORD_COUNT,
  RECORD_FIELDS,
  RECORDS_AT,
  START,
  UNENDED_UNTIL,
  WIDTH,
} from '../../layout';
import { atMostMask, bitsBelow, equalMask, prefixXor } from './masks';

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;

let delimiter = 0;
let quote = 0;
let escapeByte = 0;
let lineEnds = 0;
let trims = false;
let marksBlanks = false;
let commentStart = 0;
let fenceStart = 0;
let maxLength = 0;
let maxWidth = 0;
let keepsInnerQuotes = false;
/** The place of the last quote that was found to be text. */
let lastInnerQuote = -1;

/** Records that hold `newEscapeByte`, start with a byte-order mark or like a comment or a fence, or pass a maximum are left alone. */
export function configure(
  newDelimiter: i32,
  newQuote: i32,
  newEscapeByte: i32,
  newLineEnds: i32,
  newTrims: bool,
  newMarksBlanks: bool,
  newCommentStart: i32,
  newFenceStart: i32,
  newMaxLength: i32,
  newMaxWidth: i32,
  newKeepsInnerQuotes: bool,
): void {
  delimiter = newDelimiter;
  quote = newQuote;
  escapeByte = newEscapeByte;
  lineEnds = newLineEnds;
  trims = newTrims;
  marksBlanks = newMarksBlanks;
  commentStart = newCommentStart;
  fenceStart = newFenceStart;
  maxLength = newMaxLength;
  maxWidth = newMaxWidth;
  keepsInnerQuotes = newKeepsInnerQuotes;
}

function byteAt(at: i32): i32 {
  return load<u8>(at, BYTES_AT);
}

/** Also at 0, where `at - 1` would wrap around as an address. */
function byteBefore(at: i32): i32 {
  return load<u8>(at, BYTES_AT - 1);
}

function isPadding(byte: i32): bool {
  return byte === SPACE || byte === TAB;
}

function progress(field: i32): i32 {
  return load<i32>(field << 2, PROGRESS_AT);
}

function setProgress(field: i32, value: i32): void {
  store<i32>(field << 2, value, PROGRESS_AT);
}

function storeCell(cell: i32, start: i32, end: i32): void {
  store<i32>(cell << 3, start, CELLS_AT);
  store<i32>(cell << 3, end, CELLS_AT + 4);
}

/** Appends the records between the two offsets, and returns the offset after the last one it took. */
export function scan(from: i32, to: i32): i32 {
  const delimiters = i8x16.splat(i8(delimiter));
  const quoteBytes = i8x16.splat(i8(quote));
  const lineFeeds = i8x16.splat(i8(LF));
  const returns = i8x16.splat(i8(CR));

  let recordStart = from;
  let cellStart = from;
  let cell = progress(CELL_COUNT);
  // What the 64 bytes before leave open.
  let insideCarry: u64 = 0;
  let returnCarry: u64 = 0;
  let cellQuotes = 0;
  let innerLines = 0;
  lastInnerQuote = -1;

  for (let base = from; base < to; base += 64) {
    const a = v128.load(base, BYTES_AT);
    const b = v128.load(base, BYTES_AT + 16);
    const c = v128.load(base, BYTES_AT + 32);
    const d = v128.load(base, BYTES_AT + 48);
    let quotes = inline.always(equalMask(a, b, c, d, quoteBytes));
    const lf = inline.always(equalMask(a, b, c, d, lineFeeds));
    const cr = inline.always(equalMask(a, b, c, d, returns));
    // A CRLF stands at its CR.
    const breaks = cr | (lf & ~((cr << 1) | returnCarry));
    returnCarry = cr >> 63;

    let separators = inline.always(equalMask(a, b, c, d, delimiters)) | breaks;
    let quotedBreaks: u64 = 0;
    if ((quotes | insideCarry) !== 0) {
      let inside = inline.always(prefixXor(quotes)) ^ insideCarry;
      // A quote that seems to open a cell, though it follows neither a separator nor a quote, may be an inch mark.
      let unchecked: u64 = keepsInnerQuotes ? ~u64(0) : 0;
      for (let odd = quotes & inside & ~((separators | lf | quotes) << 1) & unchecked; odd !== 0; ) {
        const bit = odd & (0 - odd);
        unchecked = 0 - (bit << 1);
        if (inline.always(isInnerQuote(base + i32(ctz(odd)), from))) {
          quotes ^= bit;
          inside ^= 0 - bit;
        }
        odd = quotes & inside & ~((separators | lf | quotes) << 1) & unchecked;
      }
      insideCarry = u64(i64(inside) >> 63);
      separators &= ~inside;
      quotedBreaks = inside & (lineEnds & ACCEPT_CR ? breaks : lf);
    }
    if (to - base < 64) separators &= bitsBelow(to - base);
    let escapes: u64 = 0;
    if (escapeByte !== NO_BYTE) {
      escapes = inline.always(equalMask(a, b, c, d, i8x16.splat(i8(escapeByte))));
      if (escapes !== 0) separators &= bitsBelow(i32(ctz(escapes)));
    }

    // Where no cell has quotes or padding, which is most of most files, there is nothing to check.
    if ((quotes | u64(cellQuotes)) === 0 && byteAt(cellStart) > SPACE && byteBefore(base) > SPACE) {
      const padding = inline.always(atMostMask(a, b, c, d, i8x16.splat(i8(SPACE)))) & ~(separators | lf);
      if ((padding & (((separators | lf) << 1) | (separators >> 1))) === 0) {
        // Within a long record, a loop that does nothing else keeps all in registers.
        for (; breaks === 0 && separators !== 0; separators &= separators - 1) {
          const end = base + i32(ctz(separators));
          storeCell(cell++, cellStart, end);
          cellStart = end + 1;
        }
        for (; separators !== 0; separators &= separators - 1) {
          const place = ctz(separators);
          const end = base + i32(place);
          storeCell(cell++, cellStart, end);
          cellStart = end + 1;
          if (((breaks >> place) & 1) === 0) continue;
          cellStart = inline.always(storeRecord(recordStart, end, to, cell, innerLines));
          if (cellStart < 0) return giveUp(recordStart, end);
          recordStart = cellStart;
          innerLines = 0;
        }
      }
    }

    while (separators !== 0) {
      const upToHere = separators ^ (separators - 1);
      const end = base + i32(ctz(separators));
      const endsRecord = (breaks & separators & upToHere) !== 0;
      separators &= separators - 1;

      cellQuotes += i32(popcnt(quotes & upToHere));
      quotes &= ~upToHere;
      if ((cellQuotes | i32(byteAt(cellStart) <= SPACE) | i32(byteBefore(end) <= SPACE)) === 0) {
        storeCell(cell, cellStart, end);
      } else if (cellQuotes === 2 && byteAt(cellStart) === quote && byteBefore(end) === quote) {
        storeCell(cell, cellStart + 1, end - 1);
      } else if (!inline.always(storeUntidyCell(cell, cellStart, end, cellQuotes))) {
        return giveUp(recordStart, end);
      }
      cell++;
      cellQuotes = 0;
      cellStart = end + 1;

      if (endsRecord) {
        innerLines += i32(popcnt(quotedBreaks & upToHere));
        quotedBreaks &= ~upToHere;
        cellStart = inline.always(storeRecord(recordStart, end, to, cell, innerLines));
        if (cellStart < 0) return giveUp(recordStart, end);
        recordStart = cellStart;
        innerLines = 0;
      }
    }
    if (escapes !== 0) return giveUp(recordStart, cellStart);
    cellQuotes += i32(popcnt(quotes));
    innerLines += i32(popcnt(quotedBreaks));
  }
  if (innerLines === 0 && to - recordStart <= maxLength && cell - progress(CELL_COUNT) < maxWidth)
    setProgress(UNENDED_UNTIL, to);
  return giveUp(recordStart, to);
}

/** For a quote outside quotes: whether it stands in a cell that has begun with other text. */
function isInnerQuote(place: i32, from: i32): bool {
  let hasText = false;
  for (let at = place - 1; at >= from; at--) {
    const byte = byteAt(at);
    if (byte === delimiter || byte === LF || byte === CR) break;
    if (byte === quote) {
      hasText = at === lastInnerQuote;
      break;
    }
    if (!trims || !isPadding(byte)) hasText = true;
  }
  if (hasText) lastInnerQuote = place;
  return hasText;
}

function giveUp(recordStart: i32, reached: i32): i32 {
  setProgress(REACHED, reached);
  return recordStart;
}

/** Returns where the next record starts, or -1 to leave this one alone. */
function storeRecord(start: i32, end: i32, to: i32, nextCell: i32, innerLines: i32): i32 {
  let lineEnd = ACCEPT_LF;
  if (byteAt(end) === CR) {
    if (end + 1 === to) return -1;
    lineEnd = byteAt(end + 1) === LF ? ACCEPT_CRLF : ACCEPT_CR;
  }
  const firstCell = progress(CELL_COUNT);
  const width = nextCell - firstCell;
  const first = byteAt(start);
  if (!(lineEnds & lineEnd) || end - start > maxLength || width > maxWidth) return -1;
  if (first === commentStart || first === fenceStart) return -1;
  if (first === 0xef && byteAt(start + 1) === 0xbb && byteAt(start + 2) === 0xbf) return -1;

  const blank = (first <= SPACE || first === delimiter) && marksBlanks && isBlank(start, end);
  const record = progress(RECORD_COUNT);
  const line = progress(LINE_COUNT);
  const at = record * RECORD_FIELDS * 4;
  store<i32>(at, firstCell, RECORDS_AT + FIRST_CELL * 4);
  store<i32>(at, blank ? BLANK : width, RECORDS_AT + WIDTH * 4);
  store<i32>(at, start, RECORDS_AT + START * 4);
  store<i32>(at, end, RECORDS_AT + END * 4);
  store<i32>(at, line, RECORDS_AT + LINE * 4);
  setProgress(RECORD_COUNT, record + 1);
  setProgress(CELL_COUNT, nextCell);
  setProgress(LINE_COUNT, line + innerLines + 1);
  return end + (lineEnd === ACCEPT_CRLF ? 2 : 1);
}

function isBlank(start: i32, end: i32): bool {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte !== delimiter && !isPadding(byte)) return false;
  }
  return true;
}

/** Stores a cell that may have padding or quotes. False unless its quotes, an even number, wrap it. */
function storeUntidyCell(cell: i32, start: i32, end: i32, quoteCount: i32): bool {
  if (trims) {
    while (start < end && isPadding(byteAt(start))) start++;
    while (end > start && isPadding(byteAt(end - 1))) end--;
  }
  if (quoteCount !== 0) {
    if (byteAt(start) !== quote || byteAt(end - 1) !== quote) return false;
    start++;
    end--;
    if (quoteCount > 2) end = undouble(start, end);
  }
  storeCell(cell, start, end);
  return end >= 0;
}

/**
 * Halves doubled quotes in place and returns the new end, or -1 at a lone quote. The bytes that fall
 * free become spaces, so that the block is still valid UTF-8.
 */
function undouble(start: i32, end: i32): i32 {
  setProgress(IS_UNESCAPED, 1);
  let kept = start;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte === quote && (++at === end || byteAt(at) !== quote)) return -1;
    store<u8>(kept++, byte, BYTES_AT);
  }
  for (let at = kept; at < end; at++) store<u8>(at, SPACE, BYTES_AT);
  return kept;
}
