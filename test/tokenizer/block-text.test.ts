import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from '../../src';
import { createKernel, hasKernel } from '../../src/tokenizer/kernel/kernel';
import { BLOCK_SIZE, BYTES_AT, SCRATCH_AT } from '../../src/tokenizer/layout';
import { bytesOf } from '../helpers';

// The kernel is called directly, since a newer Node decodes without it.
describe("the kernel's UTF-16", () => {
  const kernel = hasKernel() && createKernel();
  const memory = Buffer.from(kernel.memory.buffer);

  /** `stale` stands for what an earlier block has left behind this one. */
  function widened(text, stale = 0) {
    const length = memory.write(text, BYTES_AT);
    memory.fill(stale, BYTES_AT + length, BYTES_AT + length + 32);
    return memory.toString('utf16le', SCRATCH_AT, SCRATCH_AT + kernel.widenText(length));
  }

  it('is right for every code point', () => {
    const step = 0x800;
    for (let first = 0; first <= 0x10ffff; first += step) {
      if (first === 0xd800) continue;
      const text = String.fromCodePoint(...Array.from({ length: step }, (_, i) => first + i));
      expect(widened(text)).toBe(text);
    }
  });

  it('is right wherever a character falls, and whatever lies behind the block', () => {
    const piece = fc.constantFrom('a', 'fifteen letters', 'é', '€', '\ufeff', '🌲', '\u{10ffff}');
    const anyText = fc.array(piece, { maxLength: 40 }).map((pieces) => pieces.join(''));
    fc.assert(
      fc.property(anyText, fc.constantFrom(0, 0x80, 0xbf, 0xf0), (text, stale) => {
        expect(widened(text, stale)).toBe(text);
      }),
    );
  });

  it('has room for the longest block', () => {
    const longest = `${'a'.repeat(BLOCK_SIZE - 3)}€`;
    expect(widened(longest)).toBe(longest);
    expect(widened('東京 🌲')).toBe('東京 🌲');
  });
});

it('reads blocks of ASCII, Latin-1 and wider text one after another', () => {
  const names = ['rope', 'Köln', '東京 "🌲"', 'Malmö', 'Αθήνα'];
  const rows = names.flatMap((name) => Array.from({ length: 9000 }, (_, i) => [name, `${i}`]));
  const text = rows.map(([name, i]) => `"${name.replaceAll('"', '""')}",${i}\n`).join('');
  expect(parse(bytesOf(text), { header: false, engine: 'wasm' })).toEqual(rows);
});
