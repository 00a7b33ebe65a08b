// The memory of the kernel that turns other encodings into UTF-8. AssemblyScript compiles this file too.

/** The most bytes in one call. */
export const MAX_INPUT = 64 * 1024;

/** For each byte from 0x80 on, 32 bits: its UTF-8 in the low three bytes, and their number in the top one. 0: invalid. */
export const TABLE_AT = 1024;
// Each area has room behind it for one vector that is loaded or stored past its end.
export const INPUT_AT = TABLE_AT + 128 * 4;
export const OUTPUT_AT = INPUT_AT + MAX_INPUT + 64;
