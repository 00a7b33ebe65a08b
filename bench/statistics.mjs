export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, each) => sum + Math.log(each), 0) / numbers.length);

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** How many times as fast as the other. A machine's speed swings, so only times of the same round are compared. */
export const pairedRatio = (times, otherTimes) => median(times.map((time, round) => otherTimes[round] / time));
