// Drives examples/browser in a real Chromium. Set SCREENSHOT to a path to get a picture of the page.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import iconv from 'iconv-lite';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { lines } from '../helpers';
import { chromiumPath } from './chromium';

const STRICT =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; require-trusted-types-for 'script'";
const MESSY =
  'Склад\n\nid;Товар;2031\n1;Верёвка пеньковая;=1+1\n2;<img src=x onerror="document.title=1">;4\n3;"<b>Гвозди\n4;Мука пшеничная;1,5\n';

const { outputFiles } = buildSync({
  entryPoints: ['examples/browser/page.js'],
  bundle: true,
  format: 'esm',
  write: false,
  logLevel: 'error',
});
const FILES = {
  '/': ['text/html', readFileSync('examples/browser/index.html')],
  '/style.css': ['text/css', readFileSync('examples/browser/style.css')],
  '/build/page.js': ['text/javascript', outputFiles[0].contents],
};

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: chromiumPath() });
});
afterAll(() => browser?.close());

async function openPage(policy) {
  const server = createServer(({ url }, response) => {
    const [type, body] = FILES[url] ?? ['text/plain', ''];
    response
      .writeHead(FILES[url] ? 200 : 404, { 'content-type': type, ...(policy && { 'content-security-policy': policy }) })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage({ viewport: { width: 1000, height: 900 } });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    server.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page;
}

async function download(page) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return [file.suggestedFilename(), readFileSync(await file.path(), 'utf8')];
}

describe.each([
  ['with no policy', undefined, 'WebAssembly'],
  ['under a strict content security policy', STRICT, 'JavaScript'],
])('the page, %s', (_name, policy, scanner) => {
  it('shows a dropped file as text, and gives it back cleaned', async () => {
    const page = await openPage(policy);
    await page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'stock.csv'));
        document.getElementById('drop').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      [...iconv.encode(MESSY, 'windows-1251')],
    );
    const cleaned =
      '\ufeffid,Товар,2031\n1,Верёвка пеньковая,\'=1+1\n2,"<img src=x onerror=""document.title=1"">",4\n4,Мука пшеничная,"1,5"\n';
    expect(await download(page)).toEqual(['stock-clean.csv', cleaned]);
    expect(await page.locator('#detected dd').allTextContents()).toEqual(['windows-1251', ';', '"', '2', scanner]);
    expect(await page.locator('#rows td').allTextContents()).toContain('<img src=x onerror="document.title=1">');
    expect(await page.locator('#bad-rows td').allTextContents()).toEqual([
      '6',
      expect.stringContaining('quote'),
      '3;"<b>Гвозди',
    ]);
    expect(await page.locator('#result img, #result b').count()).toBe(0);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  });

  it('moves its bar through a large gzipped file', async () => {
    const page = await openPage(policy);
    const text = `id,note\n${lines(400_000, (n) => `${n},"Zoë, ${(n * 7919) % 100_003}"`)}`;
    await page.evaluate(() => {
      const bar = document.getElementById('progress');
      window.shares = [];
      new MutationObserver(() => window.shares.push(bar.value)).observe(bar, { attributes: true });
    });
    await page.setInputFiles('#file', { name: 'notes.csv.gz', mimeType: 'application/gzip', buffer: gzipSync(text) });
    const [name, cleaned] = await download(page);
    expect([name, cleaned === `\ufeff${text}`]).toEqual(['notes-clean.csv', true]);
    const shares = await page.evaluate(() => window.shares);
    expect([shares.some((share) => share > 0 && share < 1), shares.at(-1)]).toEqual([true, 1]);
  });

  it('says so if the file is not CSV', async () => {
    const page = await openPage(policy);
    await page.setInputFiles('#file', {
      name: 'a.xlsx',
      mimeType: 'application/zip',
      buffer: Buffer.from('PK\x03\x04....'),
    });
    expect([await page.textContent('.is-error'), await page.isVisible('#download')]).toEqual([
      expect.stringContaining('Excel workbook'),
      false,
    ]);
  });
});
