import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import webpack from 'webpack';
import { expectProgram } from './file-job';
import { appProject, deploy } from './projects';

it('runs from a webpack bundle in production mode, which builds with no warning', async () => {
  const project = appProject();
  const stats = await promisify(webpack)({
    mode: 'production',
    target: 'node',
    context: project,
    entry: './main.mjs',
    output: { path: join(project, 'out') },
  });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  expect.soft([...errors, ...warnings].map(({ moduleName, message }) => `${moduleName}: ${message}`)).toEqual([]);
  await expectProgram(deploy(project, 'out'), process.execPath, 'main.js');
});
