import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { JsonRows } from '../../src/cli/json-rows';
import { grid } from '../../src/table/grid';
import { lines, scratchFolder, settle } from '../helpers';

function rowmill(args, input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...args.split(' ')], {
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

describe('convert', () => {
  it.each([
    ['--to ndjson --infer', 'a;b\n1;x\n2;y', '{"a":1,"b":"x"}\n{"a":2,"b":"y"}\n'],
    ['--to json --no-header --delimiter \\t', 'a,b\tc', '[\n["a,b","c"]\n]\n'],
    ['--to json', 'a,b', '[]\n'],
    ['--to ndjson --infer-all', 'a,b\nx,1\ny,inf', '{"a":"x","b":1}\n{"a":"y","b":"Infinity"}\n'],
    [
      '--to csv --infer-all --time-zone Europe/Berlin --out-date-format YYYY-MM-DD',
      'a;b\nx;25.04.2031',
      'a,b\nx,2031-04-25\n',
    ],
    [
      '--to ndjson --infer-all --nested --null-values c=?',
      'a.b,c\n5%,?\n7%,x',
      '{"a":{"b":0.05},"c":null}\n{"a":{"b":0.07},"c":"x"}\n',
    ],
    [
      '--to csv --infer-dates --time-zone +02:00 --out-date-format D.M.YYYY,H --out-time-zone +01:00 --out-delimiter ;',
      'a,b\nx,2031-04-25',
      'a;b\nx;24.4.2031,23\n',
    ],
    ['--to csv --nested --excel-text a.b --no-final-newline', '[{"a":{"b":"007"},"c":1}]', 'a.b,c\n"=""007""",1'],
    ['--to tsv --out-preset postgresText', 'a,b\n"x\ny",=1', 'x\\ny\t=1\n'],
    ['--to ndjson --preset mysqlText', 'x\\\ny\t\\N\n', '["x\\ny",null]\n'],
    ['--to ndjson --key-map a=x,b= --converters x=bigint', 'a,b\n1,2', '{"x":"1"}\n'],
    ['--to tsv', gzipSync('name,2031,1\nx,y,z'), 'name\t2031\t1\nx\ty\tz\n'],
    ['--to csv', 'a;b', 'a,b\n'],
    ['--from tsv --to ndjson', 'Last, First\nx, y', '{"Last, First":"x, y"}\n'],
    ['--to csv --out-delimiter ; --quoting all --no-out-header', 'a,b\n1,2', '"1";"2"\n'],
    [
      '--to csv --delimiter ;',
      '[{"a":1,"b":{"c":"]"}},\n{"d":12345678901234567890}]',
      'a;b;d\n1;"{""c"":""]""}";\n;;12345678901234567890\n',
    ],
    ['--to csv --limit 2', '\ufeff{"a":1}\r\n{"a":2}\r\n{"a":3}', 'a\n1\n2\n'],
    ['--to csv --from ndjson', '[1,2]\n[3,4]', '1,2\n3,4\n'],
  ])('%s', (args, input, stdout) =>
    expect(rowmill(`convert - ${args}`, input)).toEqual({ status: 0, stdout, stderr: '' }),
  );

  it('writes a file in the format of its name, or leaves it as it was', () => {
    const folder = scratchFolder();
    expect(rowmill(`convert fixtures/orders.csv -o ${folder}/out.json.gz`).status).toBe(0);
    expect(JSON.parse(gunzipSync(readFileSync(`${folder}/out.json.gz`)).toString())[1].item).toBe('Nails, 2" steel');
    for (const name of ['old.csv', 'old.ndjson']) {
      writeFileSync(join(folder, name), 'old');
      expect(rowmill(`convert - -o ${folder}/${name}`, 'a,b\n1,2\n3')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('Line 3'),
      });
      expect(readFileSync(join(folder, name), 'utf8')).toBe('old');
    }
    expect(readdirSync(folder)).toHaveLength(3);
  });

  it('tells of each row that it skips', () => {
    expect(rowmill('convert - --to csv --on-bad-row skip', 'a,b\n1\n2,3')).toMatchObject({
      status: 0,
      stdout: 'a,b\n2,3\n',
      stderr: expect.stringContaining('skipped: Line 2'),
    });
  });

  it('ends quietly when its pipe closes', async () => {
    const path = join(scratchFolder(), 'big.csv');
    writeFileSync(path, `n\n${lines(300_000, (i) => i)}`);
    const child = spawn(process.execPath, ['dist/cli.js', 'convert', path, '--to', 'csv']);
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect([stderr, status]).toEqual([[], 0]);
  });

  it('leaves no temporary file when it is interrupted', async () => {
    const folder = scratchFolder();
    const child = spawn(process.execPath, ['dist/cli.js', 'convert', '-', '-o', `${folder}/out.ndjson`]);
    child.stdin.write('n\n1\n');
    while (readdirSync(folder).length === 0) await settle();
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[0], readdirSync(folder)]).toEqual([130, []]);
  });
});

