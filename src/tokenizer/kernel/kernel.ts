import { platform } from '#platform';
import type { TextKernel } from '../../platform/platform';

/** What assembly/node.ts exports. Each instance has a memory of its own, laid out as in layout.ts. */
export interface Kernel extends TextKernel {
  memory: WebAssembly.Memory;
  configure(...settings: number[]): void;
  scan(from: number, to: number): number;
  parseNumbers(from: number, to: number, column: number, decimalMark: number): void;
  findTwins(recordCount: number, column: number): number;
  gatherNumbers(from: number, to: number, column: number, decimalMark: number): number;
  gatherText(from: number, to: number, column: number, base: number): number;
  mapToText(length: number, cellCount: number): number;
}

let compiled: WebAssembly.Module | null | undefined;

/** False where WebAssembly is absent, forbidden by a content security policy, or without SIMD. */
export function hasKernel(): boolean {
  if (compiled === undefined) {
    try {
      compiled = new WebAssembly.Module(platform.kernelBinary());
    } catch {
      compiled = null;
    }
  }
  return compiled !== null;
}

/** Call only after `hasKernel`. */
export function createKernel(): Kernel {
  return new WebAssembly.Instance(compiled as WebAssembly.Module).exports as unknown as Kernel;
}
