// npm run test:releases -- [--suite WORD] [--seed N]
// Runs each released commit beside the working tree. A failure prints the flags that run its case alone.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, parseArgs } from 'node:util';
import { dice } from '../fuzz/cases.mjs';
import { loadRelease, loadWorkingTree, RELEASED_COMMITS } from './builds.mjs';
import * as differences from './differences.mjs';
import { badRowCost } from './suites/bad-row-cost.mjs';
import { damagedFiles } from './suites/damaged.mjs';
import { exportedFiles } from './suites/exports.mjs';
import { storedFiles } from './suites/files.mjs';
import { storedParts } from './suites/parts.mjs';
import { storedRejects } from './suites/rejects.mjs';
import { writing } from './suites/writing.mjs';

const SUITES = [badRowCost, exportedFiles, damagedFiles, writing, storedParts, storedFiles, storedRejects];
const SHOWN_FAILURES = 10;

const { values } = parseArgs({ options: { suite: { type: 'string' }, seed: { type: 'string' } } });
const folder = mkdtempSync(join(tmpdir(), 'rowmill-releases-'));
const setting = { tree: await loadWorkingTree(), releases: [], path: join(folder, 'case.csv') };
for (const commit of RELEASED_COMMITS) setting.releases.push(await loadRelease(commit));

const timesSeen = new Map(Object.values(differences).flatMap((kinds) => kinds.map(({ name }) => [name, 0])));

/** Returns the number of cases that have failed. */
async function runSuite({ name, count, caseOf, check }) {
  const seeds = values.seed === undefined ? Array(count).keys() : [Number(values.seed)];
  let failures = 0;
  for (const seed of seeds) {
    const given = caseOf(dice(seed), seed);
    try {
      for (const kind of new Set(await check(setting, given))) timesSeen.set(kind, timesSeen.get(kind) + 1);
    } catch (error) {
      if (failures++ < SHOWN_FAILURES) console.log(`FAIL --suite '${name}' --seed ${seed}: ${error.message}`);
      if (values.seed !== undefined) console.log(inspect({ given, error }, { depth: 5 }));
    }
  }
  console.log(`${name}: ${values.seed === undefined ? count : 1} cases, ${failures} failed`);
  return failures;
}

let failures = 0;
for (const suite of SUITES.filter(({ name }) => name.includes(values.suite ?? ''))) failures += await runSuite(suite);
rmSync(folder, { recursive: true });

const isWholeRun = values.suite === undefined && values.seed === undefined;
for (const [name, times] of timesSeen) {
  if (times > 0) console.log(`Differs by '${name}' in ${times} cases`);
  else if (isWholeRun) console.log(`FAIL: no case differs by '${name}' any more. Delete that kind.`);
}
process.exitCode = failures > 0 || (isWholeRun && [...timesSeen.values()].includes(0)) ? 1 : 0;
