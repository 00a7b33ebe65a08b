import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { lines } from '../helpers';

let server;
let address;
beforeAll(async () => {
  server = spawn(process.execPath, ['examples/upload-server.mjs', '0']);
  [address] = /http\S+/.exec((await once(server.stdout, 'data'))[0]);
});
afterAll(() => server.kill());

async function upload(body) {
  const response = await fetch(`${address}/members`, { method: 'POST', body });
  return { status: response.status, ...(await response.json()) };
}

it('saves the good rows, and answers with the bad ones', async () => {
  const issues = ['E-Mail', 'Age', 'Member since'].map((header) => ({ header }));
  expect(await upload(readFileSync('fixtures/members.csv'))).toMatchObject({
    status: 422,
    saved: 2,
    badRows: [{ line: 5, issues }],
    warnings: [expect.stringContaining('Skipped 2 lines')],
  });
});

it('takes a large upload', async () => {
  expect(await upload(`email\n${lines(100_000, (i) => `m${i}@example.test`)}`)).toMatchObject({
    status: 200,
    saved: 100_000,
  });
});

it('says what is wrong with a file as a whole', async () => {
  expect(await upload('name\nIla\n')).toMatchObject({ status: 400, error: expect.stringContaining('"email"') });
  expect(await upload('PK\x03\x04')).toMatchObject({ status: 400, error: expect.stringContaining('xlsx') });
});
