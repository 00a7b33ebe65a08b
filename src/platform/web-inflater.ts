// A browser's DecompressionStream refuses a second member, and does not tell where the first one ended. So the input
// is cut in front of all that looks like a member's start. A member ends there if the four bytes before the cut are
// the size of its output, which is how gzip ends one.
import type { Inflater } from './platform';

const MEMBER_START = [0x1f, 0x8b, 8];
const SIZE_LENGTH = 4;
/** The header, an empty block and the trailer. */
const LEAST_MEMBER_LENGTH = 20;

class Member {
  readonly #writer: WritableStreamDefaultWriter<BufferSource>;
  readonly #drained: Promise<void>;
  #taken = 0;
  #produced = 0;
  /** The last four bytes taken, as a little-endian number. */
  #lastWord = 0;

  constructor(onOutput: (bytes: Uint8Array) => void) {
    const { readable, writable } = new DecompressionStream('gzip');
    const reader = readable.getReader();
    const drain = async (): Promise<void> => {
      for (let step = await reader.read(); !step.done; step = await reader.read()) {
        this.#produced += step.value.length;
        onOutput(step.value);
      }
    };
    this.#writer = writable.getWriter();
    this.#drained = drain();
    this.#drained.catch(() => {});
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (const byte of bytes.subarray(-SIZE_LENGTH)) this.#lastWord = ((this.#lastWord >>> 8) | (byte << 24)) >>> 0;
    this.#taken += bytes.length;
    if (bytes.length > 0) await this.#writer.write(bytes as BufferSource);
  }

  async hasEnded(): Promise<boolean> {
    const hasItsSize = (): boolean => this.#lastWord === this.#produced % 2 ** 32;
    if (this.#taken < LEAST_MEMBER_LENGTH) return false;
    // Output may still be on its way through the stream.
    if (!hasItsSize()) await new Promise((resolve) => setTimeout(resolve));
    return hasItsSize();
  }

  async end(): Promise<void> {
    await Promise.all([this.#writer.close(), this.#drained]);
  }

  close(): void {
    this.#writer.abort().catch(() => {});
  }
}

export async function createWebInflater(onOutput: (bytes: Uint8Array) => void): Promise<Inflater> {
  let member = new Member(onOutput);
  /** The last bytes, if they may be the first of a member's start. */
  let held: Uint8Array = new Uint8Array(0);

  return {
    async write(more) {
      const bytes = new Uint8Array(held.length + more.length);
      bytes.set(held);
      bytes.set(more, held.length);
      let from = 0;
      for (let at = nextStart(bytes, 0); ; at = nextStart(bytes, at + 1)) {
        await member.write(bytes.subarray(from, at));
        from = at;
        if (at + MEMBER_START.length > bytes.length) break;
        if (!(await member.hasEnded())) continue;
        await member.end();
        member = new Member(onOutput);
      }
      held = bytes.subarray(from);
    },
    async end() {
      await member.write(held);
      await member.end();
    },
    close: () => member.close(),
  };
}

/** The first place from which the bytes spell a member's start as far as they go, else their length. */
function nextStart(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(MEMBER_START[0], from); at >= 0; at = bytes.indexOf(MEMBER_START[0], at + 1)) {
    if (MEMBER_START.every((byte, i) => (bytes[at + i] ?? byte) === byte)) return at;
  }
  return bytes.length;
}
