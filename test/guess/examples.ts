// What the tests of the guessing rules share: every question, and the reading of a rule's example.
import { parseWithReport, presets } from '../../src';
import * as rareDelimiter from '../../src/guess/dialect/rare-delimiter';
import { CELL_FIT } from '../../src/guess/lines/cell-fit';
import * as footer from '../../src/guess/lines/rules/footer';
import * as header from '../../src/guess/lines/rules/header';
import * as metadata from '../../src/guess/lines/rules/metadata';
import * as nextTable from '../../src/guess/lines/rules/next-table';
import * as rowNames from '../../src/guess/lines/rules/row-names';
import * as secondHeaderRow from '../../src/guess/lines/rules/second-header-row';
import * as title from '../../src/guess/lines/rules/title';

export const QUESTIONS = [
  { CELL_FIT },
  rareDelimiter,
  title,
  metadata,
  header,
  secondHeaderRow,
  rowNames,
  footer,
  nextTable,
]
  .flatMap(Object.values)
  .filter((each) => each.rules);

/** The example as it is really read: each line under the mark of what has become of it, and the keys. */
export function readExample({ example, options }) {
  const lines = example.map((line) => line.slice(2));
  const all = { ...presets.auto, ...options, lineKey: 'line in file', onBadRow: 'collect', onWarning() {} };
  const { rows, report } = parseWithReport(`${lines.join('\n')}\n`, all);
  const markOf = (number) => {
    if (report.badRows.some(({ line }) => line === number)) return '!';
    if (number >= report.starts.header && number < report.starts.data) return '=';
    if (!rows.some((row) => row['line in file'] === number)) return '-';
    return report.warnings.some(({ code, line }) => code === 'suspect-row' && line === number) ? '?' : ' ';
  };
  return {
    example: lines.map((line, i) => (line === '' ? '' : `${markOf(i + 1)} ${line}`)),
    keys: report.keys.filter((key) => key !== 'line in file'),
  };
}

export function withoutRule(rule, run) {
  const { rules } = QUESTIONS.find((question) => question.rules.includes(rule));
  const place = rules.indexOf(rule);
  rules.splice(place, 1);
  try {
    return run();
  } finally {
    rules.splice(place, 0, rule);
  }
}
