/** Decodes a stream of bytes, giving U+FFFD for those that are invalid. */
export interface StreamDecoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

/** Undefined for an unknown encoding. */
export type OpenDecoder = (encoding: string) => StreamDecoder | undefined;

/** A decoder that may give UTF-8 in place of text. Those bytes are valid until any recoder is called again. */
export interface Recoder {
  write(bytes: Uint8Array): string | Uint8Array;
  end(): string;
}

/** The calls that the tokenizer's kernel has only on a platform with `decodeBlock`. Each returns the size of its result. */
export interface TextKernel {
  /** Writes the block as Latin-1, or returns -1 if it has another character. */
  narrowText(length: number): number;
  /** Writes the block as UTF-16. */
  widenText(length: number): number;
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

/** The calls for reading that differ between Node and the web. "imports" in package.json chooses the side. */
export interface Platform {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** Like `bytes.indexOf`, but as fast as the platform allows. */
  indexOf(bytes: Uint8Array, byte: number, from: number): number;
  /** A string of these code units, which are bytes, or pairs of bytes with the low one first. Where it is absent, a loop does that. */
  fromCodeUnits?(bytes: Uint8Array, unitSize: 1 | 2): string;
  /** Like `decodeUtf8`, for a block in the kernel's memory. The kernel writes its results at `outputAt`. */
  decodeBlock?(bytes: Uint8Array, isKnownAscii: boolean, kernel: TextKernel, outputAt: number): string;
  /** The tokenizer's kernel, compiled. */
  kernelBinary(): Uint8Array<ArrayBuffer>;
  utf8Length(text: string): number;
  /** For the encodings that the runtime itself has. */
  openDecoder: OpenDecoder;
  /** Gives what the decoders from `createDecoder` would, but faster. Undefined where the platform has no faster way. */
  createRecoder?(encoding: string, createDecoder: () => StreamDecoder): Recoder | undefined;
}

// Each side exports the calls below beside its `platform`, so that a bundle takes only those that it needs.

/** The bytes must be valid UTF-8. A leading U+FEFF is kept. */
export type DecodeUtf8 = (bytes: Uint8Array) => string;

export type FromBase64 = (text: string) => Uint8Array<ArrayBuffer>;

/** Copies the text's UTF-16 units, lone surrogates too, to the start of `units`. */
export type CopyUnits = (text: string, units: Uint16Array) => void;

/** Resolves once the event loop has had a turn. */
export type NextTask = () => Promise<void>;

/** A global that some sandboxes lack. Never ask for one while a module loads. */
export type GlobalOf = <Name extends keyof WebGlobals>(name: Name) => WebGlobals[Name];

// `#codecs` has the calls below, and an `openDecoder` for all the encodings that Rowmill knows on its side.

/** Undefined for an encoding that cannot be written here. */
export type CreateCodec = (encoding: string) => Codec | undefined;

/** The likeliest encodings first. */
export type DetectCharsets = (bytes: Uint8Array) => CharsetMatch[];
