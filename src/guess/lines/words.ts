// What the text of a cell says, whatever column it stands in.

/** A longer cell is looked at only this far, which keeps the patterns cheap. */
const MAX_LOOKED_AT = 200;
const MAX_NAME_LENGTH = 24;
/** More words than a name has. */
const SENTENCE_WORDS = 5;

/** Roughly the letters of all scripts, for a class of a pattern. `\p{L}` would take milliseconds to compile. */
export const LETTERS = 'a-zA-Z\u00c0-\u1fff\u3040-\ud7ff';
const WORD = new RegExp(`[${LETTERS}]+`, 'g');

const HEADER_WORD = new RegExp(
  `(?:^|[ _.-])(?:${[
    'id|no|nr|key|code|name|title|type|status|category|description|comments?|notes?|label|value|date|time|year',
    'month|day|amount|price|cost|qty|quantity|count|item|product|sku|e-?mail|phone|address|street|city|town',
    'state|country|region|zip|age|gender|url|datum|ort|preis|nom|ville|prix|nombre|fecha',
  ].join('|')})$`,
);

export const hasDigit = (text: string): boolean => /[\d０-９]/.test(text);
export const isWholeNumber = (text: string): boolean => /^\d+$/.test(text);
export const isYear = (text: string): boolean => /^(?:18|19|20|21)\d\d$/.test(text);
export const startsSmall = (text: string): boolean => text.charAt(0) !== text.charAt(0).toUpperCase();
export const startsWithCapital = (text: string): boolean => text.charAt(0) !== text.charAt(0).toLowerCase();
export const endsInColon = (text: string): boolean => /[:：]$/.test(text);

/** Whether the text is a short name that ends in a word common in headers. */
export function isHeaderWord(text: string): boolean {
  return text.length <= MAX_NAME_LENGTH && !/\s\S+\s/.test(text) && HEADER_WORD.test(text.toLowerCase());
}

/** Several words that are not the name of a column, as "Full name" is. */
export function isPhrase(text: string): boolean {
  return /\S[\s:]/.test(text) && !isHeaderWord(text);
}

/** What is left of a code when each run of digits, and of letters, is one sign: "AB-123" gives "a-9". */
export function patternOf(text: string): string {
  return text.slice(0, MAX_LOOKED_AT).replace(WORD, 'a').replace(/\d+/g, '9');
}

/** In scripts without spaces two characters count as a word. */
export function wordCount(text: string): number {
  return text.slice(0, MAX_LOOKED_AT).match(/[\u3040-\u9fff]{1,2}|[^\s\u3040-\u9fff]+/g)?.length ?? 0;
}

export function isSentence(text: string): boolean {
  return wordCount(text) >= SENTENCE_WORDS;
}
