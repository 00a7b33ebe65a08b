import { inferNumber } from './numbers/numerals';

/** Each escape is a token of its own: a pattern for a whole string would overflow the stack on a long one. */
const TOKEN = /\\.|"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const MAY_LOSE_DIGITS = /\d[\d.]{15}|[eE][+-]?\d{3}/;

/** Like `JSON.parse`, but a number that a double would change is kept as text. */
export function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!MAY_LOSE_DIGITS.test(text)) return value;
  let inString = false;
  const exact = text.replace(TOKEN, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' || keepsDigits(token) ? token : `"${token}"`;
  });
  return JSON.parse(exact);
}

function keepsDigits(number: string): boolean {
  return String(Number(number)) === number || inferNumber(number.toLowerCase(), '.') !== undefined;
}
