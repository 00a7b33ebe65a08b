import type { Block } from '../tokenizer/block';
import type { Body } from './block-sink';

/**
 * The string that the whole input was encoded from. Blocks take their text from it, since decoding would make a
 * second copy, which the collector has to move and keep for as long as the rows.
 */
export class GivenText {
  readonly #text: string;
  readonly #transcoder: Body['transcoder'];
  /** One place, as an offset in the stream of bytes and as an index in the string. */
  #offset = 0;
  #index: number;

  constructor(text: string, transcoder: Body['transcoder']) {
    this.#text = text;
    this.#transcoder = transcoder;
    this.#index = Number(transcoder.bom);
  }

  /** In place of `block.decode`. Blocks must come in order. */
  decode(block: Block): void {
    while (this.#offset < block.offset) {
      const code = this.#text.codePointAt(this.#index) ?? 0;
      this.#offset += code < 0x80 ? 1 : code < 0x800 ? 2 : code <= 0xffff ? 3 : 4;
      this.#index += code <= 0xffff ? 1 : 2;
    }
    block.decode(this.#transcoder.isVerbatim ? this.#text.slice(this.#index) : undefined);
    // The kernel's quotes and escapes are one byte each and leave a space, so unescaping changes no length.
    this.#offset += block.source.length;
    this.#index += block.text.length;
  }
}
