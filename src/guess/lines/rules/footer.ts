// Tells totals and notes from the rows above them. A line is left out only for something that it has: sums, a label
// or the wording of a note. What it lacks, and how badly it fits, can only get it a warning.
import type { Question } from '../../rule';
import { startAlike } from '../body-rows';
import { mayBeCutRow } from '../cut-row';
import { holdsLabelColon, holdsLabelWord, isLabel, isLabelledTotal, startsAsNote } from '../labels';
import type { LowerLine } from '../lower-line';
import { endsInColon, isSentence, wordCount } from '../words';

/**
 * - `row`: it is data, so no footer starts above it.
 * - `footer`: a footer starts here, unless a row follows.
 * - `unclear`: it is data, unless a footer has started above it.
 * - `odd`: the same, but as one of the last rows it gets a warning.
 */
export type FooterRole = 'row' | 'footer' | 'unclear' | 'odd';

/** In a column of text, a sentence is a note only with this many times the words of any cell there. */
const FAR_WORDIER = 2;
/** Fewer rows do not show which cells a row has to have. */
const ENOUGH_ROWS = 3;

function isLikeFirstRow({ line, body, text, sums, isSetApart, hasOddWidth }: LowerLine): boolean {
  const [first] = body.rows;
  if (!first || isSetApart || sums !== 'none' || !startAlike(line, first) || holdsLabelWord(text)) return false;
  if (line.width === first.width) return true;
  return hasOddWidth && !holdsLabelColon(text) && line.hasValueBefore(first.width);
}

/** Whether the line is not filled as a row is, which a label needs in order to be more than a name. */
function hasRoom({ line, fit, hasOddWidth }: LowerLine): boolean {
  return hasOddWidth || fit.gaps > 0 || line.count((i) => line.cells[i] !== '' && line.kindAt(i) === 'blank') > 1;
}

/** Whether the line has little but its text. */
const isBare = (lower: LowerLine): boolean => lower.fit.fittingValues === 0 && (lower.isSparse || lower.hasOddWidth);
const isWordier = (lower: LowerLine): boolean => lower.hasPhrase && wordCount(lower.text) > lower.usualWords;

