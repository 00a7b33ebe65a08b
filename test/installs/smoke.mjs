// One use of each part that touches the runtime: WebAssembly, libraries loaded late, streams, files and threads.
import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { CsvParseStream, isCsvError, parse, parseWithReport, read, write } from 'rowmill';
import * as lite from 'rowmill/lite';
import {
  createParseStream,
  createStringifyStream,
  fromFile,
  readColumns,
  readDirectory,
  splitFile,
  writeDirectory,
  writeFile,
} from 'rowmill/node';
import { col, schema } from 'rowmill/schema';

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

const rows = Array.from({ length: 150_000 }, (_, id) => ({ id, note: `Zoë, "${id}"` }));
const infer = { infer: true };
const expectAll = (found) => assert.ok(JSON.stringify(found) === JSON.stringify(rows));

const text = await new Response(write(rows)).text();
const { rows: parsed, report } = parseWithReport(text, infer);
expectAll(parsed);
assert.equal(report.engine, 'wasm');
expectAll(await all(write(rows).pipeThrough(new CsvParseStream(infer))));

await writeFile('smoke.csv', rows);
await writeFile('smoke.csv.gz', rows, { encoding: 'windows-1252' });
expectAll(await read(fromFile('smoke.csv.gz'), { ...infer, onWarning() {} }).toArray());
expectAll(await all(createReadStream('smoke.csv').pipe(createParseStream(infer))));
expectAll(await read(Readable.from(rows).pipe(createStringifyStream()), infer).toArray());
expectAll(await lite.read(fromFile('smoke.csv'), { converters: { id: 'number' } }).toArray());
assert.deepEqual(lite.parse(Uint8Array.of(97, 10, 0xdf), { encoding: 'windows-1251' }), [{ a: 'Я' }]);
const parts = await splitFile('smoke.csv', { parts: 3 }, infer);
expectAll((await Promise.all(parts.map((part) => read(fromFile('smoke.csv', part)).toArray()))).flat());
const columns = await readColumns(fromFile('smoke.csv'), { threads: 2 });
assert.equal(columns.get('note').at(-1), rows.at(-1).note);
// Only a bundle may fall back to one thread.
assert.deepEqual(columns.report.warnings, []);

await writeDirectory('tree', '{id}/rows.csv', rows.slice(0, 3));
assert.deepEqual(
  (await all(readDirectory('tree', '{id}/rows.csv'))).map(({ params }) => params.id),
  ['0', '1', '2'],
);
assert.deepEqual(parse(Uint8Array.of(97, 10, 0xdf), { encoding: 'windows-1251' }), [{ a: 'Я' }]);
assert.throws(() => parse('n\nx\n', { schema: schema({ n: col.integer() }) }), isCsvError);
console.log('ok');
