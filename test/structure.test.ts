// The shape of the source: what may import what, and what may change.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { GUESSING } from '../src/full/guessing';
import { STATED } from '../src/lite/stated-plan';
import { parseAll } from '../src/read/parse';

const { imports: sides } = JSON.parse(readFileSync('package.json', 'utf8'));
const files = readdirSync('src', { recursive: true })
  .map((name) => `src/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.ts') && !path.includes('/assembly/'));

/** Imports of types count too. */
function importsOf(file) {
  const names = [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([.#][^']*)'/g)].map(([, name]) => name);
  const paths = names.map((name) => posix.join(sides[name]?.['rowmill-source'] ?? `${posix.dirname(file)}/${name}.ts`));
  return paths.filter((path) => files.includes(path));
}
const graph = new Map(files.map((file) => [file, importsOf(file)]));

function reachedFrom(starts, edges = graph) {
  const reached = new Set(starts.flatMap((start) => edges.get(start) ?? []));
  for (const node of reached) for (const next of edges.get(node) ?? []) reached.add(next);
  return [...reached];
}

const within = (paths, ...folders) =>
  paths.filter((path) => folders.some((folder) => path.startsWith(`src/${folder}/`)));
const ENGINE = ['rows', 'source', 'read'];

it('keeps the engine, the plan and lite from all that guesses', () => {
  const reached = reachedFrom(within(files, ...ENGINE, 'plan', 'lite'));
  expect(reached).toContain('src/tokenizer/tokenizer.ts');
  expect(within(reached, 'guess', 'full')).toEqual([]);
});

it('keeps the guesser from the engine', () => {
  const reached = reachedFrom(within(files, 'guess'));
  expect(reached).toContain('src/plan/table-plan.ts');
  expect(within(reached, ...ENGINE)).toEqual([]);
});

it('has no file and no folder in a cycle', () => {
  // Each import is an edge between two entries of the innermost folder that holds both files.
  const edges = new Map();
  for (const [file, imported] of graph) {
    for (const other of imported) {
      const [from, to] = [file.split('/'), other.split('/')];
      const depth = from.findIndex((name, i) => name !== to[i]) + 1;
      const entry = from.slice(0, depth).join('/');
      edges.set(entry, [...(edges.get(entry) ?? []), to.slice(0, depth).join('/')]);
    }
  }
  expect(edges.get('src/read')).toContain('src/rows');
  expect([...edges.keys()].filter((entry) => reachedFrom([entry], edges).includes(entry))).toEqual([]);
});

it.each([GUESSING, STATED])('gives a parser no field of its own, and freezes its plan', (planner) => {
  const { parser } = parseAll(planner, 'a,b\n1,2\n', planner.settingsOf({ converters: 'number' }));
  const accessors = Object.values(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(parser)));
  expect([Object.keys(parser), accessors.filter(({ set }) => set)]).toEqual([[], []]);
  const { plan } = parser;
  const parts = [plan, plan.settings, plan.syntax.grammar, plan.start, plan.stored, plan.columns, ...plan.columns];
  expect(parts.map(Object.isFrozen)).toEqual(Array(8).fill(true));
});
