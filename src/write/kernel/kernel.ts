import { copyUnits, fromBase64 } from '#platform';
import { KERNEL_BASE64 } from './binary.generated';
import { OUTPUT_AT, TEXT_AT } from './layout';

const POINT = 0x2e;

/** What assembly/index.ts exports. */
interface Exports {
  memory: WebAssembly.Memory;
  writeRows(
    from: number,
    to: number,
    width: number,
    delimiter: number,
    decimalMark: number,
    endsInCrLf: number,
    quotes: number,
    nullLength: number,
  ): number;
  outputLength(): number;
}

export interface WriteKernel extends Exports {
  /** All of its memory, which never grows. */
  bytes: Uint8Array;
  putText(text: string): void;
}

let kernel: WriteKernel | null | undefined;

/** The process's one instance. Undefined where WebAssembly is absent, forbidden, or without SIMD. */
export function openWriteKernel(): WriteKernel | undefined {
  try {
    if (kernel === undefined) kernel = instantiate();
  } catch {
    kernel = null;
  }
  return kernel ?? undefined;
}

function instantiate(): WriteKernel {
  const spellNumber = (value: number, at: number, decimalMark: number): number => {
    const text = String(value);
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[OUTPUT_AT + at + i] = code === POINT ? decimalMark : code;
    }
    return at + text.length;
  };
  const module = new WebAssembly.Module(fromBase64(KERNEL_BASE64));
  const made = new WebAssembly.Instance(module, { host: { spellNumber } }).exports as unknown as Exports;
  const bytes = new Uint8Array(made.memory.buffer);
  const units = new Uint16Array(made.memory.buffer, TEXT_AT);
  return { ...made, bytes, putText: (text) => copyUnits(text, units) };
}
