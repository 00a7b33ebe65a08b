// A release's command rejects rows. Once they are mended, the working tree's command must import that file of rejects.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual as isSame } from 'node:util';
import Database from 'better-sqlite3';
import { Break } from '../compare.mjs';

const NAMES = ['Köln', '=1+1', 'say "hi"', 'a;b', 'a,b', 'two\nlines', '007'];

function caseOf(roll) {
  const rows = roll.list(6, (i) => [i + 1, roll.pick(NAMES), 1 + roll.below(90)]);
  return { rows, delimiter: roll.pick([',', ';', '\t']), encoding: roll.pick(['utf8', 'latin1']) };
}

function check({ tree, releases, path }, { rows, delimiter, encoding }) {
  for (const release of releases.filter(({ importsFiles }) => importsFiles)) {
    const cwd = mkdtempSync(join(dirname(path), 'import-'));
    const db = new Database(join(cwd, 'shop.db'));
    db.exec('create table orders (id integer, name text, qty integer check (qty > 0))');
    const importWith = ({ command }, file) =>
      spawnSync(process.execPath, [command, 'import', file, '--db', 'shop.db', '--table', 'orders'], { cwd });

    const lines = rows.map(([id, name, qty]) => [id, `"${name.replaceAll('"', '""')}"`, id % 2 ? qty : -qty]);
    const text = [['id', 'name', 'qty'], ...lines].map((cells) => `${cells.join(delimiter)}\n`).join('');
    writeFileSync(join(cwd, 'orders.csv'), text, encoding);
    importWith(release, 'orders.csv');
    const rejects = join(cwd, 'orders.rejects.csv');
    writeFileSync(rejects, readFileSync(rejects, 'utf8').replace(/-(\d+)$/gm, '$1'));
    const { status } = importWith(tree, 'orders.rejects.csv');

    const stored = db.prepare('select * from orders order by id').raw().all();
    db.close();
    if (!isSame([status, stored], [0, rows]))
      throw new Break(release, 'The import of its rejects', [0, rows], [status, stored]);
  }
  return [];
}

export const storedRejects = { name: 'files of rejected rows', count: 6, caseOf, check };
