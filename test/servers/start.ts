// Starts a throwaway Redis on a socket in a temporary folder, and stops it after the tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export default async function start({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'rowmill-servers-'));
  const socket = join(folder, 'redis.sock');
  const redis = spawn('redis-server', ['--port', '0', '--unixsocket', socket, '--save', ''], {
    cwd: folder,
    stdio: 'ignore',
  });
  await once(redis, 'spawn').catch((cause) => {
    rmSync(folder, { recursive: true });
    throw new Error('These tests need redis-server on the PATH.', { cause });
  });
  const exited = once(redis, 'exit');
  while (!existsSync(socket)) {
    if (redis.exitCode !== null) throw new Error(`redis-server stopped with code ${redis.exitCode}.`);
    await setTimeout(20);
  }
  provide('redis', socket);

  return async () => {
    redis.kill();
    await exited;
    rmSync(folder, { recursive: true });
  };
}
