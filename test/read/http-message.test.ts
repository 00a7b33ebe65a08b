import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { read } from '../../src';
import { lines, outcomeOf } from '../helpers';

async function fetched(body, headers, status = 200) {
  const server = createServer((_request, response) => response.writeHead(status, headers).end(body));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return fetch(`http://127.0.0.1:${server.address().port}/?token=secret`);
}

describe('a response or a request', () => {
  const text = `a,b\n${lines(500, (n) => `${n},x`)}`;
  const packed = gzipSync(text);

  it.each([
    ['plain', text, {}, text.length],
    ['a gzip file', packed, {}, packed.length],
    ['packed on the way', packed, { 'content-encoding': 'gzip' }, undefined],
  ])('gives its length only where that is true: %s', async (_name, body, headers, totalBytes) => {
    const seen = [];
    const onStart = (report) => seen.push(report.totalBytes);
    const reader = read(await fetched(body, { 'content-length': body.length, ...headers }), { onStart });
    expect([(await reader.toArray()).length, seen, reader.report.totalBytes]).toEqual([500, [totalBytes], totalBytes]);
  });

  it('drops a length that turns out wrong', async () => {
    const reader = read(new Response(text, { headers: { 'content-length': '5' } }));
    expect([(await reader.toArray()).length, reader.report.totalBytes]).toEqual([500, undefined]);
  });

  it('may have no body', async () => {
    const request = new Request('http://localhost/', { method: 'POST', body: 'a\n1\n' });
    const rows = await Promise.all(
      [request, new Response(null), new Response(null).body].map((source) => read(source).toArray()),
    );
    expect(rows).toEqual([[{ a: '1' }], [], []]);
  });

  it.each([
    ['Köln', 'cp850', 'ibm850', undefined],
    ['für 5 €', 'iso-8859-15', 'ISO-8859-15', []],
    ['да', 'koi8-r', '"KOI8-R"', undefined],
    ['Köln', 'windows-1252', 'ISO-8859-1', []],
    ['Köln', 'utf-8', 'ISO-8859-1', []],
    ['Köln', 'windows-1252', 'utf-8', ['encoding-guessed']],
    ['Köln', 'windows-1252', 'nonsense', ['encoding-guessed']],
    ['Мука пшеничная высшего сорта и гвозди', 'windows-1251', 'ISO-8859-1', ['encoding-guessed']],
  ])('reads %s in %s that is said to be %s', async (town, encoding, charset, warnings) => {
    const headers = { 'content-type': `text/csv; charset=${charset}` };
    const { rows, report } = await outcomeOf(new Response(iconv.encode(`id,town\n1,${town}\n`, encoding), { headers }));
    expect(rows).toEqual([{ id: '1', town }]);
    if (warnings) expect(report.warnings.map(({ code }) => code)).toEqual(warnings);
  });

  it('yields to a stated encoding', async () => {
    const response = new Response(Uint8Array.of(97, 10, 0xdf), {
      headers: { 'content-type': 'text/csv; charset=koi8-r' },
    });
    expect(await read(response, { encoding: 'cp1251' }).toArray()).toEqual([{ a: 'Я' }]);
  });

  it('is refused if it is an error, a form or used up', async () => {
    const used = new Response('a\n1\n');
    await used.text();
    const form = new Request('http://localhost/', { method: 'POST', body: new FormData() });
    const errors = await Promise.all(
      [await fetched('a\n1\n', {}, 404), form, used].map(async (source) => (await outcomeOf(source)).error),
    );
    expect(errors).toMatchObject(
      [/status 404/, /formData/, /read already/].map((message) => ({
        code: 'invalid-input',
        message: expect.stringMatching(message),
      })),
    );
    expect(errors[0].message).not.toContain('secret');
  });
});
