import { it } from 'vitest';
import { expectProgram } from './file-job';
import { appProject, deploy, tool } from './projects';
import { run } from './run';

it('runs from an executable that Bun compiled', async () => {
  const project = appProject();
  run(project, tool('bun'), 'build', '--compile', 'main.mjs', '--outfile', 'out/main');
  await expectProgram(deploy(project, 'out'), './main');
});
