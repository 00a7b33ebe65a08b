// A release writes a file and appends to it. The working tree must read that file, and append to it, as the release does.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual as isSame } from 'node:util';
import { Break } from '../compare.mjs';
import { optionsFor } from '../outcome.mjs';

const NAMES = ['Ann Lee', 'Bob Ray', 'Zoë Marn', 'say "hi"', 'Lee, Ann', 'two\nlines', '=1+1', 'Total', '', null];

function caseOf(roll) {
  let id = 0;
  const rowOf = () => ({
    id: ++id,
    name: roll.pick(NAMES),
    price: roll.oneIn(8) ? null : roll.below(1e5) / 100,
    at: new Date(roll.below(20_000) * 86_400_000),
  });
  const dialects = [
    {},
    {},
    { delimiter: ';' },
    { delimiter: '\t', newline: '\r\n' },
    { bom: true },
    { quoting: 'all' },
  ];
  return {
    batches: roll.list(3, () => roll.list(1 + roll.below(6), rowOf)),
    options: { ...roll.pick(dialects), encoding: roll.pick(['utf-8', 'utf-8', 'windows-1252', 'utf-16le']) },
  };
}

async function check({ tree, releases, path }, { batches: [first, second, third], options }) {
  if (options.bom && options.encoding === 'windows-1252') return [];
  for (const release of releases) {
    rmSync(path, { force: true });
    await release.writeFile(path, first, optionsFor(release, options));
    await release.writeFile(path, second, optionsFor(release, { ...options, append: true }));
    const stored = readFileSync(path);
    const useWith = async (build) => {
      writeFileSync(path, stored);
      const rows = await build.read(build.fromFile(path), optionsFor(build, {})).toArray();
      await build.writeFile(path, third, optionsFor(build, { ...options, append: true }));
      return { rows, appended: readFileSync(path, 'latin1') };
    };
    const [old, now] = [await useWith(release), await useWith(tree)];
    if (!isSame(old, now)) throw new Break(release, 'The use of its file', old, now);
  }
  return [];
}

export const storedFiles = { name: 'stored files', count: 300, caseOf, check };
