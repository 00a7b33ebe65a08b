// Compares how the working tree and the releases have read one input, line by line and cell by cell.
import { isDeepStrictEqual as isSame } from 'node:util';
import { OF_CELLS, OF_FILES, OF_LINES } from './differences.mjs';
import { readOutcome, releasesWith } from './outcome.mjs';

/** Thrown for a difference of no named kind. */
export class Break extends Error {
  constructor(release, what, old, now) {
    super(`${what} differs from ${release.name}`);
    Object.assign(this, { old, now });
  }
}

/** The name of the first of `kinds` that explains the `facts`. Throws if none does. */
export function kindOf(kinds, release, what, facts) {
  const kind = kinds.find(({ explains }) => explains(facts));
  if (!kind) throw new Break(release, what, facts.old, facts.now);
  return kind.name;
}

const resultOf = ({ rows, badRows, error }) => ({ rows, badRows, error });

/** Reads a case with every build that has its options, and returns the kinds of difference that it shows. */
export function compareReading({ tree, releases: all }, given) {
  const { input, options } = given;
  const releases = releasesWith(all, options);
  const [now, ...olds] = [tree, ...releases].map((build) => readOutcome(build, input, options));
  if (olds.every((old) => isSame(resultOf(old), resultOf(now)))) return [];
  if (options.onBadRow !== 'throw')
    return olds.flatMap((old, i) => compareOutcomes(given, releases[i], old, now, olds));

  // Only a read that goes on shows what becomes of each line.
  const collecting = { ...options, onBadRow: 'collect' };
  const { rows, badRows, error = badRows[0] } = readOutcome(tree, input, collecting);
  if (!isSame(now.error ?? now.rows, error ?? rows)) throw new Break(tree, 'Throwing', error ?? rows, now);
  return compareReading({ tree, releases }, { ...given, options: collecting });
}

/** `released` has the outcome of each release, `old` among them. Rows must have their `line`. */
export function compareOutcomes(given, release, old, now, released) {
  if (isSame(resultOf(old), resultOf(now))) return [];
  if (old.error || now.error) throw new Break(release, 'The result', resultOf(old), resultOf(now));
  const [oldStart, start, latest] = [old, now, released.at(-1)].map((outcome) => startOf(outcome, given.truth));
  if (!oldStart.isRight || !isSame(oldStart.found, start.found))
    return [kindOf(OF_FILES, release, 'The start', { old: oldStart, now: start, latest })];
  return compareLines(given, release, old, now, released);
}

/** How a read has begun, whether that is right, and how many of the file's rows it neither gives nor refuses. */
function startOf(outcome, { delimiter, roles }) {
  if (outcome.error) return { lostRows: 0 };
  const { report } = outcome;
  const fates = fatesOf(outcome);
  const headerLine = report.headers.length > 0 ? report.skipLines + 1 : 0;
  const isHeaderRight = roles.includes('header') ? roles[headerLine - 1] === 'header' : headerLine === 0;
  const lostRows = roles.filter((role, i) => role === 'row' && !fates.has(i + 1)).length;
  const eatsRow = roles.slice(0, (report.starts?.data ?? 1) - 1).includes('row');
  return {
    found: [report.delimiter, headerLine, report.headers, report.keys.slice(0, report.headers.length)],
    isRight: report.delimiter === delimiter && isHeaderRight && !eatsRow,
    lostRows,
  };
}

function fatesOf({ rows = [], badRows = [] }) {
  return new Map([...rows.map((row) => [row.line, row]), ...badRows.map(({ at, code }) => [at, code])]);
}

function compareLines({ options, truth }, release, oldOutcome, outcome, released) {
  const [oldFates, fates, ...releasedFates] = [oldOutcome, outcome, ...released].map(fatesOf);
  const { keys, warnings, badRows } = outcome.report;
  const isTold = typeof options.skipFooter === 'number' || warnings.some(({ code }) => code === 'lines-skipped');
  return [...new Set([...oldFates.keys(), ...fates.keys()])].flatMap((line) => {
    const [old, now] = [oldFates.get(line), fates.get(line)];
    if (isSame(old, now)) return [];
    if (typeof old !== 'object' || typeof now !== 'object') {
      return kindOf(OF_LINES, release, `Line ${line}`, {
        old,
        now,
        released: releasedFates.map((each) => each.get(line)),
        role: truth.roles[line - 1],
        refusedKey: badRows.find((badRow) => badRow.line === line)?.key,
        keys,
        options,
        isTold,
      });
    }
    const changed = Object.keys({ ...old, ...now }).filter((key) => !isSame(old[key], now[key]));
    return changed.map((key) =>
      kindOf(OF_CELLS, release, `Line ${line}, column ${key},`, {
        old: old[key],
        now: now[key],
        holds: truth.holds[/^column_\d+$/.test(key) ? key.slice(7) - 1 : keys.indexOf(key)],
        warnings: warnings.filter((warning) => warning.key === key).map(({ code }) => code),
      }),
    );
  });
}
