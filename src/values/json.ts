import { inferNumber } from './numbers';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
const MAY_LOSE_DIGITS = /\d[\d.]{15}|[eE][+-]?\d{3}/;

/** Like `JSON.parse`, but a number that a double would change is kept as text. */
export function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  return MAY_LOSE_DIGITS.test(text) ? JSON.parse(text.replace(STRING_OR_NUMBER, keepDigits)) : value;
}

function keepDigits(token: string): string {
  const isKept =
    token[0] === '"' || String(Number(token)) === token || inferNumber(token.toLowerCase(), '.') !== undefined;
  return isKept ? token : `"${token}"`;
}
