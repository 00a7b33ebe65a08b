/** Decodes a stream of bytes, giving U+FFFD for those that are invalid. */
export interface StreamDecoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

export interface Codec {
  /** Whether the character reads back as itself. */
  keeps(char: string): boolean;
  encode(text: string): Uint8Array;
}

export interface CharsetMatch {
  name: string;
  /** From 0 to 100. */
  confidence: number;
}

/** The calls that differ between Node and the web. "imports" in package.json chooses the side. */
export interface Platform {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** Like `bytes.indexOf`, but as fast as the platform allows. */
  indexOf(bytes: Uint8Array, byte: number, from: number): number;
  /** The bytes must be valid UTF-8. A leading U+FEFF is kept. */
  decodeUtf8(bytes: Uint8Array): string;
  utf8Length(text: string): number;
  /** Undefined for an unknown encoding. */
  createDecoder(encoding: string): StreamDecoder | undefined;
  /** Undefined for an encoding that cannot be written here. */
  createCodec(encoding: string): Codec | undefined;
  /** The likeliest encodings first. */
  detectCharsets(bytes: Uint8Array): CharsetMatch[];
  createGunzip(): ReadableWritablePair<Uint8Array, Uint8Array>;
}
