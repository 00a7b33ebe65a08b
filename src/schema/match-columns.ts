import { looseKey } from '../core/loose-key';
import { editDistance } from '../options/option-rules';
import type { Schema } from '../options/schema-protocol';
import { type FileHeader, findHeaders, namesOf } from './match';
import { declarationOf } from './schema';

/** How one of a schema's columns stands to a file's headers. */
export interface ColumnMatch {
  key: string;
  required: boolean;
  /** The header that a read would take for it. Undefined if there is none, or if several fit equally. */
  header: string | undefined;
  /** The headers that no column has taken and that come close, the closest first. */
  suggestions: string[];
}

const LEAST_LIKENESS = 0.6;
/** Shorter names are part of too many others. */
const LEAST_PART = 3;
const COMPARED_LENGTH = 60;

/** For a screen on which a person matches a file's columns to a schema. It has an entry for each column but `rest`. */
export function matchColumns(headers: readonly string[], schema: Schema): ColumnMatch[] {
  const all = headers.map((text, index): FileHeader => ({ index, text, spellings: [text] }));
  const slots = findHeaders(declarationOf(schema), all).slots.filter(({ spec }) => !spec.each);
  const taken = new Set(slots.flatMap(({ found }) => (found.length === 1 ? found : [])));
  return slots.map(({ key, spec, found }) => {
    const names = namesOf(key, spec).filter((name) => typeof name === 'string');
    const scoreOf = (header: FileHeader): number =>
      found.includes(header) ? 2 : Math.max(...names.map((name) => likeness(name, header.text)));
    const near = all
      .filter((header) => !taken.has(header))
      .map((header) => ({ text: header.text, score: scoreOf(header) }))
      .filter(({ score }) => score >= LEAST_LIKENESS)
      .sort((a, b) => b.score - a.score);
    return {
      key,
      required: spec.required === true,
      header: found.length === 1 ? found[0].text : undefined,
      suggestions: [...new Set(near.map(({ text }) => text))],
    };
  });
}

/** From 0 to 1. A misspelling, a name inside a longer one, a shared word and an abbreviation all come close. */
function likeness(name: string, header: string): number {
  const [short, long] = [name, header]
    .map((text) => looseKey(text).slice(0, COMPARED_LENGTH))
    .sort((a, b) => a.length - b.length);
  if (short === '') return 0;
  const share = short.length / long.length;
  const words = [name, header].map(wordsOf);
  const shared = words[0].filter((word) => words[1].includes(word)).length;
  const isAbbreviation = short.length >= LEAST_PART && short[0] === long[0] && isSpreadIn(short, long) && share > 1 / 3;
  return Math.max(
    1 - editDistance(short, long) / long.length,
    [...short].sort().join() === [...long].sort().join() && short[0] === long[0] ? 0.8 : 0,
    short.length >= LEAST_PART && long.includes(short) ? 0.65 + share * 0.3 : 0,
    shared > 0 ? 0.5 + (0.45 * shared) / Math.max(words[0].length, words[1].length) : 0,
    isAbbreviation ? 0.6 + share * 0.1 : 0,
  );
}

function wordsOf(text: string): string[] {
  return text.split(/[^\p{L}\p{M}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u).flatMap((word) => looseKey(word) || []);
}

/** Whether the long text has all letters of the short one, in order. */
function isSpreadIn(short: string, long: string): boolean {
  let found = 0;
  for (let i = 0; i < long.length; i++) if (long[i] === short[found]) found++;
  return found === short.length;
}
