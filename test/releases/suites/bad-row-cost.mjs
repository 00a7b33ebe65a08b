// Skipping bad rows must not cost many times what it did. Calls are counted, since a time would differ from run to run.
import { Session } from 'node:inspector/promises';
import { Break } from '../compare.mjs';

const MAX_GROWTH = 3;
const BAD_ROWS = [(i) => `${i},rope,4,wet\n`, (i) => `${i},rope\n`];

async function callsOf(work) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true });
  work();
  const { result } = await session.post('Profiler.takePreciseCoverage');
  await session.post('Profiler.stopPreciseCoverage');
  session.disconnect();
  return result.flatMap(({ functions }) => functions).reduce((sum, { ranges }) => sum + ranges[0].count, 0);
}

async function check({ tree, releases }, { kind }) {
  const rows = Array.from({ length: 3000 }, (_, i) => (i < 20 ? `${i},rope,4\n` : BAD_ROWS[kind](i)));
  const costWith = (build) =>
    callsOf(() => build.parse(`id,item,qty\n${rows.join('')}`, { onBadRow: 'skip', onWarning() {} }));
  const now = await costWith(tree);
  for (const release of releases) {
    const old = await costWith(release);
    if (now > MAX_GROWTH * old) throw new Break(release, 'The number of calls', old, now);
  }
  return [];
}

/** It has to run first, before V8 has inlined any of the functions that it counts. */
export const badRowCost = {
  name: 'cost of bad rows',
  count: BAD_ROWS.length,
  caseOf: (_roll, seed) => ({ kind: seed }),
  check,
};
