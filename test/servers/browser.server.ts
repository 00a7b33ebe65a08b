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
import { chromiumPath } from './chromium.mjs';

const STRICT =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; require-trusted-types-for 'script'";
const MESSY =
  'Склад\n\nid;Товар;2031\n1;Верёвка пеньковая;=1+1\n2;<img src=x onerror="document.title=1">;4\n3;"<b>Гвозди\n4;Мука пшеничная;1,5\n';

const STOCK = [
  'Stock of the Köln warehouse',
  '',
  'Article no.;Product;Qty;Price;Delivered',
  'R-100;Rope, 20 m;40;12,50;25.04.2031',
  'T-210;Tarpaulin;-3;1.204,00;26.04.2031',
  'N-330;=Nails;900;0,04;26.04.2031',
  'R-100;Rope, 50 m;12;29,90;27.04.2031',
  'H-480;Hooks;75;1,10;28.04.2031',
  'Total;;1024;1.247,54;',
  '',
].join('\r\n');

const { outputFiles } = buildSync({
  entryPoints: ['examples/browser/page.js', 'examples/browser/worker.js'],
  outdir: 'build',
  bundle: true,
  format: 'esm',
  write: false,
  logLevel: 'error',
});
const FILES = {
  '/': ['text/html', readFileSync('examples/browser/index.html')],
  '/style.css': ['text/css', readFileSync('examples/browser/style.css')],
  '/build/page.js': ['text/javascript', outputFiles[0].contents],
  '/build/worker.js': ['text/javascript', outputFiles[1].contents],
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

async function download(page, link = '#download') {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click(link)]);
  return [file.suggestedFilename(), readFileSync(await file.path(), 'utf8')];
}

describe.each([
  ['with no policy', undefined, 'WebAssembly'],
  ['under a strict content security policy', STRICT, 'JavaScript'],
])('the page, %s', (_name, policy, scanner) => {
  it('shows a dropped file as text, and gives it back cleaned', async () => {
    const page = await openPage(policy);
    await page.uncheck('#uses-schema');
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
      expect.stringContaining('quotation mark'),
      '3',
      '"<b>Гвозди',
      '',
    ]);
    expect(await page.locator('#result img, #result b').count()).toBe(0);
  });

  it('takes a messy export to clean rows, by keyboard', async () => {
    const page = await openPage(policy);
    const status = (text) => page.getByRole('status').getByText(text).waitFor();
    /** Goes round the page with the Tab key. */
    async function reach(control) {
      for (let presses = 0; !(await control.evaluate((each) => each === document.activeElement)); presses++) {
        expect(presses).toBeLessThan(60);
        await page.keyboard.press('Tab');
      }
    }
    async function press(name) {
      await reach(page.getByRole('button', { name }));
      await page.keyboard.press('Enter');
    }
    await page.setInputFiles('#file', {
      name: 'stock.csv',
      mimeType: 'text/csv',
      buffer: iconv.encode(STOCK, 'windows-1252'),
    });
    await status('Choose a column');
    await press('Use “Article no.”');
    await status('Good rows: 4. Bad rows: 1.');
    await press('Use “Qty”');
    await status('Good rows: 3. Bad rows: 2.');
    const roles = await page.locator('#lines td:nth-child(2)').allTextContents();
    expect(roles).toEqual(['title', '', 'header', ...Array(5).fill('data'), 'footer']);
    if (process.env.SCREENSHOT && !policy) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    const [, rejected] = await download(page, '#download-rejected');
    expect(rejected).toMatch(
      /^\ufeffLine,Reason,Article no\.,.*\n5,.*negative.*,T-210,.*\n7,.*line 4 has it too.*,R-100,/,
    );

    await press('Read the file as windows-1252');
    await page.getByRole('button', { name: 'Read the file as' }).waitFor({ state: 'detached' });
    for (const [field, text, counts] of [
      ['Qty, line 5', '3', '4. Bad rows: 1.'],
      ['Article no., line 7', 'R-150 ö', '5. Bad rows: 0.'],
    ]) {
      await reach(page.getByLabel(field));
      await page.keyboard.press('Control+A');
      await page.keyboard.type(`${text}\n`);
      await status(`Good rows: ${counts}`);
    }
    expect((await download(page))[1].split('\n')).toEqual([
      '\ufeffsku,name,quantity,price,delivered',
      'R-100,"Rope, 20 m",40,12.5,2031-04-25',
      'T-210,Tarpaulin,3,1204,2031-04-26',
      "N-330,'=Nails,900,0.04,2031-04-26",
      'R-150 ö,"Rope, 50 m",12,29.9,2031-04-27',
      'H-480,Hooks,75,1.1,2031-04-28',
      '',
    ]);
    expect(await page.locator('small:visible').allTextContents()).toEqual([expect.stringContaining('apostrophe')]);
  });

  it('can be cancelled, and started again', async () => {
    const page = await openPage(policy);
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['a,b\n', '1,2\n'.repeat(200_000)], 'long.csv'));
      document.getElementById('uses-schema').checked = false;
      document.getElementById('drop').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      document.getElementById('cancel').click();
    });
    expect([await page.textContent('#status'), await page.isVisible('#download')]).toEqual(['Cancelled.', false]);
    await page.keyboard.press('Enter');
    await page.getByText('Good rows: 200,000').waitFor();
  });

  it('moves its bar through a large gzipped file', async () => {
    const page = await openPage(policy);
    await page.uncheck('#uses-schema');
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
