// Puts the answers of the rules into the words that `rowmill inspect --why` prints.
import { show } from '../core/show';
import type { Decision } from '../plan/body-filter';
import type { Dialect } from './dialect/dialect';
import { fitOf } from './lines/fit';
import type { Line } from './lines/line';
import type { Outline } from './lines/outline';
import type { Review } from './lines/review';
import type { TableStart } from './lines/table-start';
import { decision } from './rule';

/** Of the first line's cells, this many are explained: those that weigh most. */
const EXPLAINED_CELLS = 3;

const AT_THE_TOP = {
  title: 'is a title or a note',
  groups: 'names groups of columns',
  header: 'is part of the header',
  row: 'is a row',
  odd: 'is a row, with a warning',
};
const AT_THE_END = {
  row: 'is a row',
  footer: 'starts a footer',
  unclear: 'is a row',
  odd: 'is a row, with a warning',
};

export function delimiterDecisions({ answer, delimiter }: Dialect): Decision[] {
  return answer ? [decision(answer, `the delimiter is ${show(delimiter)}`)] : [];
}

export function startDecisions(verdict: TableStart['verdict']): Decision[] {
  if (!verdict) return [];
  const { answer, line } = verdict;
  return [decision(answer, answer.effect ? 'starts the table' : 'does not start the table', line.number)];
}

export function headerDecisions(outline: Outline): Decision[] {
  const first = outline.verdicts.find(({ answer }) => answer.effect === 'header' || answer.effect === 'row');
  return outline.verdicts.flatMap((verdict) => {
    const { answer, line } = verdict;
    const outcome = verdict === first && answer.effect === 'header' ? 'is the header' : AT_THE_TOP[answer.effect];
    return [decision(answer, outcome, line.number), ...(verdict === first ? cellDecisions(line, outline) : [])];
  });
}

function cellDecisions(line: Line, { body }: Outline): Decision[] {
  if (body.without(line).rows.length === 0) return [];
  return fitOf(line, body.without(line))
    .answers.flatMap((answer, column) => (answer?.effect ? [{ answer, column }] : []))
    .sort((a, b) => Math.abs(b.answer.effect) - Math.abs(a.answer.effect))
    .slice(0, EXPLAINED_CELLS)
    .map(({ answer, column }) =>
      decision(
        answer,
        `has in column ${column + 1} the cell of ${answer.effect > 0 ? 'a row' : 'a header'}`,
        line.number,
      ),
    );
}

export function endDecisions(review: Review | undefined): Decision[] {
  if (!review) return [];
  const { lastLines, nextTable } = review;
  const firstFooter = lastLines.find(({ answer }) => answer?.effect === 'footer');
  const decisions = lastLines.flatMap(({ line, answer }) => {
    const isInFooter = firstFooter && line.number > firstFooter.line.number;
    return answer
      ? [decision(answer, isInFooter ? 'is part of that footer' : AT_THE_END[answer.effect], line.number)]
      : [];
  });
  if (nextTable) decisions.push(decision(nextTable.answer, 'starts another table', nextTable.header.number));
  return decisions;
}
