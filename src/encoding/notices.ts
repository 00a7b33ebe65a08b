// The decoder's warnings. Each message goes on from the line, which is known only when the rows get there.
import type { Warning } from '../core/warnings';

export function falseMark(): Warning {
  return {
    code: 'encoding-guessed',
    finding: 'false-byte-order-mark',
    message:
      'the file starts with the mark of UTF-16, but is not in it, and was read without that mark. Set encoding to confirm or overrule that.',
    reason: 'The file says that it is saved as UTF-16, but it is not.',
    fixes: [{ encoding: 'utf-8' }, { encoding: 'windows-1252' }],
  };
}

export function strayBytes(encoding: string): Warning {
  const name = encoding === 'utf-8' ? 'UTF-8' : encoding;
  return {
    code: 'invalid-bytes',
    finding: 'stray-bytes',
    message: `some bytes of this ${name} text are invalid, and were read as windows-1252. Set encoding to '${encoding}' to make bad rows of them, or invalidBytes to replace them.`,
    reason: 'Some characters are in another encoding than the rest of the file, and may be wrong.',
    fixes: [{ invalidBytes: '\ufffd' }],
  };
}

export function utf8Lines(encoding: string): Warning {
  return {
    code: 'invalid-bytes',
    finding: 'utf-8-lines',
    message: `this line of the ${encoding} text is UTF-8, and was read as that, as is each later one like it. Set encoding to read all lines alike.`,
    reason: 'Some lines are in another encoding than the rest of the file.',
  };
}
