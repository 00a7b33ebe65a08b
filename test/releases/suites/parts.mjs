// A release splits a file. The working tree must read those parts, once stored as JSON, as that release does.
import { writeFileSync } from 'node:fs';
import { compareOutcomes } from '../compare.mjs';
import { labelledFile } from '../labelled-files.mjs';
import { faultOf, optionsFor, releasesWith } from '../outcome.mjs';

async function readParts(build, path, parts, options) {
  const outcome = { rows: [], badRows: [], report: undefined };
  const reports = [];
  for (const part of parts) {
    const { schema, onWarning } = optionsFor(build, options);
    const reader = build.read(build.fromFile(path, part), { schema, onWarning });
    outcome.rows.push(...(await reader.toArray()));
    reports.push(reader.report);
  }
  const [badRows, warnings] = ['badRows', 'warnings'].map((list) => reports.flatMap((report) => report[list]));
  return { ...outcome, badRows: badRows.map(faultOf), report: { ...reports[0], badRows, warnings } };
}

async function check({ tree, releases, path }, given) {
  const options = { ...given.options, onBadRow: 'collect' };
  writeFileSync(path, given.input);
  const kinds = [];
  for (const release of releasesWith(releases, options)) {
    const split = await release.splitFile(path, { parts: 3 }, optionsFor(release, options)).catch((error) => {
      if (!release.isCsvError(error)) throw error;
    });
    if (!split) continue;
    const parts = JSON.parse(JSON.stringify(split));
    const [old, now] = [await readParts(release, path, parts, options), await readParts(tree, path, parts, options)];
    kinds.push(...compareOutcomes(given, release, old, now, [old]));
  }
  return kinds;
}

export const storedParts = { name: 'stored parts', count: 1000, caseOf: labelledFile, check };
