import { isCsvError } from '../core/errors';
import type { Sniffed } from '../core/report';
import type { ReadOptions } from '../options/read-options';
import type { ReadSettings } from '../options/read-settings';
import { type Input, parseAll } from '../read/parse';
import { GUESSING } from './guessing';

/** What reading would detect, with the types that `infer` would give unless it is set otherwise. */
export function sniff(input: Input, options?: ReadOptions): Sniffed {
  const given = GUESSING.settingsOf(options);
  const infer = options?.infer === undefined ? {} : given.infer;
  return sniffDespiteFaults(input, { ...given, limit: 0, infer: given.schema ? given.infer : infer }, infer);
}

/** Neither a broken header nor one that does not fit the schema keeps the rest from being told. */
function sniffDespiteFaults(input: Input, settings: ReadSettings, infer: ReadSettings['infer']): Sniffed {
  try {
    return sniffWith(input, settings);
  } catch (error) {
    if (!isCsvError(error)) throw error;
    const { code, line } = error;
    if (code.endsWith('-quote') && settings.quoteMode !== 'lenient')
      return sniffDespiteFaults(input, { ...settings, quoteMode: 'lenient' }, infer);
    if (!settings.schema || (code !== 'missing-column' && code !== 'ambiguous-column')) throw error;
    // The schema has helped to find the header.
    const skipLines = line === undefined || (settings.table ?? 1) > 1 ? settings.skipLines : line - 1;
    return sniffWith(input, { ...settings, schema: undefined, skipLines, infer });
  }
}

function sniffWith(input: Input, settings: ReadSettings): Sniffed {
  const { parser } = parseAll(GUESSING, input, settings);
  parser.settleEncoding();
  const { encoding, bom, delimiter, quote, escape: style, newline, skipLines, headers, keys, types } = parser.report;
  const sniffed = { encoding, bom, delimiter, quote, escape: style, newline, skipLines, headers, keys, types };
  return parser.report.mergeDelimiters ? { ...sniffed, mergeDelimiters: true } : sniffed;
}
