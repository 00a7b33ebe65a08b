// Node turns some encodings into UTF-8 by a kernel, and the web asks only a part of chardet. Neither may change a result.
import { analyse } from 'chardet';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { read } from '../../src';
import { createDecoder } from '../../src/encoding/charsets';
import { openDecoder } from '../../src/platform/node-codecs';
import { createRecoder } from '../../src/platform/recoding/recoder';
import { detectCharsets } from '../../src/platform/web-detector';

const TEXT = 'Köln,Łódź,Москва,東京,🌲 €,Αθήνα,plain words of some length\n';

async function outcomeOf(chunks, options) {
  const reader = read(chunks, { ...options, header: false, onBadRow: 'collect', onWarning() {} });
  return [await reader.toArray(), reader.report.badRows, reader.report.warnings];
}

it.each(['windows-1252', 'windows-1250', 'windows-1251', 'windows-1253', 'utf-16le'])(
  'reads damaged %s the same with and without the kernel',
  async (encoding) => {
    const sound = iconv.encode(TEXT.repeat(400), encoding);
    const recoder = createRecoder(encoding, () => createDecoder(openDecoder, encoding));
    expect(recoder.write(sound)).toEqual(new TextEncoder().encode(iconv.decode(sound, encoding)));

    const damage = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.constantFrom(0x81, 0x98, 0xd8, 0xdc, 0xff, 0)), {
      maxLength: 3,
    });
    const property = fc.asyncProperty(damage, fc.nat(sound.length), fc.boolean(), async (changes, cut, isStated) => {
      const bytes = Buffer.from(sound);
      for (const [at, byte] of changes) bytes[at] = byte;
      const options = isStated || encoding === 'utf-16le' ? { encoding } : {};
      expect(await outcomeOf([bytes.subarray(0, cut), bytes.subarray(cut)], options)).toEqual(
        await outcomeOf([bytes], { ...options, engine: 'js' }),
      );
    });
    await fc.assert(property, { numRuns: 15 });
  },
);

it.each([
  ['Größe für die Bäckerei in München', 'windows-1252'],
  ['Привет, это русский текст на пробу', 'koi8-r'],
  ['これは日本語のテキストです。東京都の住所', 'shift_jis'],
  ['这是一个中文的句子，我们在北京', 'gbk'],
])('ranks %s on the web as chardet does', (text, encoding) => {
  const bytes = iconv.encode(text, encoding);
  const isWeighed = ({ name }) => !/^(?:UTF|ASCII|ISO-2022|ISO-8859-6|windows-1258)/.test(name);
  expect(detectCharsets(bytes)).toEqual(analyse(bytes).filter(isWeighed));
  expect(detectCharsets(bytes)).not.toEqual([]);
});

it('keeps the end of a chunk that starts within a character of four bytes', async () => {
  const bytes = iconv.encode('a,b\n🌲,12\n', 'gb18030');
  for (let cut = 0; cut < bytes.length; cut++) {
    const chunks = [bytes.subarray(0, cut), bytes.subarray(cut, -1), bytes.subarray(-1)];
    const decoder = openDecoder('gb18030');
    expect(chunks.map(decoder.write).join('') + decoder.end()).toBe('a,b\n🌲,12\n');
    expect(await read(chunks, { encoding: 'gb18030' }).toArray()).toEqual([{ a: '🌲', b: '12' }]);
  }
});