describe('inspect and check', () => {
  const MESSY = 'Stock list\n\nitem;qty\n東京;1,5\n\x1b[2J;2\nbad\nTotal;3,5\n';

  it('inspect tells title, header, data and footer apart, and prints fixes as flags that work', () => {
    const text = 'Stock list\n\nid\x01item\x01qty\n1\x01rope\x014\n2\x01nail\x019\nTotal\x01\x0113\nEnd of report\n';
    const { stdout } = rowmill('inspect -', text);
    expect(stdout).toMatch(
      /title +lines 1 to 2\n +│ Stock list\nheader +line 3\ndata +lines 4 to 5\nfooter +from line 6\n/,
    );
    const flags = [...stdout.matchAll(/fix: (.*)/g)].map(([, each]) => each.replaceAll("'", ''));
    expect(flags).toEqual(['--delimiter \\x01', '--skip-lines 2', '--skip-footer 2', '--skip-footer 2']);
    expect(rowmill(`convert - --to csv ${flags.join(' ')}`, text)).toMatchObject({
      stdout: 'id,item,qty\n1,rope,4\n2,nail,9\n',
      stderr: '',
    });
  });

  it('takes any preset, which other flags overrule', () => {
    expect(
      rowmill('convert - --to csv --preset auto,excel --no-bom', '2031-01-04,-7.50\n2031-01-05,2.25\n').stdout,
    ).toBe('column_1,column_2\r\n2031-01-04,-7.50\r\n2031-01-05,2.25\r\n');
    expect(rowmill('check - --preset nice', 'a\n')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('strict or auto'),
    });
  });

  it('inspect shows what was detected, the rows, the warnings and the bad rows', () => {
    const { status, stdout } = rowmill('inspect -', MESSY);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /delimiter +";".*skipped +2 lines.*rows +3, and 1 bad.*東京 +│ 1.5.*Skipped 2 lines.*totals row.*bad row: Line 6/s,
    );
    expect(stdout).not.toContain('\x1b');
  });

  it('check fails a file that is cut off in its last row', () => {
    const { status, stdout } = rowmill('check -', 'name,city,qty\nAnn Lee,Oslo,4\nBob Ray,Rome,5\nMary Ann Sm');
    expect([status, stdout]).toEqual([1, expect.stringContaining('Line 4 has 1 cell')]);
  });

  it('check lists bad rows, and exits 1 if there is one', () => {
    expect(rowmill('check -', MESSY)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Line 6 .*\n {4}bad\n3 good rows, 1 bad row\n$/),
    });
    expect(rowmill('check fixtures/orders.csv')).toEqual({
      status: 0,
      stdout: '3 good rows, 0 bad rows\n',
      stderr: '',
    });
  });

  it('lines up wide characters, and counts the columns that do not fit', () => {
    expect(
      grid(
        [
          ['a', 'b', 'c'],
          ['東京🌲', 'e\u0301\n', 'x'.repeat(50)],
        ],
        1,
        20,
      ).split('\n'),
    ).toEqual(['a      │ b', '───────┼────', '東京🌲 │ e\u0301\\n', '… and 1 more of 3 columns']);
  });
});

it.each([
  ['chek x.csv', 'Did you mean check?'],
  ['check', 'one FILE'],
  ['check missing.csv', 'no such file'],
  ['check - --sep ;', 'Did you mean --delimiter?'],
  ['check - --limit x', 'whole number'],
  ['check - --bom', 'for convert'],
  ['convert -', '--to'],
  ['convert - --to json --bom', 'do not apply'],
])('exits 2 for %s', (args, words) =>
  expect(rowmill(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) }),
);

describe('JSON input', () => {
  function rowsOf(text) {
    const json = new JsonRows(false);
    const rows = [...text].flatMap((char) => [...json.rowsOf(char)]);
    json.end();
    return rows;
  }

  it.each([
    ['[ ]', []],
    ['[[1],{"a":"\\\\"},{"b":"\\"}"}]', [[1], { a: '\\' }, { b: '"}' }]],
    ['["a"]\n["b"]', [['a'], ['b']]],
    ['{"a":0.30000000000000004,"b":1e999}', [{ a: 0.1 + 0.2, b: '1e999' }]],
  ])('reads %s in any pieces', (text, rows) => expect(rowsOf(text)).toEqual(rows));

  it.each(['[{},\n1]', '[{}\n{}]', '[{},\n', '{}\n{"a":}', '{}\n{"a"', '[]\n[]'])(
    'names the line of the fault in %j',
    (text) => {
      expect(() => rowsOf(text)).toThrow('Line 2 of the JSON');
    },
  );
});

