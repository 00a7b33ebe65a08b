// How unlikely some bytes are as text in a given encoding, in bits, roughly. chardet goes by the
// frequencies of running prose, and on a few names and places it needs this second opinion.

import { lazyPattern } from '../../core/lazy-pattern';

const ASCII_LETTER = 4.5;
const ASCII_SIGN = 10;
const USUAL_LETTER = 4;
const FOREIGN_LETTER = 7;
const IMPOSSIBLE = 25;
/** What a letter outside ASCII costs for where it stands. */
const LETTER_COST = {
  amongAccentedOnes: 5,
  secondCapital: 6,
  unpronounceable: 7,
  capitalInWord: 8,
  aloneInOtherScript: 9,
  otherScriptInLatinWord: 15,
  doubleByteInLatinWord: 6,
};
/** The same for a sign. */
const SIGN_COST = { usual: 6, oddInWord: 12, onWrongSide: 13, rare: 14, betweenLetters: 16 };
/** A Latin word has at most this many letters outside ASCII in a row. */
const ACCENTED_RUN = 3;

/** The letters outside ASCII of the languages that each Latin code page serves. A file mostly keeps to one. */
const ALPHABETS: Readonly<Record<string, readonly string[]>> = {
  western: ['àâçèéêëîïôùûüœ', 'äöüßé', 'áéíñóúü', 'àáâãçéêíóôõú', 'àèéìòù', 'åæøé', 'åäöé', 'áæðéíóöúýþ', 'àçèéíïòóúü'],
  central: ['áčďéěíňóřšťúůýž', 'ąćęłńóśźż', 'áéíóöőúüű', 'áäčďéíĺľňóôŕšťúýž', 'ćčđšž', 'ăâîşţ'],
  turkish: ['çğıöşüâ\u0307'],
  baltic: ['ąčęėįšųūž', 'āčēģīķļņšūž'],
};
const LATIN_PAGES: Readonly<Record<string, string>> = {
  'windows-1252': 'western',
  macintosh: 'western',
  'windows-1250': 'central',
  'iso-8859-2': 'central',
  'windows-1254': 'turkish',
  'windows-1257': 'baltic',
};

const VOWEL = '[aeiouyáéíóúýěůąęäöüőűăâîāēīūėųı]';
/** What comes of reading one code page's consonant as another's vowel, or the other way round. */
const UNPRONOUNCEABLE = lazyPattern(
  [
    `(?<=[aeoáí])[èøæìòå]|[èøæå](?=[aeouáíìý])|ñ(?![aeiouáéíóú])|[ìù](?=\\p{L})|^ð|ý$|(?<=.)þ|õ(?!e)|û(?![clmnrt]|$)`,
    `(?<!${VOWEL}|[rlś])[čřňďćńľťŕ](?!${VOWEL}|[rl])`,
  ].join('|'),
  'gu',
);
const COMMON_SIGN = /[€£¥¢°§©®™«»„“”‚‘’´–—…•·µ²³½¼¾×±¿¡ºª№\u00a0]/;
const SIGN_IN_WORDS = /[’‘´–—…·\u00a0]/;
const LETTER = lazyPattern(String.raw`[\p{Ll}\p{Lu}\p{Lo}\p{M}]`);
const LATIN = lazyPattern(String.raw`\p{Script=Latin}`);
const SMALL = lazyPattern(String.raw`\p{Ll}`);
const CAPITAL = lazyPattern(String.raw`\p{Lu}`);

const isSmall = (char: string): boolean => SMALL().test(char);
const isCapital = (char: string): boolean => CAPITAL().test(char);
const isLetter = (char: string): boolean => LETTER().test(char) && !COMMON_SIGN.test(char);
const isAsciiLetter = (char: string): boolean => /[a-z]/i.test(char);
const asciiCost = (char: string): number => (char === ' ' ? 0 : isAsciiLetter(char) ? ASCII_LETTER : ASCII_SIGN);

/** For text that was decoded from an encoding of one byte a character, in words that spaces part. */
export function singleByteCost(text: string, encoding: string): number {
  let cost = 0;
  let latin = '';
  for (let i = 0; i < text.length; i++) {
    const [before = ' ', char, after = ' '] = [text[i - 1], text[i], text[i + 1]];
    if (char < '\x80') cost += asciiCost(char);
    else if (!isLetter(char)) cost += signCost(char, before, after);
    else {
      if (isSmall(before) && isCapital(char)) cost += LETTER_COST.capitalInWord;
      if (isCapital(before) && isCapital(char) && isSmall(after)) cost += LETTER_COST.secondCapital;
      if (LATIN().test(char)) {
        latin += char;
        if (before >= '\x80' && after >= '\x80') cost += LETTER_COST.amongAccentedOnes;
      } else if (isAsciiLetter(before) || isAsciiLetter(after) || isInLatinWord(text, i))
        cost += LETTER_COST.otherScriptInLatinWord;
      else cost += isLetter(before) || isLetter(after) ? ASCII_LETTER : LETTER_COST.aloneInOtherScript;
    }
  }
  const letters = [...latin.toLowerCase()];
  const costIn = (alphabet: string): number =>
    letters.reduce((sum, letter) => sum + (alphabet.includes(letter) ? USUAL_LETTER : FOREIGN_LETTER), 0);
  const awkward = text
    .toLowerCase()
    .split(' ')
    .flatMap((word) => word.match(UNPRONOUNCEABLE()) ?? []);
  return (
    cost +
    Math.min(...(ALPHABETS[LATIN_PAGES[encoding]] ?? ['']).map(costIn)) +
    LETTER_COST.unpronounceable * awkward.length
  );
}

