// The law of rowmill/lite: what it gives, rowmill gives too, under the same options with lite's defaults stated.
import assert from 'node:assert/strict';

const DEFAULTS = {
  delimiter: ',',
  quote: '"',
  escape: 'double',
  encoding: 'utf-8',
  skipLines: 0,
  skipFooter: 0,
  decimal: '.',
};
const LACKING = ['infer', 'table', 'dateFormat', 'locale', 'timeZone'];
const CONVERTERS = [
  'auto',
  'number',
  'integer',
  'bigint',
  'boolean',
  { id: 'auto', name: ['string', 'json'] },
  { column_2: 'number' },
];

/** The fuzzer's options, less those that lite lacks. */
export function liteOptionsOf(roll, given, bytes) {
  const options = Object.fromEntries(
    Object.entries(given).filter(([name, value]) => !LACKING.includes(name) && value !== 'auto'),
  );
  if (options.converters || roll.oneIn(4)) options.converters = roll.pick(CONVERTERS);
  const likely = [...';\t|'].find((delimiter) => bytes.subarray(0, 200).includes(delimiter));
  return { ...(likely && !roll.oneIn(10) && { delimiter: likely }), ...options, onBadRow: 'collect', onWarning() {} };
}

export const withDefaultsStated = (options) => ({ ...DEFAULTS, ...options });

/** Both are `{ rows, error, report }`. Returns whether lite has read the input, so that there was something to compare. */
export function checkLaw(lite, full, options) {
  if (lite.error) return false;
  // No option turns off these two findings of rowmill's: the row names of R, and a header that reads as data.
  const hasRowNames = full.report.warnings.some(({ finding }) => finding === 'row-names');
  const doubtsHeader =
    options.repeatedHeaders === 'skip' &&
    full.rows.length + full.report.badRowCount > lite.rows.length + lite.report.badRowCount;
  if (hasRowNames || doubtsHeader) return false;
  // Lite takes only plain numerals, so rowmill may give a row where it has a bad one.
  const faultsOf = ({ report }) => report.badRows.map(({ code, line }) => `${code} ${line}`);
  const refusesMore = faultsOf(lite).some(
    (fault) => fault.startsWith('invalid-value') && !faultsOf(full).includes(fault),
  );
  if (refusesMore) return false;
  assert.deepEqual([full.error, full.rows, faultsOf(full)], [undefined, lite.rows, faultsOf(lite)], 'the law of lite');
  return true;
}
