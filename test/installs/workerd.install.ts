import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { appProject, deploy, serve, tool } from './projects';
import { expectedReads, SAMPLES, TEXTS } from './samples';

// With no nodejs_compat, and no way out to the network.
const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2025-06-01")),
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

it('reads and writes in workerd, where WebAssembly cannot be compiled', async () => {
  const project = appProject();
  // As Wrangler bundles a worker.
  buildSync({
    absWorkingDir: project,
    entryPoints: ['worker.mjs'],
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    outfile: 'out/worker.js',
    logLevel: 'error',
  });
  const deployed = deploy(project, 'out');
  writeFileSync(join(deployed, 'config.capnp'), CONFIG);
  const [, port] = await serve(deployed, [tool('workerd'), 'serve', 'config.capnp', '--control-fd=1'], /"port":(\d+)/);
  const post = (query, body) => fetch(`http://127.0.0.1:${port}/${query}`, { method: 'POST', body });

  const reads = {};
  for (const { name, bytes } of SAMPLES) reads[name] = await (await post('', bytes)).json();
  expect(reads).toEqual(expectedReads('js'));
  for (const encoding of ['utf-8', 'windows-1252']) {
    const response = await post(`?encoding=${encoding}`, TEXTS.western);
    expect(Buffer.from(await response.arrayBuffer())).toEqual(iconv.encode(TEXTS.western, encoding));
  }
});
