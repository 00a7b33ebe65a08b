import { show } from '../../core/show';
import { invalidOption } from '../../options/option-rules';

const PIECE = /\[[^\]]*\]|YYYY|YY|M{1,4}|DD?|HH?|hh?|mm|ss|SSS|./gs;
const FIELDS: Readonly<Record<string, string>> = {
  Y: 'year',
  M: 'month',
  D: 'day',
  H: 'hour',
  h: 'hour',
  m: 'minute',
  s: 'second',
  S: 'fraction',
  A: 'meridiem',
  Z: 'zone',
};

/** The part of a date that a piece stands for, if it is a token. */
export function fieldOf(piece: string): string | undefined {
  return /^[YmsS]$/.test(piece) ? undefined : FIELDS[piece[0]];
}

/** Cuts a format such as DD/MM/YYYY into tokens, [literal text] and single characters. */
export function piecesOf(format: string, optionName: string): string[] {
  const pieces: string[] = format.match(PIECE) ?? [];
  const fields = pieces.flatMap((piece) => fieldOf(piece) ?? []);
  const hasUnknownLetter = pieces.some((piece) => /^[a-z]$/i.test(piece) && piece !== 'T' && !fieldOf(piece));
  if (
    hasUnknownLetter ||
    new Set(fields).size < fields.length ||
    !fields.includes('year') ||
    !fields.includes('month')
  ) {
    throw invalidOption(
      `The ${optionName} ${show(format)} needs a year and a month, each once, and may use only ` +
        "YYYY, YY, MMMM, MMM, MM, M, DD, D, HH, H, hh, h, mm, ss, SSS, A, Z and [literal text], as in 'DD/MM/YYYY HH:mm'.",
    );
  }
  return pieces;
}

export function literal(piece: string): string {
  return piece.length > 1 ? piece.slice(1, -1) : piece;
}
