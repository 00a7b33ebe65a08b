// Patterns such as 'zones/{sector}/zone_{id}.csv'. A value stands in a path with a % escape for each character that
// a file system could take for something else, so it can name no other folder.

import { lazyPattern } from '../../core/lazy-pattern';
import { show, showValue } from '../../core/show';
import { invalidOption, TEXT } from '../../options/option-rules';

export type Params = Record<string, string>;

/** The name of a file or folder: texts at the even places, and the names of values between them. */
export type Segment = readonly string[];

const UNSAFE = lazyPattern(String.raw`[\p{Cc}/\\:*?"<>|]|%(?=[\dA-F]{2})|^\.|[. ]$`, 'gu');
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

function percent(char: string): string {
  return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

function escapeValue(value: string): string {
  const escaped = value.replace(UNSAFE(), percent);
  return WINDOWS_DEVICE.test(escaped) ? percent(escaped) + escaped.slice(1) : escaped;
}

/** Text that `escapeValue` would not have made is someone else's, and stays as it is. */
function unescapeValue(text: string): string {
  const value = text.replace(/%([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return escapeValue(value) === text ? value : text;
}

export class PathPattern {
  readonly segments: readonly Segment[];
  /** Each once. */
  readonly names: readonly string[];

  constructor(pattern: unknown) {
    if (!TEXT.accepts(pattern))
      throw invalidOption(`A pattern must be a string such as 'zones/{id}.csv', not ${showValue(pattern)}.`);
    const text = pattern as string;
    this.segments = text.split('/').map((segment) => segment.split(/\{([^{}]+)\}/));
    const texts = this.segments.flatMap((pieces) => pieces.filter((_, i) => i % 2 === 0));
    if (texts.some((piece) => /[{}]/.test(piece)))
      throw invalidOption(`The pattern ${show(text)} has a brace that encloses no name.`);
    if (text.split('/').some((segment) => /^\.{0,2}$|^[a-z]:|\\/i.test(segment)))
      throw invalidOption(
        `The pattern ${show(text)} must lie inside the root: use "/" between names, and no "." or "..".`,
      );
    this.names = [...new Set(this.segments.flatMap((pieces) => pieces.filter((_, i) => i % 2 === 1)))];
  }

  /** The names of the folders and the file. No value may be empty. */
  fill(params: Readonly<Params>): string[] {
    return this.segments.map((pieces) =>
      pieces.map((piece, i) => (i % 2 === 1 ? escapeValue(params[piece]) : piece)).join(''),
    );
  }
}

/** Every way in which a name matches, given the values known; that with the shortest first value first. */
export function* matchSegment(pieces: Segment, name: string, known: Params, at = 0): Generator<Params> {
  // A value matches no hidden file, such as another program's temporary one.
  if (!name.startsWith(pieces[at]) || (at === 0 && pieces[0] === '' && name[0] === '.')) return;
  const rest = name.slice(pieces[at].length);
  if (at === pieces.length - 1) {
    if (rest === '') yield known;
    return;
  }
  const [key, next] = [pieces[at + 1], pieces[at + 2]];
  for (let end = 1; end <= rest.length; end++) {
    if (!rest.startsWith(next, end)) continue;
    const value = unescapeValue(rest.slice(0, end));
    if (!Object.hasOwn(known, key) || known[key] === value)
      yield* matchSegment(pieces, rest.slice(end), { ...known, [key]: value }, at + 2);
  }
}
