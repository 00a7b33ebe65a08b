import { hasDigit } from './words';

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

export class Vocabulary {
  kindOf(cell: string): CellKind {
    return kindOf(cell);
  }
}

/** Roughly the value of a cell of the kind 'number'. The last mark is decimal, unless it could be one of thousands. */
export function roughNumber(cell: string): number {
  const plain = Number(cell);
  if (!Number.isNaN(plain)) return plain;
  const [, whole, fraction = ''] = /^(.*?)(?:[.,](\d{1,2}|\d{4,}))?$/.exec(cell.replace(/[^\d.,]/g, '')) ?? [];
  return Number(`${whole.replace(/\D/g, '')}.${fraction}0`) * (/[-−(]/.test(cell) ? -1 : 1);
}
