import type { PendingColumn, ReadContext, SampleHints } from './pending-column';

/** What a file's columns say about each other's decimal marks, once their samples have been counted. */
export function markHints(
  columns: readonly PendingColumn[],
  delimiter: string,
  { dates }: ReadContext,
  sampledLines = 0,
): SampleHints {
  const tallies = columns.flatMap(({ tally }) =>
    tally?.numbers && tally.numbers.count * 2 > tally.count ? tally.numbers : [],
  );
  const hasDecimalCommas = tallies.some(({ mark }) => mark === ',');
  const groupsByCommas = !hasDecimalCommas && tallies.some((each) => each.mark === '.' && each.groupsByCommas);
  const local = dates.locale?.decimalMark;
  const hasOnlyPoints = !hasDecimalCommas && tallies.some(({ mark }) => mark === '.');
  const isOverruled = local === '.' ? hasDecimalCommas : hasOnlyPoints;
  const trustsPoint = delimiter !== ';' && !hasDecimalCommas;
  return {
    mark: groupsByCommas ? '.' : local && (isOverruled ? (local === '.' ? ',' : '.') : local),
    trustsPoint,
    sampledLines,
    likelier: hasOnlyPoints || trustsPoint ? '.' : ',',
  };
}
