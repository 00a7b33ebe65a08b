// The memory of the writer's kernel. AssemblyScript compiles this file too, so it holds only integers.

/** The most cells and UTF-16 units in one batch of rows. */
export const MAX_CELLS = 8192;
export const MAX_UNITS = 48 * 1024;

/** In place of a string's length, for a cell whose value is among the numbers. */
export const NUMBER = -1;
/** The same for a date, whose time value is. */
export const DATE = -2;
/** The same for null and undefined, which have no value. */
export const NULL = -3;
/** The longest `nullValue` that the kernel writes. */
export const MAX_NULL_LENGTH = 16;
/** In place of the start of a row's text, for a row whose text does not fit. */
export const LEFT_ALONE = -1;

// Addresses. Static data lies below the first. Each area has room behind it for one vector that is loaded or stored past its end.
export const NULL_TEXT_AT = 4096 - MAX_NULL_LENGTH;
export const LENGTHS_AT = 4096;
export const ROW_STARTS_AT = LENGTHS_AT + MAX_CELLS * 4;
export const NUMBERS_AT = ROW_STARTS_AT + MAX_CELLS * 4;
export const TEXT_AT = NUMBERS_AT + MAX_CELLS * 8;
/** A unit takes at most three bytes here, and a cell 29 more. */
export const OUTPUT_AT = TEXT_AT + MAX_UNITS * 2 + 64;
