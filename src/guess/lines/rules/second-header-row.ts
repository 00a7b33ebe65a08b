// Tells units and further names from the first row. A line joins the header only for what it says. That it fits its
// columns badly can only get it a warning.
import type { Question } from '../../rule';
import type { Fit } from '../fit';
import { isUnderline, type Line } from '../line';
import type { Profile } from '../profile';
import { isHeaderWord, isYear } from '../words';

/** The line under a header, or under a row that goes on with one. */
export interface LineUnderHeader {
  line: Line;
  /** The header's first line, the line right above this one, and the lines under it. */
  header: Line;
  above: Line;
  below: readonly Line[];
  /** Of the rows under it, and how it fits those. */
  body: Profile;
  fit: Fit;
  /** Its cells that are text in a column of values, and that no row has there. */
  labels: readonly string[];
}

const UNIT_NAME =
  '[%‰°$€£].?|deg ?[cf]?|[kcmµn]?(?:m|g|s|l|v|a|w|wh|hz|pa)[23²³]?|lbs?|ft|in|min|h|hours?|years?|days?|usd|eur|gbp|pcs|units?';
/** One letter alone is as likely a flag, such as M for a missing value. */
const UNIT = new RegExp(String.raw`^(?![a-z]$)[[(]?(?:${UNIT_NAME}|[^\s/]+/[^\s/]+)[\])]?$|^#[a-z][\w+]*$`, 'i');
const MAY_BE_UNIT = new RegExp(String.raw`^(?:${UNIT_NAME}|[[(].+[\])])$`, 'i');
const ANSWER_LABEL = /^(?:open-ended )?response$|please specify/i;
const LABEL_OF_POINTS = /^(?:points? possible|possible points|max(?:\.|imum)? (?:points|score|marks?)|out of)\b/i;
/** From this many different words on, they are names, and not markers of missing values. */
const MANY_LABELS = 3;
/** Beside values that fit, it takes this many labels for each of them. */
const LABELS_PER_VALUE = 3;

export const hasLabelOfPoints = ({ cells }: Line): boolean => cells.some((cell) => LABEL_OF_POINTS.test(cell.trim()));
const distinct = (texts: readonly string[]): number => new Set(texts).size;

/** Whether it fills a column that has no name above it, or a name that another column has too. */
function completesNames({ line, above }: LineUnderHeader): boolean {
  const lacksOwnName = (i: number): boolean => above.textAt(i) === '' || above.cells.indexOf(above.cells[i]) < i;
  return line.cells.some((_, i) => i > 0 && line.kindAt(i) !== 'blank' && lacksOwnName(i));
}

function underlinesEachName({ line, header, below }: LineUnderHeader): boolean {
  const underlines = (cell: string, i: number): boolean =>
    cell ? below.every((other) => other.cells[i] !== cell) : !header.cells[i];
  return isUnderline(line.cells) && line.cells.every(underlines);
}

