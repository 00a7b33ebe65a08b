import { geometricMean, pairedRatio } from './statistics.mjs';

/** `[label, name, others]`: the contender is compared with whichever of the others it does worst against. */
function comparisons(job, contenders) {
  const names = contenders.map(({ name }) => name);
  const withRole = (wanted) => contenders.filter(({ role }) => role === wanted);
  const peers = withRole('peer').map(({ name }) => name);
  const pair = (name, other) => [`${name} / ${other}`, name, [other]];
  const usual = job.ratios
    ? job.ratios.filter((both) => both.every((name) => names.includes(name))).map((both) => pair(...both))
    : withRole('ours').map(({ name }) => [`${name} / fastest peer`, name, peers]);
  const builds = withRole('against').map(({ setUp, name }) => pair(setUp, name));
  return [...usual, ...builds].filter(([, , others]) => others.length > 0);
}

function leastRatio(contenders, name, others) {
  const timesOf = (wanted) => contenders.find((each) => each.name === wanted).times;
  const racing = others.map(timesOf).filter((times) => times.length > 0);
  return Math.min(...racing.map((times) => pairedRatio(timesOf(name), times)));
}

/** Prints a job's speeds and ratios as a Markdown table. `results` has a list of contenders for each file. */
export function printJob(job, results) {
  const files = Object.values(results);
  const withMean = (numbers, format) => [...numbers, geometricMean(numbers)].map(format);
  const rows = files[0].map(({ name }, index) => {
    const speeds = files.map((contenders) => contenders[index].speed);
    const memory = Math.max(...files.map((contenders) => contenders[index].memory));
    return [
      name,
      ...withMean(speeds, (speed) => speed.toFixed(0)),
      job.showsTimes ? '' : `${Math.round(memory / 1e6)} MB`,
    ];
  });
  for (const [label, name, others] of comparisons(job, files[0])) {
    const ratios = files.map((contenders) => leastRatio(contenders, name, others));
    rows.push([label, ...withMean(ratios, (ratio) => `${ratio.toFixed(2)}x`), '']);
  }

  const header = [job.unit ?? 'MB/s', ...Object.keys(results), 'mean', 'peak memory'];
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) =>
    `| ${cells.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => (i ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  console.log(`\n${job.title}\n\n${[header, rule, ...rows].map(line).join('\n')}`);
}
