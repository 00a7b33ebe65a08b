// What the first lines say outright, before anything is guessed.
import { notCsv } from '../../encoding/signatures';

const SEP_LINE = /^"?sep=([^"\r\n]|\\t)"?[,;\t ]*$/i;
const FENCE_LINE = /^(`{3,}|~{3,})\s*([\w-]*)\s*$/;
/** A fence may come after this many lines that introduce it. */
const MAX_INTRODUCTION = 6;

const MARKUP = /^\s*<(?:\?xml\s|!doctype\s|html[\s>]|table[\s>]|head>|body[\s>])/i;
const JSON_START = /^\s*(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:/;

/** Throws `not-csv` for text in another format, which would otherwise come out as rows of nonsense. */
export function refuseForeignText(text: string, firstLine: string, isWholeLine: boolean): void {
  const advice = 'If it is CSV after all, set delimiter.';
  if (MARKUP.test(text)) throw notCsv('HTML or XML', advice);
  const endsLikeJson = !isWholeLine || /[[\]{},]\s*$/.test(firstLine);
  if (JSON_START.test(text) && endsLikeJson && !firstLine.includes('\t')) throw notCsv('JSON', advice);
}

/** The delimiter that a line such as `sep=;` names. */
export function declaredDelimiter(firstLine: string): string | undefined {
  const delimiter = SEP_LINE.exec(firstLine)?.[1];
  return delimiter === '\\t' ? '\t' : delimiter;
}

/** The code fence that opens the table, if there is one, and the lines up to and including it. */
export function openingFence(lines: readonly string[]): { mark: string; lines: number } | undefined {
  const index = lines.slice(0, MAX_INTRODUCTION + 1).findIndex((line) => FENCE_LINE.test(line));
  if (index < 0) return undefined;
  const [, mark, language] = FENCE_LINE.exec(lines[index]) ?? [];
  const introduction = lines.slice(0, index).join('\n').trim();
  // Behind an open quote the fence is part of a cell.
  if (introduction.split('"').length % 2 === 0) return undefined;
  const opensTable = introduction === '' || introduction.endsWith(':') || /^[ct]sv$/i.test(language);
  return opensTable ? { mark, lines: index + 1 } : undefined;
}
