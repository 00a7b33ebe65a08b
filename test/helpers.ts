import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { isCsvError, parseWithReport, read } from '../src';

export const bytesOf = (input) => (typeof input === 'string' ? new TextEncoder().encode(input) : input);

/** Cuts bytes into chunks of the given sizes, in turn, and hands them all over in one reused buffer. */
export function* cut(bytes, ...sizes) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = bytes.subarray(at, at + sizes[turn % sizes.length]);
    buffer.fill(0x22).set(chunk);
    yield buffer.subarray(0, chunk.length);
    at += chunk.length;
  }
}

/** All that a read gives, in a form that can be compared. */
export async function outcomeOf(source, options, library = { read }) {
  const rows = [];
  let error;
  let reader;
  try {
    reader = library.read(source, { onWarning() {}, ...options });
    for await (const row of reader) rows.push(row);
  } catch (thrown) {
    if (!isCsvError(thrown)) throw thrown;
    error = { ...thrown, message: thrown.message };
  }
  const { engine, durationMs, bytes, totalBytes, ...report } = reader?.report ?? {};
  return { rows, error, report };
}

/** Reads the input whole and in chunks, on both engines, checks that they agree, and returns the outcome. */
export async function readEveryWay(input, options = {}, sizes = [1, 3, 64]) {
  const bytes = bytesOf(input);
  const outcome = await outcomeOf(input, options);
  for (const engine of ['wasm', 'js']) {
    for (const size of sizes) expect(await outcomeOf(cut(bytes, size), { ...options, engine })).toEqual(outcome);
  }
  if (!outcome.error) expect(parseWithReport(bytes, { onWarning() {}, ...options }).rows).toEqual(outcome.rows);
  return { ...outcome, warnings: outcome.report.warnings?.map(({ code }) => code) };
}

/** The rows, which must come without an error and with exactly these warnings. */
export async function rowsOf(input, options = {}, warnings = []) {
  const outcome = await readEveryWay(input, options);
  expect(outcome.error).toBeUndefined();
  expect(outcome.warnings).toEqual(warnings);
  return outcome.rows;
}

export async function errorOf(input, options = {}) {
  const { error } = await readEveryWay(input, options);
  expect(error).toBeDefined();
  return error;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** A folder that is removed after the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rowmill-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function fileWith(contents, folder = scratchFolder()) {
  const path = join(folder, 'rows.csv');
  writeFileSync(path, contents);
  return path;
}

export const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => `${lineOf(i)}\n`).join('');
export const settle = () => new Promise((resolve) => setTimeout(resolve, 20));