/** Whether the few characters outside ASCII around this place have small ASCII letters on both sides. */
function isInLatinWord(text: string, at: number): boolean {
  return (
    /[a-z][\x80-\uffff]+$/.test(text.slice(Math.max(at - ACCENTED_RUN, 0), at + 1)) &&
    /^[\x80-\uffff]+[a-z]/.test(text.slice(at, at + ACCENTED_RUN + 1))
  );
}

function signCost(char: string, before: string, after: string): number {
  if (/[\x80-\x9f\ud800-\udfff]/u.test(char)) return IMPOSSIBLE;
  if (!COMMON_SIGN.test(char)) return SIGN_COST.rare;
  if (char === '–' && /^[a-z]{2}$/.test(before + after)) return SIGN_COST.oddInWord;
  if (SIGN_IN_WORDS.test(char))
    return char === '‘' && isLetter(before) && !isLetter(after) ? SIGN_COST.oddInWord : SIGN_COST.usual;
  if (isLetter(before) && isLetter(after)) return SIGN_COST.betweenLetters;
  const opensWord = /[«„“‚¿¡°µ]/.test(char);
  return (isLetter(after) && !opensWord) || (before >= '\x80' && after >= '\x80')
    ? SIGN_COST.onWrongSide
    : SIGN_COST.usual;
}

/** The first and last lead byte of a zone of common characters, the least trail byte, and a character's cost. */
type Zone = readonly [first: number, last: number, trail: number, cost: number];

const ZONES: Readonly<Record<string, readonly Zone[]>> = {
  shift_jis: [
    [0x82, 0x83, 0x40, 7],
    [0x81, 0x81, 0x40, 9],
    [0x88, 0x98, 0x40, 11],
  ],
  'euc-jp': [
    [0xa4, 0xa5, 0xa1, 7],
    [0xa1, 0xa3, 0xa1, 10],
    [0xb0, 0xcf, 0xa1, 11],
  ],
  gbk: [
    [0xa1, 0xa3, 0xa1, 10],
    [0xb0, 0xd7, 0xa1, 10.5],
  ],
  big5: [
    [0xa1, 0xa2, 0x40, 10],
    [0xa4, 0xc6, 0x40, 11],
  ],
  'euc-kr': [
    [0xa1, 0xa3, 0xa1, 11],
    [0xb0, 0xc8, 0xa1, 9.5],
  ],
};
const RARE_CHARACTER = 18;
const HALF_WIDTH_KANA = 7;

export function isDoubleByte(encoding: string): boolean {
  return Object.hasOwn(ZONES, encoding);
}

/** For what a double-byte encoding has made of bytes that stand for nothing in it. */
export function unassignedCost(text: string): number {
  return IMPOSSIBLE * (text.match(/[\ud800-\uf8ff]/gu)?.length ?? 0);
}

/** For an encoding with lead and trail bytes, as far as the bytes tell without being decoded. */
export function doubleByteCost(bytes: Uint8Array, encoding: string): number {
  const isSmallLetter = (byte: number): boolean => byte >= 0x61 && byte <= 0x7a;
  let cost = 0;
  let followsLetter = false;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at];
    if (lead < 0x80) cost += asciiCost(String.fromCharCode(lead));
    else {
      if (encoding === 'shift_jis' && lead >= 0xa1 && lead <= 0xdf) cost += HALF_WIDTH_KANA;
      else {
        const trail = bytes[++at];
        const zone = ZONES[encoding].find(([first, last, least]) => lead >= first && lead <= last && trail >= least);
        // Stray bytes in English text pair up with each other, or with its letters, into rare characters.
        const isInWord = followsLetter || isSmallLetter(bytes[at + 1]);
        cost += zone?.[3] ?? (isInWord ? IMPOSSIBLE + RARE_CHARACTER : RARE_CHARACTER);
      }
      // In the middle of a Latin word, it is an accented letter.
      if (followsLetter || isSmallLetter(bytes[at + 1])) cost += LETTER_COST.doubleByteInLatinWord;
    }
    followsLetter = isSmallLetter(lead);
  }
  return cost;
}
