// What must hold for every case. Each check throws an AssertionError, or lets an error that is no CsvError through.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { parse as peerParse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { isCsvError, parse, parseColumns, parseWithReport, presets, read, sniff, stringify } from 'rowmill';
import * as lite from 'rowmill/lite';
import { fromFile, splitFile } from 'rowmill/node';
import { damagedFile, dice, optionsOf, tableOf, textOf } from './cases.mjs';
import { layoutCase } from './layouts.mjs';
import { checkLaw, liteOptionsOf, withDefaultsStated } from './lite-law.mjs';

async function orError(work) {
  try {
    return await work();
  } catch (error) {
    if (!isCsvError(error)) throw error;
    return { error: { ...error, message: error.message } };
  }
}

async function outcomeOf(source, options, open = read) {
  const rows = [];
  let reader;
  const { error } = await orError(async () => {
    reader = open(source, options);
    for await (const row of reader) rows.push(row);
    return {};
  });
  const { engine, durationMs, bytes, totalBytes, ...report } = reader?.report ?? {};
  return { rows, error, report };
}

function* chunksOf(roll, bytes) {
  const largest = Math.max(roll.pick([1, 7, 100, 70_000]), bytes.length >> 9);
  const buffer = new Uint8Array(largest);
  for (let at = 0; at < bytes.length; ) {
    const chunk = bytes.subarray(at, at + 1 + roll.below(largest));
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
    at += chunk.length;
  }
}

function checkValidFile(roll, table) {
  const text = textOf(roll, table, ',');
  assert.deepEqual(peerParse(text), table, 'csv-parse');
  for (const engine of ['js', 'wasm'])
    assert.deepEqual(parse(text, { ...presets.strict, header: false, engine }), table, `RFC 4180, ${engine}`);
  const written = stringify(table, { escapeFormulas: false });
  assert.deepEqual(peerParse(written), table, 'what is written, by csv-parse');
  // The kernel writes only from the 200th row on, and nothing that has gone through a converter.
  const typed = (cell) =>
    /^-?\d/.test(cell) ? roll.pick([Number(cell), new Date(Number.parseInt(cell, 10) % 3e14), null, true]) : cell;
  const long = Array.from({ length: 300 }, (_, i) => table[i % table.length].map(typed));
  const objects = long.map((cells) => Object.fromEntries(cells.map((cell, i) => [`k${i}`, cell])));
  const options = {
    escapeFormulas: true,
    delimiter: roll.pick([',', ';', '\t']),
    newline: roll.pick(['\n', '\r\n']),
    quoting: roll.pick(['auto', 'all']),
    nullValue: roll.pick(['', '\\N', 'rope', 'true']),
  };
  for (const [rows, columns] of [[long], [objects], [objects, ['k1', 'k0']]]) {
    const given = { ...options, columns, onWarning() {} };
    const expected = stringify(rows, { ...given, convertAll: (value) => value });
    assert.equal(stringify(roll.pick([rows, rows.values()]), given), expected, "the writer's engines");
  }
}

async function checkParts(roll, path, bytes, options, expected) {
  writeFileSync(path, bytes);
  const parts = await orError(() => splitFile(path, { parts: 1 + roll.below(6) }, options));
  if (parts.error) return assert.equal(parts.error.code, 'not-splittable', parts.error.message);
  const outcomes = [];
  for (const part of JSON.parse(JSON.stringify(parts))) outcomes.push(await outcomeOf(fromFile(path, part), options));
  assert.deepEqual(
    outcomes.flatMap(({ error }) => error ?? []),
    [],
    'errors of parts',
  );
  assert.deepEqual(
    outcomes.flatMap(({ rows }) => rows),
    expected.rows,
    'rows of parts',
  );
  assert.deepEqual(
    outcomes.flatMap(({ report }) => report.badRows),
    expected.report.badRows,
    'bad rows of parts',
  );
}

/** A column that a late cell has turned to text is the one difference from rows that is allowed. */
async function checkColumns(bytes, options, { rows, report }) {
  const [columns, plain] = await Promise.all(
    ['wasm', 'js'].map((engine) => orError(() => parseColumns(bytes, { ...options, engine }))),
  );
  if (columns.error) return assert.match(columns.error.code, /^invalid-(option|value|input)$/, columns.error.message);
  const valuesOf = (all) => [...all].map(([key, column]) => [key, column.toArray()]);
  assert.deepEqual(valuesOf(columns), valuesOf(plain), 'columns of both engines');
  if (options.header === false || options.converters?.id === 'bigint') return;
  assert.equal(columns.length, rows.length, 'length of columns');
  for (const [key, values] of valuesOf(columns)) {
    if (report.keys.includes(key) && columns.report.types[key] === report.types[key])
      assert.deepEqual(
        values,
        rows.map((row) => row[key]),
        `column ${key}`,
      );
  }
}

async function checkLite(roll, bytes, given, note) {
  const options = liteOptionsOf(roll, given, bytes);
  note({ bytes, options });
  const outcome = await outcomeOf(bytes, options, lite.read);
  assert.deepEqual(
    await outcomeOf(chunksOf(roll, bytes), { ...options, engine: 'js' }, lite.read),
    outcome,
    'chunks of lite',
  );
  // The decoders of Shift_JIS differ on invalid bytes and three control codes, as the manual says.
  if (
    options.encoding === 'shift_jis' &&
    new TextDecoder('shift_jis').decode(bytes) !== iconv.decode(bytes, 'shift_jis')
  )
    return;
  checkLaw(outcome, await outcomeOf(bytes, withDefaultsStated(options)), options);
}

/** `path` is a file that it may overwrite. `note` gets the case before anything can fail. */
export async function checkCase(seed, path, note = () => {}) {
  const roll = dice(seed);
  const table = tableOf(roll);
  if (roll.oneIn(5)) return checkValidFile(roll, table);
  const {
    bytes,
    isPacked,
    options: given = optionsOf(roll),
  } = seed % 4 === 0 ? layoutCase(roll) : damagedFile(roll, table);
  if (seed % 7 === 0) return checkLite(roll, bytes, given, note);
  const options = { ...given, onWarning() {} };
  note({ bytes, options });

  const expected = await outcomeOf(bytes, { ...options, engine: 'js' });
  assert.deepEqual(await outcomeOf(bytes, { ...options, engine: 'wasm' }), expected, 'engines');
  assert.deepEqual(
    await outcomeOf(chunksOf(roll, bytes), { ...options, engine: roll.pick(['js', 'wasm']) }),
    expected,
    'chunks',
  );
  await orError(() => sniff(bytes, options));
  if (isPacked) return;
  const whole = await orError(() => parseWithReport(bytes, options));
  assert.deepEqual(whole.error ?? whole.rows, expected.error ?? expected.rows, 'parse');
  const text = Buffer.from(bytes).toString();
  const [fromText, plainFromText] = await Promise.all(
    ['wasm', 'js'].map((engine) => orError(() => parse(text, { ...options, engine }))),
  );
  assert.deepEqual(fromText, plainFromText, 'a string on both engines');
  if (expected.error) return;
  await checkColumns(bytes, options, expected);
  if (options.limit === undefined && roll.oneIn(2)) await checkParts(roll, path, bytes, options, expected);
}
