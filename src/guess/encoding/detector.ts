import { platform } from '#platform';
import { NO_BYTES } from '../../core/bytes';
import type { Warning } from '../../core/warnings';
import { HeldBytes, LineCounter } from '../../encoding/held-bytes';
import { notCsv } from '../../encoding/signatures';
import type { DetectorOutlet, EncodingDetector } from '../../encoding/transcoder';
import { isMostlyUtf8, wholeLength } from '../../encoding/utf8';
import { DEFAULT_SAMPLE_ROWS, type ReadSettings } from '../../options/read-settings';
import { weighCharset } from './announced-charset';
import { guessLegacyEncoding } from './guess-legacy';
import { createLineSorter, withoutUtf8Lines } from './utf8-lines';

/** Bytes, from the first that is not ASCII, on which UTF-8 or another encoding is settled. */
const EVIDENCE_SIZE = 64 * 1024;

/** With this many different control codes, which make up this share of it, a file is no text. */
const BINARY = { kinds: 4, share: 0.04 };

/** Lets ASCII through, and holds the bytes from the first other one on until they are enough to tell an encoding by. */
export class Detector implements EncodingDetector {
  readonly createLineSorter = createLineSorter;
  readonly #outlet: DetectorOutlet;
  readonly #settings: ReadSettings;
  readonly #charset: string | undefined;
  /** Counts down the lines of the sample. */
  readonly #sampleLines: LineCounter;
  #held: HeldBytes | undefined;
  /** Where among the held bytes the sample ends, once that is known. */
  #sampleEnd: number | undefined;

  /** `charset` is the encoding that the source announces, as an HTTP response does. */
  constructor(outlet: DetectorOutlet, settings: ReadSettings, charset?: string) {
    this.#outlet = outlet;
    this.#settings = settings;
    this.#charset = charset;
    this.#sampleLines = new LineCounter(settings.sampleRows, settings.newline);
  }

  checkHead(head: Uint8Array): void {
    if (looksBinary(head)) throw notCsv('binary data', 'If it is text after all, set encoding.');
  }

  write(bytes: Uint8Array): void {
    const rest = this.#held ? bytes : this.#passAscii(bytes);
    if (rest.length > 0) this.#hold(rest);
  }

  flush(isCut: boolean): void {
    const held = this.#held;
    if (!held) return;
    this.#held = undefined;
    const { all, evidence } = held;
    const whole = isCut || evidence.length === EVIDENCE_SIZE ? evidence.subarray(0, wholeLength(evidence)) : evidence;
    const guess = platform.isUtf8(whole) || isMostlyUtf8(whole) ? undefined : this.#guessLegacy(held);
    this.#outlet.settle(guess, all.subarray(held.released));
  }

  /** Returns the bytes from the first that is not ASCII. */
  #passAscii(bytes: Uint8Array): Uint8Array {
    let length = platform.isAscii(bytes) ? bytes.length : 0;
    while (bytes[length] < 0x80) length++;
    this.#outlet.window.appendAscii(bytes.subarray(0, length));
    this.#sampleLines.count(bytes.subarray(0, length));
    return length === bytes.length ? NO_BYTES : bytes.subarray(length);
  }

  /** A live feed sets a small sample, and must not wait for more lines than that, so lines end the wait too. */
  #hold(bytes: Uint8Array): void {
    const { sampleRows, newline } = this.#settings;
    const lines = sampleRows < DEFAULT_SAMPLE_ROWS ? sampleRows + 1 : Infinity;
    this.#held ??= new HeldBytes(EVIDENCE_SIZE, new LineCounter(lines, newline));
    const held = this.#held;
    const end = this.#sampleLines.count(bytes);
    if (end >= 0) this.#sampleEnd ??= held.all.length + end;
    held.add(bytes);
    if (held.isEnough) this.flush(false);
    else this.#releaseValidLines(held);
  }

  /** Below the sample rows are delivered as they come, so a line of valid UTF-8 does not wait for the decision. */
  #releaseValidLines(held: HeldBytes): void {
    if (this.#sampleEnd !== undefined) this.#outlet.window.append(held.releaseValidLines(this.#sampleEnd));
  }

  #guessLegacy(held: HeldBytes): string {
    // Smaller chunks would have let these lines through by now.
    this.#releaseValidLines(held);
    const { encoding, isSure } = weighCharset(
      this.#charset,
      held.evidence,
      guessLegacyEncoding(withoutUtf8Lines(held.evidence)),
    );
    const { marks, window } = this.#outlet;
    marks.notices.push({ offset: window.end, encoding, warning: isSure ? undefined : encodingGuessed(encoding) });
    return encoding;
  }
}

/** Its message goes on from the line, which is known only when the rows get there. */
function encodingGuessed(encoding: string): Warning {
  return {
    code: 'encoding-guessed',
    finding: 'legacy-encoding',
    message: `the text is not UTF-8, and was read as ${encoding}. Set encoding to confirm or overrule that.`,
    reason: `The file is not saved as UTF-8, so its letters with accents, or of other scripts, may be wrong. It was read as ${encoding}.`,
    fixes: [{ encoding }, ...(encoding === 'windows-1252' ? [] : [{ encoding: 'windows-1252' }])],
  };
}

/** Whether control codes that no text uses are too common for stray ones. */
function looksBinary(head: Uint8Array): boolean {
  let count = 0;
  const kinds = new Set<number>();
  for (let i = 0; i < head.length; i++) {
    const byte = head[i];
    if (byte < 0x09 || (byte > 0x0d && byte < 0x1a)) {
      count++;
      kinds.add(byte);
    }
  }
  return kinds.size >= BINARY.kinds && count > head.length * BINARY.share;
}
