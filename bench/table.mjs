export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, each) => sum + Math.log(each), 0) / numbers.length);

/** Prints a job's speeds and ratios as a Markdown table. `results` has a list of contenders for each file. */
export function printJob(job, results, isOurs) {
  const files = Object.values(results);
  const names = files[0].map(({ name }) => name);
  const speedsOf = (index) => files.map((contenders) => contenders[index].speed);
  const withMean = (numbers, format) => [...numbers, geometricMean(numbers)].map(format);
  const rows = names.map((name, index) => [
    name,
    ...withMean(speedsOf(index), (speed) => speed.toFixed(0)),
    `${Math.round(Math.max(...files.map((contenders) => contenders[index].memory)) / 1e6)} MB`,
  ]);
  const fastestPeers = files.map((contenders) =>
    Math.max(...contenders.filter(({ name }) => !isOurs(name)).map(({ speed }) => speed)),
  );
  for (const [index, name] of names.entries()) {
    if (!isOurs(name) || names.every(isOurs) || job.ratios) continue;
    const ratios = speedsOf(index).map((speed, file) => speed / fastestPeers[file]);
    rows.push([`${name} / fastest peer`, ...withMean(ratios, (ratio) => `${ratio.toFixed(2)}x`), '']);
  }

  for (const [ours, other] of job.ratios ?? []) {
    if (!names.includes(ours) || !names.includes(other)) continue;
    const ratios = speedsOf(names.indexOf(ours)).map((speed, file) => speed / speedsOf(names.indexOf(other))[file]);
    rows.push([`${ours} / ${other}`, ...withMean(ratios, (ratio) => `${ratio.toFixed(2)}x`), '']);
  }

  const header = [job.unit ?? 'MB/s', ...Object.keys(results), 'mean', 'peak memory'];
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => (i ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  console.log(`\n${job.title}\n\n${[header, rule, ...rows].map(line).join('\n')}`);
}
