import { isCsvError } from '../core/errors';

export const BAD_INPUT = 1;
export const CANNOT_RUN = 2;
export const INTERRUPTED = 130;

export function exitCodeOf(error: unknown): number {
  return isCsvError(error) && error.code !== 'invalid-option' ? BAD_INPUT : CANNOT_RUN;
}
