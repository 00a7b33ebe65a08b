import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectFileJob } from './file-job';
import { appProject, deploy, serve } from './projects';
import { outputOf, run } from './run';

/** Copies, because Next.js follows no link out of the project. */
function addNext(project) {
  const packages = JSON.parse(run('test/installs', 'npm', 'query', '#next, #next *'));
  for (const { path, location } of packages) cpSync(path, join(project, location), { recursive: true });
}

/** Next.js takes port 0 to mean 3000. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

it('runs in a route of a standalone Next.js server, which builds with no warning about it', async () => {
  const project = appProject();
  addNext(project);
  const { stdout, stderr } = outputOf(project, process.execPath, 'node_modules/next/dist/bin/next', 'build');
  expect.soft(stdout + stderr).not.toContain('node_modules/rowmill');
  const deployed = deploy(project, '.next/standalone');
  await expectFileJob(async (folder) => {
    const env = { HOSTNAME: '127.0.0.1', PORT: await freePort(), JOB_FOLDER: folder };
    await serve(deployed, [process.execPath, 'server.js'], /Ready/, env);
    const response = await fetch(`http://127.0.0.1:${env.PORT}/job`, { method: 'POST' });
    expect(response.status).toBe(200);
    return response.json();
  });
});
