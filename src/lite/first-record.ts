import { decodeUtf8 } from '#platform';
import { CsvError } from '../core/errors';
import { show } from '../core/show';
import { SAMPLE_SIZE } from '../plan/sampled-records';
import type { Supply, Waiting } from '../plan/supply';
import { firstNewline } from '../tokenizer/first-newline';
import type { Tokenizer } from '../tokenizer/tokenizer';

const OTHER_DELIMITERS = [';', '\t', '|'];

export interface FirstRecord {
  line: number;
  /** Its number of cells, which counts as 1 if it is broken. At 0, blank lines would pass for rows. */
  width: number;
  /** As it is written, with its line end. */
  text: string;
  newline: string;
}

/** Looks ahead to the first record that is not blank. */
export function* peekFirstRecord(from: Tokenizer, supply: Supply): Waiting<FirstRecord | undefined> {
  const ahead = from.fork();
  while (ahead.position < from.position + SAMPLE_SIZE) {
    const block = ahead.nextRecord();
    if (!block && !(yield* supply.fill())) break;
    const first = block?.isData(0) && {
      line: block.lineOf(0),
      width: Math.max(block.width(0), 1),
      text: decodeUtf8(block.source),
      newline: firstNewline(block.source, from.syntax.grammar.quote),
    };
    block?.release();
    if (first) return first;
  }
  return undefined;
}

/** For a header that commas have not split. Its rows would come out as one cell each, without a word. */
export function refuseOtherDelimiter({ line, text }: FirstRecord): void {
  const countOf = (mark: string): number => text.split(mark).length - 1;
  const [delimiter] = OTHER_DELIMITERS.filter(countOf).sort((a, b) => countOf(b) - countOf(a));
  if (delimiter === undefined) return;
  const isSepLine = /^"?sep=/i.test(text);
  const advice = `Set delimiter to ${show(delimiter)}${isSepLine ? ` and skipLines to ${line}` : ''}, or to "," if the file has one column.`;
  throw new CsvError(
    'invalid-input',
    `Line ${line}, the header, is one cell that holds ${show(delimiter)}. ${advice}`,
    {
      line,
      reason: 'The columns of the file are not separated by commas.',
      fixes: [{ delimiter, ...(isSepLine && { skipLines: line }) }, { delimiter: ',' }],
    },
  );
}
