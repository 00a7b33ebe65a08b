// node bench/run.mjs [job ...] [--only rowmill,udsv] [--files numeric,wide] [--rounds 9] [--chart FILE.svg] [--against DIR]
//
// With --against, another build of Rowmill runs beside this one. DIR has its package.json and its built dist/.
import { fork } from 'node:child_process';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { chart } from './chart.mjs';
import { FILES, pathOf } from './files.mjs';
import { JOBS } from './jobs/index.mjs';
import { median } from './statistics.mjs';
import { printJob } from './table.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    chart: { type: 'string' },
    only: { type: 'string' },
    files: { type: 'string' },
    rounds: { type: 'string', default: '9' },
  },
});

const rounds = Number(flags.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error(`--rounds must be 1 or more, not ${flags.rounds}.`);
for (const file of flags.against ? ['package.json', 'dist/index.js'] : []) {
  if (!existsSync(join(flags.against, file)))
    throw new Error(`--against needs a build, but ${flags.against} has no ${file}.`);
}

/** A peer this many times slower than the best in the warm-up gets one turn: noise cannot make it the best. */
const OUT_OF_THE_RACE = 2.5;

/** `setUp` is the job's name for a contender. The role is 'ours', 'against' (the other build) or 'peer'. */
function entrantsOf(job) {
  const isChosen = (name) => flags.only?.split(',').includes(name.split(',')[0]) ?? true;
  return Object.keys(job.contenders)
    .filter(isChosen)
    .flatMap((name) => {
      if (!name.startsWith('rowmill')) return { name, setUp: name, role: 'peer' };
      const ours = { name, setUp: name, role: 'ours' };
      return flags.against
        ? [ours, { name: name.replace('rowmill', 'other build'), setUp: name, role: 'against' }]
        : ours;
    });
}

async function start(jobName, entrant, fileName) {
  const { name, setUp, role } = entrant;
  const execArgv = JOBS[jobName].execArgv ?? [];
  const env = {
    ...process.env,
    BENCH_BUILD: role === 'against' ? `${pathToFileURL(join(flags.against, '/'))}` : undefined,
  };
  const child = fork(new URL('contender.mjs', import.meta.url), [jobName, setUp, fileName], { execArgv, env });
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
  return { ...entrant, times: [], ask, stop: () => child.connected && child.send('stop') && exited };
}

/** Gives each contender in the race a time for each round, and each of the rest a `loneTime`. */
async function race(job, contenders) {
  for (const contender of contenders) contender.warmUp = await contender.ask('warmUp');
  const bestPeer = Math.min(...contenders.filter(({ role }) => role === 'peer').map(({ warmUp }) => warmUp));
  const racing = [];
  for (const contender of contenders) {
    const { name, role, warmUp } = contender;
    const isCompared = role !== 'peer' || job.ratios?.flat().includes(name);
    if (isCompared || warmUp < bestPeer * OUT_OF_THE_RACE) racing.push(contender);
    else contender.loneTime = await contender.ask('turn');
  }
  for (let round = 0; round < rounds; round++) {
    for (const { times, ask } of racing) times.push(await ask('turn'));
    // So that a drift in the machine's speed favours nobody.
    racing.reverse();
  }
}

async function measure(jobName, entrants, fileName) {
  const job = JOBS[jobName];
  const work = job.work ?? statSync((job.pathOf ?? pathOf)(fileName)).size / 1e6;
  const contenders = [];
  try {
    for (const entrant of entrants) contenders.push(await start(jobName, entrant, fileName));
    await race(job, contenders);
    const memories = await Promise.all(contenders.map(({ ask }) => ask('peakMemory')));
    const digests = job.outputsDiffer ? [] : await Promise.all(contenders.map(({ ask }) => ask('digest')));
    const names = entrants.map(({ name }) => name);
    const differing = names.filter((_, i) => digests[i] !== digests[0]);
    if (differing.length > 0)
      throw new Error(`On ${fileName}, the output of ${differing} differs from that of ${names[0]}.`);
    return contenders.map(({ times, loneTime, time = loneTime ?? median(times) }, i) => ({
      ...entrants[i],
      times,
      speed: job.showsTimes ? time : work / (time / 1000),
      memory: memories[i],
    }));
  } finally {
    await Promise.all(contenders.map(({ stop }) => stop()));
  }
}

console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0].model}`);
const panels = [];
for (const jobName of positionals.length > 0 ? positionals : Object.keys(JOBS)) {
  const job = JOBS[jobName];
  if (!job) throw new Error(`There is no job ${jobName}. The jobs are ${Object.keys(JOBS).join(', ')}.`);
  const entrants = entrantsOf(job);
  const results = {};
  const stop = await job.start?.();
  try {
    for (const fileName of flags.files?.split(',') ?? job.files ?? Object.keys(FILES)) {
      results[fileName] = await measure(jobName, entrants, fileName);
    }
  } finally {
    await stop?.();
  }
  printJob(job, results);
  panels.push({ title: job.title, results });
}
if (flags.chart) writeFileSync(flags.chart, chart(panels));
