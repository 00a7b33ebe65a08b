import { geometricMean } from './statistics.mjs';

const WIDTH = 640;
const LABEL_WIDTH = 160;
const BAR_WIDTH = 390;
const ROW_HEIGHT = 26;
const TOP = 62;

/** A peer has one bar, for its best set-up on each file. */
const labelOf = ({ name, role }) => (role === 'peer' ? name.split(',')[0] : name);

/** The elements of one job's part, which starts at `top`, and its height. */
function panel({ title, results }, top) {
  const files = Object.values(results);
  const roles = new Map(files[0].filter(({ role }) => role !== 'against').map((each) => [labelOf(each), each.role]));
  const best = (contenders, label) =>
    Math.max(...contenders.filter((each) => labelOf(each) === label).map(({ speed }) => speed));
  const means = [...roles.keys()]
    .map((name) => ({ name, speed: geometricMean(files.map((contenders) => best(contenders, name))) }))
    .sort((a, b) => b.speed - a.speed);
  const bars = means.flatMap(({ name, speed }, row) => {
    const [y, width] = [top + TOP + row * ROW_HEIGHT, Math.round((BAR_WIDTH * speed) / means[0].speed)];
    return [
      `<text x="${LABEL_WIDTH - 10}" y="${y + 14}" text-anchor="end">${name}</text>`,
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${width}" height="19" rx="2" fill="${roles.get(name) === 'ours' ? '#1f6feb' : '#9aa4af'}"/>`,
      `<text x="${LABEL_WIDTH + width + 8}" y="${y + 14}">${speed.toFixed(0)}</text>`,
    ];
  });
  const heading = [
    `<text x="16" y="${top + 26}" font-size="16" font-weight="bold">${title}</text>`,
    `<text x="16" y="${top + 46}" fill="#59636e">MB/s, geometric mean of ${files.length} files, Node ${process.versions.node}</text>`,
  ];
  return { elements: [...heading, ...bars], height: TOP + means.length * ROW_HEIGHT + 10 };
}

/** For each job, a bar for each contender's mean speed, as SVG. */
export function chart(jobs) {
  const elements = [];
  let height = 0;
  for (const job of jobs) {
    const made = panel(job, height);
    elements.push(...made.elements);
    height += made.height;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    `<title>${jobs.map(({ title }) => title).join('; ')}</title>`,
    `<rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}