/** Does the header go on in this line? An `odd` line stays a row, with a warning. */
export const SECOND_HEADER_ROW: Question<LineUnderHeader, 'header' | 'row' | 'odd'> = {
  rules: [
    {
      id: 'underline',
      why: 'It has dashes under each name, which no row has in their column.',
      example: ['= ware,site', '= ----,----', '  rope,Selm', '  nail,Holt'],
      when: underlinesEachName,
      effect: 'header',
    },
    {
      id: 'points-possible',
      why: "It is labelled as a gradebook's row of the points that can be had, which is neither a name nor a student.",
      example: ['= Student,Quiz,Essay', '? Points Possible,10,50', '  Ila,8,41', '  Oren,9,40'],
      when: ({ line }) => hasLabelOfPoints(line),
      effect: 'odd',
    },
    {
      id: 'has-values-of-a-row',
      why: 'It has a date among dates, or values that fit their columns and few words beside them.',
      example: ['= day,flow,depth', '  2031-01-04,(D),(S)', '  2031-01-05,1.5,20', '  2031-01-06,2.5,31'],
      when: ({ line, body, fit, labels }) =>
        fit.fittingDates > 0 ||
        (line.isValueAt(0) && line.kindAt(0) === body.column(0).kind) ||
        fit.fittingValues * LABELS_PER_VALUE > labels.length,
      effect: 'row',
    },
    {
      id: 'units',
      why: 'It names a unit above a column of values.',
      example: ['= site,flow,depth', '= gauge,cm,cm', '  Selm,1.5,20', '  Holt,2.5,31'],
      when: ({ labels, fit }) => fit.wordsForValues > 0 && labels.some((label) => UNIT.test(label)),
      effect: 'header',
    },
    {
      id: 'answer-labels',
      why: 'It has the labels that a survey tool puts under its questions, such as "Response".',
      example: ['= How do you travel?,How old are you?', '= Response,Response', '  Bike,young', '  Train,old'],
      when: ({ line, body }) => line.cells.some((cell, i) => ANSWER_LABEL.test(cell) && !body.column(i).has(cell)),
      effect: 'header',
    },
    {
      id: 'label-or-common-name',
      why: 'It has a word above values, and starts with a label and a colon, or with a common name of a column.',
      example: ['= Ware,Menge', '= item,qty', '  rope,4', '  nail,9'],
      when: ({ line, fit }) => fit.wordsForValues > 0 && (line.isLabelledValue || isHeaderWord(line.cells[0])),
      effect: 'header',
    },
    {
      id: 'one-word-among-cells-of-a-row',
      why: 'It has only one word in place of a value, and its other cells come again in their columns.',
      example: ['= rack,id', '  B5,pending', '  B5,8', '  B8,9'],
      when: ({ fit }) => fit.wordsForValues === 1 && !fit.lacksKey && fit.alike * 2 >= fit.unlike,
      effect: 'row',
    },
    {
      id: 'one-marker-throughout',
      why: 'It starts with a name, and has one and the same word for each missing value.',
      example: ['= county,farms,acres', '? Selm,(D),(D)', '  Holt,12,400', '  Tarr,31,950'],
      when: ({ line, body, labels }) =>
        distinct(labels) === 1 && !body.column(0).holdsValues && line.cells[0] !== '' && !isHeaderWord(line.cells[0]),
      effect: 'odd',
    },
    {
      id: 'short-or-bracketed-units',
      why: 'Above a column of values it has the letter of a unit, or words in brackets.',
      example: ['= item,price', '= ,(net)', '  rope,1.5', '  nail,2.5'],
      when: ({ labels }) => labels.some((label) => MAY_BE_UNIT.test(label)),
      effect: 'header',
    },
    {
      id: 'name-of-a-section',
      why: 'It fills one cell, as the name of a section does.',
      example: ['= day,item,kg', '  January,,', '  2031-01-05,rope,4.5', '  2031-01-06,nail,1.5'],
      when: ({ line }) => line.filled < 2,
      effect: 'row',
    },
    {
      id: 'formats',
      why: 'It has codes such as "15s" above several columns of values, and lacks the date that each row has.',
      example: ['= day,flow,depth', '= 20d,14n,14n', '  2031-01-04,1.5,20', '  2031-01-05,2.5,31'],
      when: ({ fit, body }) => fit.textsForValues >= MANY_LABELS && body.count(({ kind }) => kind === 'moment') > 0,
      effect: 'header',
    },
    {
      id: 'names-above-values',
      why: 'It has different words above columns of values: many of them, or one in place of what each row starts with.',
      example: ['= date,amount', '= Tag,Betrag', '  2031-01-04,1.5', '  2031-01-05,2.5'],
      when: ({ line, body, fit, labels }) =>
        fit.wordsForValues > 1 &&
        distinct(labels) >=
          (body.column(0).holdsValues || line.cells[0] === '' || isHeaderWord(line.cells[0]) ? 2 : MANY_LABELS),
      effect: 'header',
    },
    {
      id: 'completes-the-names',
      why: 'It has words or years above values, or lacks what each row starts with, and names a column that the header does not tell apart.',
      example: ['= town,sales,', '= ,2030,2031', '  Selm,1.5,2.5', '  Holt,5.5,6.5'],
      when: (under) =>
        completesNames(under) &&
        under.fit.unlike >= under.fit.alike &&
        (under.fit.wordsForValues > 0 || under.fit.lacksKey || (under.fit.unlike > 0 && under.line.cells.some(isYear))),
      effect: 'header',
    },
    {
      id: 'no-value-of-a-row',
      why: 'It has words or nothing where the rows have values, but nothing says that they are names or units.',
      example: ['= site,lead,zinc', '? Selm,trace,lost', '  Holt,1.4,20.1', '  Tarr,2.2,18.7'],
      when: ({ line, body, fit }) =>
        fit.wordsForValues > 0 || (line.cells[0] === '' && fit.lacksKey && body.column(0).holdsValues),
      effect: 'odd',
    },
  ],
  otherwise: { id: 'first-row', why: 'It has neither units nor names.', effect: 'row' },
};
