// One contender on one file, in a process of its own. It works only when the parent gives it a turn.
import { createHash } from 'node:crypto';
import { Bench } from 'tinybench';
import { FILES, pathOf } from './files.mjs';
import { JOBS } from './jobs/index.mjs';

const WARM_UP_MS = 500;
/** Short, so that the machine's speed changes little within a round. A turn has at least one run. */
const TURN_MS = 100;

const [jobName, name, fileName] = process.argv.slice(2);
const job = JOBS[jobName];
const run = await job.contenders[name]({ ...FILES[fileName], name: fileName, path: (job.pathOf ?? pathOf)(fileName) });

// Rows have to escape, or the compiler could skip making them.
const kept = { row: undefined };
const sink = (row) => {
  kept.row = row;
};

async function runFor(time) {
  if (job.timeOf) {
    const taken = job.timeOf(await run(sink));
    return { min: taken, mean: taken };
  }
  const bench = new Bench({ time, iterations: 1, warmup: false, throws: true });
  const [task] = await bench.add(name, async () => void (await run(sink)), { async: true }).run();
  return task.result.latency;
}

const COMMANDS = {
  warmUp: async () => (await runFor(WARM_UP_MS)).min,
  // The mean, so that the runs in which the collector works count too.
  turn: async () => (await runFor(TURN_MS)).mean,
  // Exiting, unlike being killed, also ends a browser that it has started.
  stop: () => process.exit(),
  peakMemory: () => process.resourceUsage().maxRSS * 1024,
  /** A digest of the whole output, keys and types included. */
  async digest() {
    const hash = createHash('sha1');
    const add = (row) => void hash.update(JSON.stringify(row));
    const result = await run(add);
    for (const row of (await job.rowsOf?.(result)) ?? (Array.isArray(result) ? result : [])) add(row);
    return hash.digest('hex');
  },
};

process.on('message', async (command) => process.send(await COMMANDS[command]()));
process.send('ready');
