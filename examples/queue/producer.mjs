// Shares a file among any number of workers, on any machines that see it at the same path, and adds up a column.
//
//   npm install --no-save bullmq ioredis
//   REDIS=redis://127.0.0.1:6379 node examples/queue/worker.mjs &
//   REDIS=redis://127.0.0.1:6379 node examples/queue/producer.mjs fixtures/orders.csv qty
import { resolve } from 'node:path';
import { Queue, QueueEvents } from 'bullmq';
import { splitFile } from 'rowmill/node';
import { connect, QUEUE } from './shared.mjs';

const [file, key] = process.argv.slice(2);
const path = resolve(file);
const parts = await splitFile(
  path,
  { partSize: 4 * 2 ** 20 },
  { select: [key], converters: { [key]: 'number' }, required: [key] },
);

const connection = connect();
const queue = new Queue(QUEUE, { connection });
const events = new QueueEvents(QUEUE, { connection });
// Each job that is waited for adds a listener to the queue.
queue.setMaxListeners(0);
try {
  await events.waitUntilReady();
  const jobs = await queue.addBulk(parts.map((part) => ({ name: 'sum', data: { path, part, key } })));
  // A job may run twice, if its worker dies, but it has only one result. So each row counts once.
  const results = await Promise.all(jobs.map((job) => job.waitUntilFinished(events)));
  const total = (name) => results.reduce((sum, result) => sum + result[name], 0);
  console.log(JSON.stringify({ parts: parts.length, rows: total('rows'), sum: total('sum') }));
} finally {
  await Promise.all([queue.close(), events.close()]);
  connection.disconnect();
}
