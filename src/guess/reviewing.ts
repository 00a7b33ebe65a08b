// Sets up the review of a table's lines from the options.

import type { ReadSettings } from '../options/read-settings';
import type { Widths } from '../plan/columns/widths';
import type { Header } from '../plan/header';
import type { Tokenizer } from '../tokenizer/tokenizer';
import type { Line } from './lines/line';
import type { Outline } from './lines/outline';
import { Review, type ReviewRules } from './lines/review';
import { isHeaderWord } from './lines/words';

export interface Reviewed {
  settings: ReadSettings;
  outline: Outline;
  header: Header;
  widths: Widths;
  /** In front of its first record. */
  tokenizer: Tokenizer;
}

/** Arrays are delivered whatever they hold, and a live feed has no sample to judge by, unless an option asks. */
export function needsReview({ header, sampleRows, skipFooter, repeatedHeaders, table }: ReadSettings): boolean {
  return (
    (header !== false && sampleRows > 0) || Boolean(skipFooter) || repeatedHeaders === 'skip' || table !== undefined
  );
}

/** `changes` are for a review that is not to do what the options say. */
export function reviewOf(
  { settings, outline, header, widths, tokenizer }: Reviewed,
  changes: Partial<ReviewRules> = {},
): Review {
  const { skipFooter, repeatedHeaders, table, extraCells } = settings;
  const given = typeof settings.header === 'boolean' ? [] : [settings.header];
  // A first row that reads as data may well come again.
  const named = header.rows.length === 0 ? given : outline.headerRows === 0 ? [] : header.rows;
  // In a single column a value may equal the header by chance, so it takes the option, and a header that is no guess.
  const skipsLoneName = (name: string): boolean =>
    repeatedHeaders === 'skip' && (!settings.mayLackHeader || isHeaderWord(name));
  const headerRows = named.filter((cells) => cells.length > 1 || skipsLoneName(cells[0]));
  const isRefused = (line: Pick<Line, 'width' | 'filledWidth'>): boolean =>
    settings.header !== false &&
    (line.width < widths.least || (extraCells === 'bad' && line.filledWidth > widths.header));
  return new Review(
    {
      syntax: tokenizer.syntax,
      vocabulary: outline.vocabulary,
      profile: outline.body,
      width: outline.width,
      headerRows,
    },
    {
      skipFooter,
      repeatedHeaders,
      table,
      isRefused,
      checksCells: Boolean(settings.schema ?? settings.converters ?? settings.missingCells === 'auto'),
      namesSkippedLines:
        skipFooter === 'auto' || settings.mayLackHeader || settings.findsHeaderRows || settings.missingCells === 'auto',
      ...changes,
    },
  );
}
