import { isDate } from '../core/kinds';
import { lazyPattern } from '../core/lazy-pattern';
import { printable } from '../core/show';

const MAX_CELL_WIDTH = 32;
const ZERO_WIDTH = lazyPattern(String.raw`^[\p{Mn}\p{Me}\p{Cf}]+$`);
const DOUBLE_WIDTH = lazyPattern(
  String.raw`^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]|\ufe0f`,
);
const NAMED_CONTROLS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

interface Fitted {
  text: string;
  /** In terminal columns. */
  width: number;
}

function fitCell(cell: string, segmenter: Intl.Segmenter): Fitted {
  const harmless = printable(cell.slice(0, 16 * MAX_CELL_WIDTH).replace(/[\n\r\t]/g, (char) => NAMED_CONTROLS[char]));
  const whole = { text: '', width: 0 };
  let cut = { text: '…', width: 1 };
  for (const { segment } of segmenter.segment(harmless)) {
    whole.text += segment;
    whole.width += ZERO_WIDTH().test(segment) ? 0 : DOUBLE_WIDTH().test(segment) ? 2 : 1;
    if (whole.width > MAX_CELL_WIDTH) return cut;
    if (whole.width < MAX_CELL_WIDTH) cut = { text: `${whole.text}…`, width: whole.width + 1 };
  }
  return whole;
}

/**
 * Lines up rows for a terminal, with a rule under the first `headerRows`. Control codes are spelt out, long
 * cells are cut, and columns that do not fit into `maxWidth` are counted in a last line.
 */
export function grid(rows: readonly (readonly string[])[], headerRows: number, maxWidth = Infinity): string {
  const segmenter = new Intl.Segmenter();
  const columnCount = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const lines = rows.map((): string[] => []);
  const rule: string[] = [];
  for (let column = 0, used = 0; column < columnCount; column++) {
    const cells = rows.map((row) => fitCell(row[column] ?? '', segmenter));
    const width = cells.reduce((most, cell) => Math.max(most, cell.width), 1);
    if (column > 0 && used + width > maxWidth) break;
    used += width + 3;
    for (const [index, cell] of cells.entries()) lines[index].push(cell.text + ' '.repeat(width - cell.width));
    rule.push('─'.repeat(width));
  }
  const text = lines.map((cells) => cells.join(' │ ').trimEnd());
  if (headerRows > 0) text.splice(headerRows, 0, rule.join('─┼─'));
  if (rule.length < columnCount) text.push(`… and ${columnCount - rule.length} more of ${columnCount} columns`);
  return text.join('\n');
}

/** A value as a person would want to see it in a grid. */
export function cellText(value: unknown): string {
  if (isDate(value)) return (value.toJSON() ?? 'Invalid Date').replace('T00:00:00.000Z', '');
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}
