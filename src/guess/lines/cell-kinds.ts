// Rough judgements of single cells, for guessing. They never decide a value.
import type { Line } from './line';

export type CellKind = 'blank' | 'number' | 'moment' | 'token' | 'text';

const PLACEHOLDER =
  /^(?:|n[/.]?a\.?|nan|null|none|nil|tb[ad]|unknown|missing|#n\/a|#(?:div\/0|value|ref|num|name|null)[!?]|[-–—?.*/#_:…]{1,5})$/i;
const NUMBER =
  /^[-+−(]? ?\p{Sc}? ?-?(?:\d{1,3}(?:[,.' \u00a0\u2009\u202f]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d*)?|[.]\d+)(?:e[-+]?\d+)? ?[%)\p{Sc}]?$/iu;
const DATE = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\.?|\d\d?\.?[- /]\p{L}{3,9}\.?[- /]\d{2,4}|\p{L}{3,9}\.? \d\d?,? \d{4}|\d{4}[年년] ?\d\d?[月월] ?\d\d?[日일]`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|[-+]\d\d:?\d\d))?`;
const MOMENT = new RegExp(`^(?:(?:${DATE})(?:(?:t|,? +)${TIME})?|${TIME})$`, 'iu');
const TOKEN = /^(?:true|false|[\w.+-]+@[\w-]+\.[\w.-]+|[a-z]+:\/\/[^\s,;|]+)$/i;
/** Longer cells are text without a look, which keeps the patterns above cheap. */
const MAX_TYPED_LENGTH = 200;

const HEADER_WORD = new RegExp(
  `(?:^|[ _.-])(?:${[
    'id|no|nr|key|code|name|title|type|status|category|description|comments?|notes?|label|value|date|time|year',
    'month|day|amount|price|cost|qty|quantity|count|item|product|sku|e-?mail|phone|address|street|city|town',
    'state|country|region|zip|age|gender|url|datum|ort|preis|nom|ville|prix|nombre|fecha',
  ].join('|')})$`,
  'i',
);

export function hasDigit(cell: string): boolean {
  return /\d/.test(cell);
}

function isDigits(cell: string): boolean {
  for (let i = 0; i < cell.length; i++) if ((cell.charCodeAt(i) - 0x30) >>> 0 > 9) return false;
  return cell !== '';
}

export function kindOf(cell: string): CellKind {
  if (cell.length > MAX_TYPED_LENGTH) return 'text';
  if (isDigits(cell)) return 'number';
  if (!hasDigit(cell) || cell === '#DIV/0!') {
    if (PLACEHOLDER.test(cell)) return 'blank';
  } else if (NUMBER.test(cell)) return 'number';
  else if (MOMENT.test(cell)) return 'moment';
  return TOKEN.test(cell) ? 'token' : 'text';
}

/** Whether the kind is one that a header cell hardly ever has. */
export function isValue(kind: CellKind): boolean {
  return kind !== 'text' && kind !== 'blank';
}

/** Whether the cell is a short name that ends in a word common in headers. */
export function isHeaderWord(cell: string): boolean {
  return cell.length <= 24 && !/\s\S+\s/.test(cell) && HEADER_WORD.test(cell);
}

/** Roughly the value of a cell of the kind 'number'. The last mark is decimal, unless it could be one of thousands. */
export function roughNumber(cell: string): number {
  const plain = Number(cell);
  if (!Number.isNaN(plain)) return plain;
  const [, whole, fraction = ''] = /^(.*?)(?:[.,](\d{1,2}|\d{4,}))?$/.exec(cell.replace(/[^\d.,]/g, '')) ?? [];
  return Number(`${whole.replace(/\D/g, '')}.${fraction}0`) * (/[-−(]/.test(cell) ? -1 : 1);
}

/** What is left of a code when each run of digits, and of letters, is one sign: "AB-123" gives "a-9". */
export function shapeOfCell(cell: string): string {
  return cell
    .slice(0, MAX_TYPED_LENGTH)
    .replace(/\p{L}+/gu, 'a')
    .replace(/\d+/g, '9');
}

/** In scripts without spaces two characters count as a word. */
export function wordCount(cell: string): number {
  return cell.slice(0, MAX_TYPED_LENGTH).match(/[\u3040-\u9fff]{1,2}|[^\s\u3040-\u9fff]+/g)?.length ?? 0;
}

/** The kind of nearly all of a column's cells; 'text' where they differ, 'blank' where there are none. */
export function columnKind(records: readonly Line[], column: number): CellKind {
  let first: CellKind = 'blank';
  let values = 0;
  let texts = 0;
  for (const { cells } of records) {
    const kind = kindOf(cells[column] ?? '');
    if (kind === 'text' && ++texts * 5 > records.length) return 'text';
    if (isValue(kind) && values++ === 0) first = kind;
  }
  return texts * 4 > values ? 'text' : first;
}
