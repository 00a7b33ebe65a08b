import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { expectProgram } from './file-job';
import { appProject, deploy } from './projects';

it.each([
  ['cjs', 'main.cjs'],
  ['esm', 'main.mjs'],
])('runs from an esbuild bundle for Node, as %s', async (format, file) => {
  const project = appProject();
  const { warnings } = buildSync({
    absWorkingDir: project,
    entryPoints: ['main.mjs'],
    bundle: true,
    platform: 'node',
    format,
    outfile: `out/${file}`,
    logLevel: 'silent',
  });
  expect.soft(warnings.map(({ text }) => text)).toEqual([]);
  await expectProgram(deploy(project, 'out'), process.execPath, file);
});
