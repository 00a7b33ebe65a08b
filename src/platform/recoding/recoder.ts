// Turns the commonest other encodings straight into UTF-8, several times as fast as by way of a string.
import { Buffer } from 'node:buffer';
import type { Recoder, StreamDecoder } from '../platform';
import { KERNEL_BASE64 } from './binary.generated';
import { INPUT_AT, MAX_INPUT, OUTPUT_AT, TABLE_AT } from './layout';

/** What assembly/index.ts exports. */
interface Kernel {
  memory: WebAssembly.Memory;
  fromSingleBytes(length: number): number;
  fromUtf16(length: number): number;
}

const SINGLE_BYTE = /^(?:windows-125\d|iso-8859-\d+|koi8-[ru]|macintosh|latin1)$/;
/** For a smaller piece, compiling the kernel and filling its table cost more than they save. */
const WORTH_FROM = 4096;

let kernel: Kernel | null | undefined;

function openKernel(): Kernel | null {
  try {
    if (kernel === undefined)
      kernel = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNEL_BASE64, 'base64'))).exports as never;
  } catch {
    kernel = null;
  }
  return kernel ?? null;
}

export function createRecoder(encoding: string, createDecoder: () => StreamDecoder): Recoder | undefined {
  const isWide = encoding === 'utf-16le';
  if (!isWide && !SINGLE_BYTE.test(encoding)) return undefined;
  const decode = (bytes: Uint8Array): string => {
    const decoder = createDecoder();
    return decoder.write(bytes) + decoder.end();
  };
  let table: Uint32Array | undefined;
  let rest = new Uint8Array(0);

  function recode(bytes: Uint8Array): Uint8Array | undefined {
    const opened = bytes.length >= WORTH_FROM && bytes.length <= MAX_INPUT ? openKernel() : null;
    if (!opened) return undefined;
    const { buffer } = opened.memory;
    if (!isWide) {
      table ??= tableOf(decode);
      new Uint32Array(buffer, TABLE_AT).set(table);
    }
    new Uint8Array(buffer, INPUT_AT).set(bytes);
    const length = isWide ? opened.fromUtf16(bytes.length) : opened.fromSingleBytes(bytes.length);
    return length < 0 ? undefined : new Uint8Array(buffer, OUTPUT_AT, length);
  }

  return {
    write(chunk) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      const whole = bytes.subarray(0, isWide ? wholeUtf16Length(bytes) : bytes.length);
      if (isWide) rest = Uint8Array.from(bytes.subarray(whole.length));
      return recode(whole) ?? decode(whole);
    },
    end() {
      const text = decode(rest);
      rest = new Uint8Array(0);
      return text;
    },
  };
}

/** Without half a unit, or the first half of a pair, at the end. */
function wholeUtf16Length(bytes: Uint8Array): number {
  const length = bytes.length & ~1;
  return (bytes[length - 1] & 0xfc) === 0xd8 ? length - 2 : length;
}

function tableOf(decode: (bytes: Uint8Array) => string): Uint32Array {
  return Uint32Array.from({ length: 128 }, (_, index) => {
    const char = decode(Uint8Array.of(0x80 + index));
    const utf8 = Buffer.from(char);
    return char.length === 1 && char.isWellFormed() ? utf8.readUIntLE(0, utf8.length) | (utf8.length << 24) : 0;
  });
}
