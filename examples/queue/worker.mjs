// Takes parts of files from the queue. See producer.mjs.
import { Worker } from 'bullmq';
import { eachChunk } from 'rowmill';
import { fromFile } from 'rowmill/node';
import { connect, QUEUE } from './shared.mjs';

/** Nothing is stored before the part is done: work that is cut short must leave no trace. */
async function sumPart({ data: { path, part, key } }) {
  console.log(`started part ${part.index}`);
  let sum = 0;
  const { rows } = await eachChunk(fromFile(path, part), (chunk) => {
    for (const row of chunk) sum += row[key] ?? 0;
  });
  console.log(`finished part ${part.index}`);
  return { rows, sum };
}

// The part of a worker that has been silent for this long goes to another.
const SILENCE_MS = 2000;
const worker = new Worker(QUEUE, sumPart, {
  connection: connect(),
  lockDuration: SILENCE_MS,
  stalledInterval: SILENCE_MS,
});
await worker.waitUntilReady();
console.log('ready');