/** What is this line, which stands below rows of the table? */
export const FOOTER: Question<LowerLine, FooterRole> = {
  rules: [
    {
      id: 'like-the-first-row',
      why: 'It has values and gaps in the same columns as the first row, and no label of a total.',
      example: ['= ware,load,bin', '  rope,4,B1', '  nail,9,B2', '! ** tarp,5,B3,wet'],
      when: isLikeFirstRow,
      effect: 'row',
    },
    {
      id: 'labelled-total',
      why: 'It has a word for "total", and beside that only numbers.',
      example: ['= item,qty', '  rope,4', '  nail,9', '- Total,99'],
      when: (lower) => lower.hasNewText && isLabelledTotal(lower.line, lower.textColumn),
      effect: 'footer',
    },
    {
      id: 'labelled-sums',
      why: 'It has a word such as "total", and a number that is the sum of its column.',
      example: ['= item,qty', '  rope,2', '  nail,5', '- Net total,7'],
      when: (lower) => lower.sums !== 'none' && lower.hasLabelWord && (lower.sums === 'sure' || !lower.hasKey),
      effect: 'footer',
    },
    {
      id: 'has-its-key',
      why: 'It has its date, or the value that each row starts with, so it is a row however little else it has.',
      example: ['= id,item,qty,kg', '  1,rope,4,1.5', '  2,nail,9,2.5', '  3,** torn **,,'],
      when: (lower) => lower.fit.fittingDates > 0 || (lower.hasKey && !(isLabel(lower.text) && lower.isSetApart)),
      effect: 'row',
    },
    {
      id: 'may-be-cut-off',
      why: 'It is too short, and starts as a row does, so the rest of it may have been lost.',
      example: ['= name,town,qty', '  Ila,Selm,4', '  Oren,Holt,5', '! Mary Ann Sm'],
      when: ({ line, body, isShort }) => isShort && mayBeCutRow(line, body),
      effect: 'unclear',
    },
    {
      id: 'sums-of-the-columns',
      why: 'Its numbers are the sums of their columns, beyond chance, and it has a label or room for one.',
      example: ['= item,kg', '  rope,2.6', '  nail,1.5', '- Kokku,4.1'],
      when: (lower) => lower.sums === 'sure' && (lower.hasNewText || lower.lacksKey) && !lower.hasOddWidth,
      effect: 'footer',
    },
    {
      id: 'sum-without-a-key',
      why: 'One of its numbers is the sum of its column, and it lacks what each row starts with, or a blank line sets it apart.',
      example: ['= item,qty', '  rope,2', '  nail,5', '- ,7'],
      when: (lower) => lower.sums !== 'none' && (lower.lacksKey || lower.isSetApart),
      effect: 'footer',
    },
    {
      id: 'label-of-a-figure',
      why: 'It is worded as the label of a total, a balance or a count, and is set apart or not filled as a row is.',
      example: ['= item,qty', '  rope,40', '  nail,41', '- Records: 2,'],
      when: (lower) => isLabel(lower.text) && lower.hasNewText && (hasRoom(lower) || lower.isSetApart),
      effect: 'footer',
    },
    {
      id: 'label-word-out-of-place',
      why: 'It has a word such as "total" or "balance", and lacks what each row starts with, or has gaps under a blank line.',
      example: ['= day,amount', '  2031-01-04,3.6', '  2031-01-05,6.6', '- Balance carried,99'],
      when: (lower) =>
        lower.hasLabelWord &&
        (lower.hasTextForKey || (lower.lacksKey && lower.textColumn > 0) || (lower.isSetApart && hasRoom(lower))),
      effect: 'footer',
    },
    {
      id: 'marked-as-a-note',
      why: 'It starts as a note does, or is a label that ends in a colon, and is not filled as a row is.',
      example: ['= item,qty', '  rope,4', '  nail,9', '- Source: our count,'],
      when: (lower) =>
        (startsAsNote(lower.text) || endsInColon(lower.text)) &&
        lower.hasNewText &&
        (lower.isSparse || lower.hasOddWidth || lower.hasTextForKey),
      effect: 'footer',
    },
    {
      id: 'phrase-in-place-of-the-key',
      why: 'It has a phrase where each row has its date or its first value, and no value of a row.',
      example: ['= day,qty', '  2031-01-04,25', '  2031-01-05,36', '- Made by Ila,'],
      when: (lower) => lower.hasTextForKey && lower.hasPhrase && isBare(lower),
      effect: 'footer',
    },
    {
      id: 'sentence-alone',
      why: 'It has a sentence, far longer than any cell of that column, and no value of a row.',
      example: ['= item,qty', '  rope,4', '  nail,9', '- All amounts are given before tax,'],
      when: (lower) =>
        isSentence(lower.text) &&
        isBare(lower) &&
        lower.body.without(lower.line).rows.length > 1 &&
        wordCount(lower.text) > FAR_WORDIER * lower.usualWords,
      effect: 'footer',
    },
    {
      id: 'short-remark',
      why: 'It is too short for a row, and is a labelled value, or a phrase longer than any cell of that column.',
      example: ['= item,qty,bin', '  rope,4,B1', '  nail,9,B2', '- Owner: Ila'],
      when: (lower) => lower.isShort && isBare(lower) && (holdsLabelColon(lower.text) || isWordier(lower)),
      effect: 'footer',
    },
    {
      id: 'fuller-than-the-rows',
      why: 'It fills more cells than any row, so it starts something, and is no remark on the rows.',
      example: ['= day,a,b,c,d', '  2031-01-04,1,,,', '  2031-01-05,2,,,', '', '  ,7,4,5,6'],
      when: ({ line, body }) =>
        line.hasValue && body.rows.length > 0 && body.rows.every((row) => row.filled + 1 < line.filled),
      effect: 'unclear',
    },
    {
      id: 'set-apart',
      why: 'A blank line sets it apart, and it is too short for a row, lacks what each row starts with, or is a remark.',
      example: ['= item,qty,bin', '  rope,4,B1', '  nail,9,B2', '', '- Owner,Ila'],
      when: (lower) =>
        lower.isSetApart &&
        (lower.isShort ||
          (lower.lacksKey && (!lower.hasOddWidth || lower.hasPhrase)) ||
          (isBare(lower) && isWordier(lower))),
      effect: 'footer',
    },
    {
      id: 'fits-the-table',
      why: 'It has most of the cells that a row has, and its values fit their columns.',
      example: ['= item,qty,bin,kg', '  rope,4,B1,1.5', '  nail,9,B2,2.5', '  Total,13,,', '  tarp,2,,3.5'],
      when: (lower) =>
        !(lower.isSetApart || lower.hasLabelWord || lower.lacksKey || lower.isSparse) &&
        (lower.wordsForValues === 0 || lower.fit.fittingValues > 1),
      effect: 'row',
    },
    {
      id: 'figures-without-a-key',
      why: 'It has a value, but neither what each row starts with nor most other cells. It may be a total, though it is no sum.',
      example: ['= item,bin,kg', '  rope,B1,1.5', '  nail,B2,2.5', '  tarp,B3,3.5', '? ,,9.5'],
      when: (lower) =>
        !lower.hasOddWidth &&
        lower.lacksKey &&
        lower.isSparse &&
        lower.line.hasValue &&
        lower.body.rows.length >= ENOUGH_ROWS,
      effect: 'odd',
    },
    {
      id: 'words-for-values',
      why: 'It has words or gaps where the rows have values, but nothing says that it is a note.',
      example: ['= site,lead,zinc', '  Holt,1.4,20.1', '  Tarr,2.2,18.7', '? Selm,pending,pending'],
      when: (lower) =>
        !lower.hasOddWidth &&
        lower.wordsForValues > 0 &&
        (lower.wordsForValues > 1 || lower.isSparse || lower.isSetApart || lower.fit.lacksKey),
      effect: 'odd',
    },
  ],
  otherwise: {
    id: 'nothing-against-a-row',
    why: 'It is unlike the rows, but has no sum, no label and no wording of a note.',
    effect: 'unclear',
  },
};
