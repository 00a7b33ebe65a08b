// The fuzzer's damaged files, with their layout stated, so that the engine alone decides what they give.
import { isDeepStrictEqual as isSame } from 'node:util';
import { damagedFile, optionsOf, tableOf } from '../../fuzz/cases.mjs';
import { kindOf } from '../compare.mjs';
import { OF_DAMAGED_FILES } from '../differences.mjs';
import { readOutcome, releasesWith } from '../outcome.mjs';

/** These leave something to a guess, which the files that come with their truth judge better. */
const GUESSING = ['infer', 'converters', 'skipFooter', 'table', 'repeatedHeaders', 'mergeDelimiters'];
const MAX_SIZE = 20_000;

function caseOf(roll) {
  const { bytes } = damagedFile(roll, tableOf(roll).slice(0, 60));
  const picked = Object.entries(optionsOf(roll)).filter(
    ([name, value]) => !GUESSING.includes(name) && value !== 'auto',
  );
  const delimiter = [...',;\t|'].find((each) => bytes.includes(each)) ?? ',';
  const layout = { delimiter, quote: '"', escape: 'double', skipLines: 0 };
  const input = bytes.subarray(0, MAX_SIZE);
  // Under `header: false` no line is looked at as a footer, and under the other two none is too short or too long.
  const widths = roll.pick([{ header: false }, { extraCells: 'keep', missingCells: 'fill' }]);
  const encoding = roll.pick(['utf-8', 'utf-8', 'utf-8', 'windows-1252']);
  return { input, options: { ...layout, encoding, ...Object.fromEntries(picked), ...widths } };
}

function check({ tree, releases: all }, { input, options }) {
  const releases = releasesWith(all, options);
  const [now, ...olds] = [tree, ...releases].map((build) => {
    const { rows, badRows, error } = readOutcome(build, input, options);
    return { rows, badRows, error };
  });
  return olds.flatMap((old, i) =>
    isSame(old, now) ? [] : kindOf(OF_DAMAGED_FILES, releases[i], 'The result', { old, now }),
  );
}

export const damagedFiles = { name: 'damaged files', count: 8000, caseOf, check };
