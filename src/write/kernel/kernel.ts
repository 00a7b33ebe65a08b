import { Buffer } from 'node:buffer';
import { KERNEL_BASE64 } from './binary.generated';

/** What assembly/index.ts exports, and the one call that fills its memory faster than a loop. */
export interface WriteKernel {
  memory: WebAssembly.Memory;
  writeRows(
    from: number,
    to: number,
    width: number,
    delimiter: number,
    decimalMark: number,
    endsInCrLf: number,
  ): number;
  outputLength(): number;
  /** Copies the text to this address, as UTF-16. */
  putText(text: string, at: number): void;
}

let kernel: WriteKernel | null | undefined;

/** The process's one instance. Undefined where WebAssembly is absent, forbidden, or without SIMD. */
export function openWriteKernel(): WriteKernel | undefined {
  if (kernel === undefined) {
    try {
      const compiled = new WebAssembly.Module(Buffer.from(KERNEL_BASE64, 'base64'));
      const made = new WebAssembly.Instance(compiled).exports as unknown as Omit<WriteKernel, 'putText'>;
      const memory = Buffer.from(made.memory.buffer);
      kernel = { ...made, putText: (text, at) => void memory.write(text, at, 'utf16le') };
    } catch {
      kernel = null;
    }
  }
  return kernel ?? undefined;
}
