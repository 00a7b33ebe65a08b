/** Decodes a stream of bytes, giving U+FFFD for those that are invalid. */
export interface StreamDecoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

export interface Codec {
  /** Whether the character reads back as itself. */
  keeps(char: string): boolean;
  /** Takes one text in pieces, each of whole lines. */
  encode(text: string): Uint8Array;
}

export interface CharsetMatch {
  name: string;
  /** From 0 to 100. */
  confidence: number;
}

/** Unpacks gzip of any number of members. Calls must not overlap, and reject if the data is damaged. */
export interface Inflater {
  /** Resolves once the bytes are no longer needed. */
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves once all output has been handed over. */
  end(): Promise<void>;
  close(): void;
}

export type WebGlobals = Pick<
  typeof globalThis,
  'TextEncoder' | 'ReadableStream' | 'WritableStream' | 'TransformStream' | 'structuredClone'
>;

/** The calls that differ between Node and the web. "imports" in package.json chooses the side. */
export interface Platform {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** Like `bytes.indexOf`, but as fast as the platform allows. */
  indexOf(bytes: Uint8Array, byte: number, from: number): number;
  /** The bytes must be valid UTF-8. A leading U+FEFF is kept. */
  decodeUtf8(bytes: Uint8Array): string;
  /** A string of these code units, which are bytes, or pairs of bytes with the low one first. Where it is absent, a loop does that. */
  fromCodeUnits?(bytes: Uint8Array, unitSize: 1 | 2): string;
  utf8Length(text: string): number;
  /** Undefined for an unknown encoding. */
  createDecoder(encoding: string): StreamDecoder | undefined;
  /** Undefined for an encoding that cannot be written here. */
  createCodec(encoding: string): Codec | undefined;
  /** A global that some sandboxes lack. Never ask for one while a module loads. */
  global<Name extends keyof WebGlobals>(name: Name): WebGlobals[Name];
}

/** The likeliest encodings first. Each side exports it beside its `platform`, so that a bundle can leave it out. */
export type DetectCharsets = (bytes: Uint8Array) => CharsetMatch[];

/** What src/write/kernel/assembly/index.ts exports, and the one call that fills its memory faster than a loop. */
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
