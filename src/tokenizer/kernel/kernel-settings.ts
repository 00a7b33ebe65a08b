import { BACKSLASH } from '../../core/bytes';
import { ACCEPT_CR, ACCEPT_CRLF, ACCEPT_LF, BLOCK_SIZE, NO_BYTE } from '../layout';
import type { Syntax } from '../syntax';

const LINE_ENDS = new Map([
  [undefined, ACCEPT_LF | ACCEPT_CRLF | ACCEPT_CR],
  ['\n', ACCEPT_LF],
  ['\r\n', ACCEPT_CRLF],
]);

/** The arguments of the kernel's `configure`, or undefined for a grammar that it cannot read. */
export function kernelSettings({ grammar, delimiter, quote, commentStart, fenceStart }: Syntax): number[] | undefined {
  const lineEnds = LINE_ENDS.get(grammar.newline);
  if (!lineEnds || delimiter.length > 1 || quote.length > 1) return undefined;
  if (typeof grammar.comment === 'object' || /[\r\n]/.test(grammar.delimiter)) return undefined;
  return [
    delimiter[0],
    quote[0] ?? NO_BYTE,
    grammar.escape === 'double' ? NO_BYTE : BACKSLASH,
    lineEnds,
    Number(grammar.trim),
    Number(grammar.skipEmptyRows),
    commentStart,
    fenceStart,
    Math.min(grammar.maxFieldSize, grammar.maxRowSize, BLOCK_SIZE),
    Math.min(grammar.maxColumns, BLOCK_SIZE),
    Number(grammar.quoteMode !== 'strict'),
  ];
}
