// Gives a file's text with a person's corrections in it. Reading that again checks them like any other row.
import { read } from 'rowmill';

/** The file's physical lines, unpacked and decoded, as `{ line, text }`. */
export function linesOf(file, options) {
  return read(file, { header: ['text'], delimiter: '\0', quote: null, verbatim: true, lineKey: 'line', ...options });
}

/** Each round of corrections maps a record's first line to `{ endLine, text }`, as the round before had numbered them. */
export async function* correctedText(file, rounds, newline, options) {
  const correctors = rounds.map(corrector);
  let next = 1;
  for await (const chunk of linesOf(file, options).chunks()) {
    // A line such as sep=; is not among them, but has its number.
    const lines = [...Array(chunk[0].line - next).fill(''), ...chunk.map(({ text }) => text)];
    next = chunk.at(-1).line + 1;
    yield correctors
      .reduce((all, correct) => all.flatMap(correct), lines)
      .map((text) => text + newline)
      .join('');
  }
}

function corrector(corrections) {
  let line = 0;
  let replacedUntil = 0;
  return (text) => {
    const correction = corrections.get(++line);
    if (!correction) return line <= replacedUntil ? [] : text;
    replacedUntil = correction.endLine;
    return correction.text.split('\n');
  };
}
