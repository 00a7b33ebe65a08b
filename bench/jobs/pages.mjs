// Jobs in Chromium. Each contender has a browser of its own, and the page times itself.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { chromiumPath } from '../../test/servers/chromium.mjs';
import { startOfZipcodes } from './first-read.mjs';
import { BUILD } from './peers.mjs';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

/** The code that a page's bundler would make of `import { name } from 'library'`, with the page's own jobs. */
async function bundleOf(name, library) {
  const { build } = await import('esbuild');
  const contents = `import { ${name} } from '${library}'; import * as jobs from './pages-script.mjs';
    globalThis.run = (job) => jobs[job](${name});`;
  const alias = { rowmill: fileURLToPath(new URL('dist/web/index.js', BUILD)) };
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: FOLDER },
    alias,
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

async function openBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: chromiumPath(), args: ['--no-sandbox'] });
}

/** A new context has a new process, so nothing has been compiled in it. */
async function pageWith(browser, script, path) {
  const page = await browser.newPage();
  await page.setContent('<input type="file">');
  await page.setInputFiles('input', path);
  await page.addScriptTag({ content: script });
  return page;
}

const inFreshPage =
  (name, library, job) =>
  async ({ path }) => {
    const [browser, script] = [await openBrowser(), await bundleOf(name, library)];
    return async () => {
      const page = await pageWith(browser, script, path);
      const result = await page.evaluate((each) => globalThis.run(each), job);
      await page.close();
      return result;
    };
  };

const inWarmPage =
  (name, library, job) =>
  async ({ path }) => {
    const page = await pageWith(await openBrowser(), await bundleOf(name, library), path);
    const { parse } = await import(new URL('dist/index.js', BUILD));
    const json = JSON.stringify(parse(readFileSync(path), { infer: true }));
    await page.evaluate((text) => Object.assign(globalThis, { rows: JSON.parse(text) }) && undefined, json);
    const run = () => page.evaluate((each) => globalThis.run(each), job);
    await run();
    return run;
  };

const reading = (title, timeOf) => ({
  title,
  unit: 'ms',
  showsTimes: true,
  files: ['12 MB'],
  pathOf: startOfZipcodes,
  timeOf,
  rowsOf: ({ digest }) => [digest],
  contenders: {
    rowmill: inFreshPage('read', 'rowmill', 'readWithRowmill'),
    'udsv, streamed': inFreshPage('initParser, inferSchema', 'udsv', 'streamWithUdsv'),
    'udsv, at once': inFreshPage('initParser, inferSchema', 'udsv', 'readWithUdsv'),
  },
});

export const pageRead = reading('A fresh page reads a picked file to typed objects', ({ time }) => time);
export const pagePause = reading('The longest pause of that page', ({ longestPause }) => longestPause);

export const pageStringify = {
  title: 'Objects to a string, in a page',
  files: ['zipcodes', 'birdstrikes', 'airports', 'numeric', 'quoted', 'non-ascii'],
  timeOf: ({ time }) => time,
  rowsOf: ({ digest }) => [digest],
  contenders: {
    rowmill: inWarmPage('stringify', 'rowmill', 'format'),
    'd3-dsv': inWarmPage('csvFormat', 'd3-dsv', 'format'),
    'd3-dsv, in batches': inWarmPage('csvFormat, csvFormatBody', 'd3-dsv', 'formatInBatches'),
  },
};