it('advises flags in place of options, and leaves quoted text alone', () => {
  const { stdout } = rowmill('check - --converters skipLines=date', 'a,skipLines\n1\n2,03/04/2031\n');
  expect(stdout).toMatch(/Set --missing-cells to.*column "skipLines": .* Set --date-format,/s);
  expect(rowmill('check - --on-bad-row skip').status).toBe(2);
});

it('finishes its file though nobody reads its messages', async () => {
  const path = join(scratchFolder(), 'out.csv');
  const child = spawn(process.execPath, ['dist/cli.js', 'convert', '-', '--on-bad-row', 'skip', '-o', path]);
  child.stderr.destroy();
  child.stdin.end(`a,b\n${lines(2000, (i) => (i % 2 ? i : `${i},x`))}`);
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(readFileSync(path, 'utf8').split('\n')).toHaveLength(1002);
});

// util-linux's script gives the command a terminal.
describe.runIf(process.platform === 'linux')('on a terminal', () => {
  const onTerminal = (shellLine) => spawnSync('script', ['-qec', shellLine, '/dev/null'], { encoding: 'utf8' }).stdout;
  const command = `'${process.execPath}' dist/cli.js`;

  it.each([
    ['csv', 'a\r\n\\u001b[2J\\u009b\r\n'],
    ['ndjson', '{"a":"\\u001b[2J\\u009b"}\r\n'],
  ])('spells out control codes in %s', (format, shown) => {
    const path = join(scratchFolder(), 'rows.csv');
    writeFileSync(path, 'a\n\x1b[2J\x9b\n');
    expect(onTerminal(`${command} convert '${path}' --to ${format}`)).toBe(shown);
  });

  it('shows progress on long work, and clears it', () => {
    const shown = onTerminal(`(seq 50000; sleep 2; seq 50000) | ${command} check -`);
    expect(shown).toMatch(/MB +[\d,]+ rows\r.\[K99999 good rows/);
  });
});

describe('for scripts', () => {
  it('starts an error of convert on its own line, with a remedy that works', () => {
    const input = 'a,b\n1,2\n3\n4,5\n';
    expect(rowmill('convert - --to json', input)).toEqual({
      status: 1,
      stdout: '[\n{"a":"1","b":"2"}\n',
      stderr: expect.stringContaining('--on-bad-row skip'),
    });
    expect(JSON.parse(rowmill('convert - --to json --on-bad-row skip', input).stdout)).toHaveLength(2);
  });

  it('checks several files, also behind one that cannot be read', () => {
    const [good, bad, missing] = ['good.csv', 'bad.csv', 'none.csv'].map((name) => join(scratchFolder(), name));
    writeFileSync(good, 'a,b\n1,2\n');
    writeFileSync(bad, 'a,b\n1,2\n\x9b\n3,4\n5\n6,7\n');
    const { status, stdout } = rowmill(`check ${bad} ${good}`);
    expect([status, stdout.includes(`${bad}: Line 3`), stdout.endsWith(`${good}: 1 good row, 0 bad rows\n`)]).toEqual([
      1,
      true,
      true,
    ]);
    const json = rowmill(`check --json ${missing} ${bad} ${good}`);
    expect([json.status, json.stderr, json.stdout.includes('\x9b')]).toEqual([2, '', false]);
    expect(
      json.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { file: missing, error: { code: 'ENOENT' } },
      { file: bad, rows: 3, badRowCount: 2, badRows: [{ line: 3, raw: '\x9b' }, { line: 5 }] },
      { file: good, rows: 1, badRowCount: 0, badRows: [], warnings: [] },
    ]);
  });

  it('gives what inspect has found as JSON', () => {
    expect(JSON.parse(rowmill('inspect - --json', 'Stock\n\nitem;qty\nrope;4\n').stdout)).toMatchObject({
      delimiter: ';',
      types: { item: 'string', qty: 'number' },
      rows: 1,
      warnings: [{ code: 'lines-skipped', fixes: [{ skipLines: 2 }] }],
      firstRows: [{ item: 'rope', qty: 4 }],
    });
    expect(rowmill('convert - --json', 'a\n').status).toBe(2);
  });
});
