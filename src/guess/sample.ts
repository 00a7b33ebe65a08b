import { platform } from '#platform';
import type { ByteWindow } from '../core/byte-window';
import { CR, LF, SPACE, startsWith, utf8 } from '../core/bytes';
import { wholeLength } from '../encoding/utf8';
import type { ReadSettings } from '../options/read-settings';
import { SAMPLE_SIZE } from '../plan/sampled-records';

// The head is enough to tell a dialect by, and small enough to read once for each candidate.
const HEAD_RECORDS = 100;
const HEAD_SIZE = 32 * 1024;
const HEAD_MIN_RECORDS = 12;
const HEAD_MIN_SIZE = 2048;

const HASH = 0x23;
const SEP = Array.from('sep=', (char) => char.charCodeAt(0));

/** The start of the input, cut after a record wherever it can be. */
export interface Sample {
  whole: Uint8Array;
  head: Uint8Array;
  /** The offset in the decoded input at which `whole` ends. */
  end: number;
}

/** Finds where the sample ends, as the input arrives. The dialect is not known yet, so records are counted roughly. */
export class SampleGauge {
  readonly #window: ByteWindow;
  readonly #start: number;
  readonly #quote: number;
  readonly #newline: Uint8Array | undefined;
  readonly #comment: Uint8Array | undefined;
  readonly #wanted: number;
  /** The bytes at which anything can change. */
  readonly #stops: number[];
  #linesToSkip: number;
  #at = 0;
  #inQuotes = false;
  #recordStart = 0;
  #records = 0;
  #headRecords = 0;
  #headEnd: number | undefined;

  constructor(window: ByteWindow, settings: ReadSettings, start = 0) {
    this.#start = start;
    const { quote = '"', newline, comment } = settings;
    this.#window = window;
    this.#quote = quote !== null && quote < '\x80' ? quote.charCodeAt(0) : -1;
    this.#newline = newline === undefined ? undefined : utf8(newline);
    this.#comment = typeof comment === 'string' ? utf8(comment) : undefined;
    this.#wanted = Math.max(1, settings.sampleRows + settings.headerRows);
    this.#linesToSkip = settings.skipLines ?? 0;
    this.#stops = [...(this.#newline?.subarray(-1) ?? [CR, LF]), ...(this.#quote < 0 ? [] : [this.#quote])];
  }

  /** The sample, once the window holds all of it. Nothing from its start on may have been dropped. */
  take(): Sample | undefined {
    const { closed, isBrokenOff } = this.#window;
    const bytes = this.#bytes;
    const end = Math.min(bytes.length, SAMPLE_SIZE);
    // A record that counts has at least two bytes, so a short input need not be counted.
    if (closed && end < Math.min(2 * this.#wanted, HEAD_MIN_SIZE)) return this.#cut(end);
    const nextStop = stopFinder(bytes.subarray(0, end), this.#stops);
    for (let at = nextStop(this.#at); at < end; at = nextStop(at + 1)) {
      if (bytes[at] === this.#quote) this.#inQuotes = !this.#inQuotes && this.#opensQuote(bytes, at);
      else if (!this.#inQuotes) {
        const isCr = bytes[at] === CR && !this.#newline;
        if (isCr && at + 1 === end && end < SAMPLE_SIZE && !closed && !isBrokenOff) {
          this.#at = at;
          return undefined;
        }
        if (isCr && at + 1 < end && bytes[at + 1] === LF) continue;
        if (this.#endsLastRecord(bytes, at + 1)) return this.#cut(at + 1);
      }
    }
    this.#at = end;
    if (isBrokenOff && end < SAMPLE_SIZE) return this.#records > 0 ? this.#cut(this.#recordStart) : undefined;
    if (end < SAMPLE_SIZE) return closed ? this.#cut(end) : undefined;
    return this.#cut(this.#records > 1 ? this.#recordStart : wholeLength(bytes.subarray(0, end)));
  }

  get #bytes(): Uint8Array {
    return this.#window.view(this.#start, this.#window.end);
  }

  #opensQuote(bytes: Uint8Array, at: number): boolean {
    if (this.#linesToSkip > 0 || this.#isComment(bytes, at)) return false;
    return at === this.#recordStart || !/[\w\x80-\xff.]/.test(String.fromCharCode(bytes[at - 1]));
  }

  #isComment(bytes: Uint8Array, end: number): boolean {
    const prefix = this.#comment;
    return (
      prefix !== undefined && this.#recordStart + prefix.length <= end && startsWith(bytes, prefix, this.#recordStart)
    );
  }

  #endsLastRecord(bytes: Uint8Array, end: number): boolean {
    const start = this.#recordStart;
    const newline = this.#newline;
    if (newline && (end - newline.length < start || !startsWith(bytes, newline, end - newline.length))) return false;
    const isBlank = end - start <= 2 && bytes[start] <= SPACE;
    const isSepLine = start === 0 && end > SEP.length && startsWith(bytes, SEP);
    const counts = this.#linesToSkip === 0 && !isBlank && !isSepLine && !this.#isComment(bytes, end);
    this.#recordStart = end;
    if (this.#linesToSkip > 0) this.#linesToSkip--;
    if (!counts) return false;
    this.#records++;
    // Notes can run to hundreds of lines, and say nothing about the table.
    if (bytes[start] !== HASH) this.#headRecords++;
    if (end >= HEAD_MIN_SIZE && this.#headRecords >= (end < HEAD_SIZE ? HEAD_RECORDS : HEAD_MIN_RECORDS))
      this.#headEnd ??= end;
    return this.#records >= this.#wanted;
  }

  #cut(end: number): Sample {
    const bytes = this.#bytes;
    return {
      whole: bytes.subarray(0, end),
      head: bytes.subarray(0, Math.min(this.#headEnd ?? end, end)),
      end: this.#start + end,
    };
  }
}

/** Finds the next of several bytes from a place that only moves on, searching for each once it is passed. */
function stopFinder(bytes: Uint8Array, stops: readonly number[]): (from: number) => number {
  const found = stops.map(() => -1);
  return (from) => {
    let nearest = bytes.length;
    for (let i = 0; i < stops.length; i++) {
      if (found[i] < from) {
        const at = platform.indexOf(bytes, stops[i], from);
        found[i] = at < 0 ? bytes.length : at;
      }
      nearest = Math.min(nearest, found[i]);
    }
    return nearest;
  };
}
