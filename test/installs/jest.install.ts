import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { appProject, tool } from './projects';
import { run } from './run';
import { SAMPLES, TEXTS } from './samples';

it('passes apps/jsdom.spec.cjs in Jest under jsdom', () => {
  const project = appProject();
  writeFileSync(join(project, 'samples.json'), JSON.stringify({ SAMPLES, TEXTS }));
  const flags = ['--env=jsdom', '--no-watchman', '--cacheDirectory=cache', '--json', '--outputFile=result.json'];
  run(project, tool('jest'), ...flags, '--runTestsByPath', 'jsdom.spec.cjs');
  const result = JSON.parse(readFileSync(join(project, 'result.json'), 'utf8'));
  expect(result).toMatchObject({ numPassedTests: 59, numFailedTests: 0 });
});
