// node bench/run.mjs [job ...] [--only rowmill,udsv] [--files numeric,wide] [--rounds 5] [--chart FILE.svg]
import { fork } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { chart } from './chart.mjs';
import { FILES, pathOf } from './files.mjs';
import { JOBS } from './jobs/index.mjs';
import { printJob } from './table.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    chart: { type: 'string' },
    only: { type: 'string' },
    files: { type: 'string' },
    rounds: { type: 'string', default: '5' },
  },
});

/** A contender this many times slower than the best peer in the warm-up gets one round: noise cannot make it the best. */
const OUT_OF_THE_RACE = 2.5;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const isOurs = (name) => name.startsWith('rowmill');

async function start(jobName, name, fileName) {
  const execArgv = JOBS[jobName].execArgv ?? [];
  const child = fork(new URL('contender.mjs', import.meta.url), [jobName, name, fileName], { execArgv });
  const answer = () =>
    new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`${name} failed on ${fileName}`));
      child.once('exit', fail).once('message', (message) => {
        child.off('exit', fail);
        resolve(message);
      });
    });
  await answer();
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const ask = (command) => {
    child.send(command);
    return answer();
  };
  return { name, samples: [], ask, stop: () => child.kill() && exited };
}

async function measure(jobName, names, fileName) {
  const job = JOBS[jobName];
  const work = job.work ?? statSync((job.pathOf ?? pathOf)(fileName)).size / 1e6;
  const contenders = [];
  try {
    for (const name of names) contenders.push(await start(jobName, name, fileName));
    for (const contender of contenders) contender.warmUp = Math.min(...(await contender.ask('turn')));
    const bestPeer = Math.min(...contenders.filter(({ name }) => !isOurs(name)).map(({ warmUp }) => warmUp));
    for (let round = 0; round < Number(flags.rounds); round++) {
      for (const { name, warmUp, samples, ask } of contenders) {
        if (round === 0 || isOurs(name) || warmUp < bestPeer * OUT_OF_THE_RACE) samples.push(...(await ask('turn')));
      }
    }
    const memories = await Promise.all(contenders.map(({ ask }) => ask('peakMemory')));
    const digests = await Promise.all(contenders.map(({ ask }) => ask('digest')));
    const differing = names.filter((_, i) => digests[i] !== digests[0]);
    if (differing.length > 0)
      throw new Error(`On ${fileName}, the output of ${differing} differs from that of ${names[0]}.`);
    return contenders.map(({ name, samples }, i) => ({
      name,
      speed: work / (median(samples) / 1000),
      memory: memories[i],
    }));
  } finally {
    await Promise.all(contenders.map(({ stop }) => stop()));
  }
}

console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0].model}`);
for (const jobName of positionals.length > 0 ? positionals : Object.keys(JOBS)) {
  const job = JOBS[jobName];
  if (!job) throw new Error(`There is no job ${jobName}. The jobs are ${Object.keys(JOBS).join(', ')}.`);
  const names = Object.keys(job.contenders).filter(
    (name) => flags.only?.split(',').includes(name.split(',')[0]) ?? true,
  );
  const results = {};
  const stop = await job.start?.();
  try {
    for (const fileName of flags.files?.split(',') ?? job.files ?? Object.keys(FILES)) {
      results[fileName] = await measure(jobName, names, fileName);
    }
  } finally {
    await stop?.();
  }
  printJob(job, results, isOurs);
  if (flags.chart && jobName === 'stream') writeFileSync(flags.chart, chart(job.title, results, isOurs));
}
