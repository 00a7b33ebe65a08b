import iconv from 'iconv-lite';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { chromiumPath } from '../servers/chromium.mjs';
import { appProject, deploy, newFolder, serve, tool } from './projects';
import { outputOf } from './run';
import { expectedReads, SAMPLES, TEXTS } from './samples';

it('reads and writes in Chromium, from a page that Vite builds with no warning', async () => {
  const project = appProject();
  expect.soft(outputOf(project, tool('vite'), 'build').stderr).toBe('');
  const deployed = deploy(project, 'dist');
  const preview = [tool('vite'), 'preview', '--outDir', deployed, '--host', '127.0.0.1', '--port', '0'];
  const [address] = await serve(newFolder(), preview, /http:\/\/127\.0\.0\.1:\d+/);
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(address);
  expect(errors).toEqual([]);

  const reads = {};
  for (const { name, bytes } of SAMPLES) reads[name] = await page.evaluate((list) => window.readFile(list), [...bytes]);
  expect(reads).toEqual(expectedReads('wasm'));
  for (const encoding of ['utf-8', 'windows-1252']) {
    const bytes = await page.evaluate((args) => window.rewrite(...args), [TEXTS.western, encoding]);
    expect(Buffer.from(bytes)).toEqual(iconv.encode(TEXTS.western, encoding));
  }
  expect(errors).toEqual([]);
});
