// npm run fuzz -- [--seconds 60] [--seed N]
// Case after case from the seed on. A failure prints its own seed, and `--seconds 0` runs that one alone.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, parseArgs } from 'node:util';
import { checkCase } from './check.mjs';

const MAX_FAILURES = 20;

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '60' }, seed: { type: 'string', default: `${Date.now() % 2 ** 31}` } },
});
const [seconds, firstSeed] = [values.seconds, values.seed].map(Number);
if (!(seconds >= 0) || !Number.isInteger(firstSeed)) throw new Error('--seconds and --seed take numbers.');
const folder = mkdtempSync(join(tmpdir(), 'rowmill-fuzz-'));
let seed = firstSeed;
let failures = 0;
do {
  let input;
  await checkCase(seed, join(folder, 'case.csv'), (noted) => {
    input = noted;
  }).catch((error) => {
    failures++;
    const shown = {
      ...input,
      bytes: input?.bytes.toString('latin1'),
      error: error.stack,
      actual: error.actual,
      expected: error.expected,
    };
    console.log(
      seconds === 0
        ? inspect(shown, { depth: 5, maxStringLength: 1500, maxArrayLength: 30 })
        : `Seed ${seed}: ${error.message.split('\n')[0]}`,
    );
  });
  seed++;
} while (performance.now() < seconds * 1000 && failures < MAX_FAILURES);
rmSync(folder, { recursive: true });
console.log(`${seed - firstSeed} cases from seed ${firstSeed}, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
