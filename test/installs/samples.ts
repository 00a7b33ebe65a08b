// The files that every deployment reads, made without Rowmill, and what each must give.
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';

const table = (...cells) => cells.map(([name, town], i) => ({ id: i + 1, name, town }));
const linesOf = (rows) => rows.map((row) => `${Object.values(row)}\n`).join('');
const textOf = (rows) => `id,name,town\n${linesOf(rows)}`;

const WESTERN = table(
  ['Käse für 5 €', 'Köln'],
  ['Crème brûlée à l’été', 'Besançon'],
  ['Große Würste und süße Brötchen', 'Düsseldorf'],
);
const JAPANESE = table(
  ['これは日本語の文章です', '東京都千代田区'],
  ['ご注文ありがとうございました', '大阪府大阪市'],
  ['お届けの予定は明日の午後です', '北海道札幌市'],
  ['在庫がありませんのでお待ちください', '京都府京都市'],
);
const MIXED = table(['Zoë 🌲', 'Kraków'], ['Мира', 'Москва'], ['さくら', '東京']);

export const TEXTS = { western: textOf(WESTERN), japanese: textOf(JAPANESE), mixed: textOf(MIXED) };

const shiftJis = iconv.encode(TEXTS.japanese, 'shift_jis');
const utf8 = Buffer.from(TEXTS.mixed);
// The members part inside the emoji, and one is empty.
const cut = utf8.indexOf('🌲') + 2;
const members = [utf8.subarray(0, cut), '', utf8.subarray(cut)].map((member) => gzipSync(member));

export const SAMPLES = [
  { name: 'utf-8.csv', bytes: utf8, rows: MIXED, encoding: 'utf-8' },
  { name: 'western.csv', bytes: iconv.encode(TEXTS.western, 'windows-1252'), rows: WESTERN, encoding: 'windows-1252' },
  { name: 'japanese.csv', bytes: shiftJis, rows: JAPANESE, encoding: 'shift_jis' },
  { name: 'japanese.csv.gz', bytes: gzipSync(shiftJis), rows: JAPANESE, encoding: 'shift_jis' },
  { name: 'one-member.csv.gz', bytes: gzipSync(utf8), rows: MIXED, encoding: 'utf-8' },
  { name: 'three-members.csv.gz', bytes: Buffer.concat(members), rows: MIXED, encoding: 'utf-8' },
];

/** What apps/read-all.mjs gives for each sample, by its name. */
export function expectedReads(engine) {
  return Object.fromEntries(SAMPLES.map(({ name, rows, encoding }) => [name, { rows, encoding, engine }]));
}
