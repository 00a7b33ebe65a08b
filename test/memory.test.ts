// Runs the built package in processes of its own, whose heaps can be limited and measured.
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { parse, parseColumns } from '../src';
import { col, schema } from '../src/schema';
import { lines } from './helpers';

const run = (flag, source) =>
  execFileSync(process.execPath, [flag, '--input-type=module', '--eval', source], { encoding: 'utf8' });

it('keeps the file in memory for a few ids, unless copyCells names them', () => {
  const source = `import { read } from 'rowmill';
    import { col, schema } from 'rowmill/schema';
    const block = Buffer.from(Array.from({ length: 2e4 }, (_, i) => \`a-long-identifier-\${i},some other text\\n\`).join(''));
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    async function held(options) {
      const [before, kept] = [heap(), []];
      for await (const [row] of read(['id,note\\n', ...Array(20).fill(block)], options).chunks()) kept.push(row.id);
      return heap() - before > 8e6 && kept.length > 0;
    }
    const results = [];
    for (const options of [
      {},
      { copyCells: ['note'] },
      { copyCells: true },
      { copyCells: ['id'], infer: true },
      { copyCells: true, dropCells: 'empty' },
      { copyCells: true, converters: { id: (text) => text.slice(1) } },
      { copyCells: ['id'], schema: schema({ id: col.string() }) },
    ]) results.push(await held(options));
    console.log(results.join());`;
  expect(run('--expose-gc', source)).toBe('true,true,false,false,false,false,false\n');
});

it('gives the same rows with copyCells, and warns of a key that is not there', () => {
  const text = `id,n\n${lines(2000, (i) => `😀 é ${i % 7},${i}`)}x,\n`;
  expect(parse(text, { copyCells: true, infer: true })).toEqual(parse(text, { infer: true }));
  const keys = [];
  for (const declared of [undefined, schema({ id: col.string() })])
    parse(text, { copyCells: ['id', 'absent'], schema: declared, onWarning: ({ key }) => keys.push(key) });
  expect(keys).toEqual(['absent', 'absent']);
});

it('keeps no spelling of a number column on the heap', () => {
  const source = `import { readColumns } from 'rowmill';
    const block = Array.from({ length: 5e4 }, (_, i) => \`\${1 / (i + 3)}\\n\${i}.5e3\\n\`).join('');
    const column = (await readColumns(['x\\n', ...Array(10).fill(block)])).get('x');
    console.log(column.type, column.length);`;
  expect(run('--max-old-space-size=24', source)).toBe('number 1000000\n');
});

it.each(['wasm', 'js'])('gives back each spelling when a number column turns to text, on %s', (engine) => {
  const cells = ['0.30000000000000004', '1.50', '2.5e3', null, '', '1,234.5', '1e+21', '-0.0', '7', 'x'];
  const text = `n;m\n${cells.map((cell) => `${cell === '' ? '""' : (cell ?? '')};1\n`).join('')}`;
  expect(
    parseColumns(text, { sampleRows: 9, engine, onWarning() {} })
      .get('n')
      .toArray(),
  ).toEqual(cells);
});

it('holds no block for a reader that waits, and keeps only a few afterwards', () => {
  const source = `import { presets, read } from 'rowmill';
    const megabytes = () => (gc(), gc(), process.memoryUsage().external / 2 ** 20);
    let [waiting, goOn] = [0];
    const gate = new Promise((resolve) => { goOn = resolve; });
    let whileWaiting;
    async function* upload() {
      yield 'name,city,n\\n' + 'Ann,Oslo,12\\n'.repeat(1500);
      yield 'Total,,18000\\n';
      if (++waiting === 60) goOn((whileWaiting = megabytes()));
      await gate;
    }
    const reads = Array.from({ length: 60 }, () => read(upload(), { ...presets.auto, onWarning() {} }).toArray());
    const lengths = new Set((await Promise.all(reads)).map((rows) => rows.length));
    console.log([...lengths].join(), whileWaiting < 60, megabytes() < 60);`;
  expect(run('--expose-gc', source)).toBe('1500 true true\n');
});
