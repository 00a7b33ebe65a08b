// Async work on data that is at hand must let timers run. The clock is faked, so no test depends on the machine's speed.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { read, readColumns, write } from '../../src';
import * as lite from '../../src/lite';
import { lines } from '../helpers';

const TEXT = `id,item\n${lines(60_000, (i) => `${i},rope`)}`;
const ROWS = Array.from({ length: 60_000 }, (_, id) => ({ id, item: 'rope' }));

beforeEach(() => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
});
afterEach(() => vi.restoreAllMocks());

it.each([
  ['read', () => read(TEXT).toArray()],
  ['read from lite', () => lite.read([TEXT]).toArray()],
  ['readColumns', () => readColumns(TEXT)],
  ['write', () => new Response(write(ROWS)).arrayBuffer()],
])('%s gives the event loop turns', async (_name, run) => {
  let turns = 0;
  let waiting;
  const count = () => {
    turns++;
    waiting = setImmediate(count);
  };
  count();
  await run();
  clearImmediate(waiting);
  expect(turns).toBeGreaterThan(5);
});
