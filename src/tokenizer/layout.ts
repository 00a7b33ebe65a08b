// The shape of a block in memory. AssemblyScript compiles this file too, so it holds only integers.

/** Most bytes in a block of any text. That text, at two bytes a character, stays out of V8's large-object space. */
export const BLOCK_SIZE = 60 * 1024;
/** ASCII takes one byte a character, so its block can hold a stream's chunk of 64 KiB and the rest of the one before. */
export const ASCII_BLOCK_SIZE = 80 * 1024;

/** Bytes kept of a line that is too long to hold or to show. */
export const EXCERPT_SIZE = 1024;

// A record is RECORD_FIELDS integers. Byte offsets and lines count from the start of the block.
export const RECORD_FIELDS = 5;
/** The number of the record's first cell in the block. */
export const FIRST_CELL = 0;
/** The number of its cells, or one of the three kinds below. */
export const WIDTH = 1;
export const START = 2;
/** Before the line end. */
export const END = 3;
export const LINE = 4;

/** A line of nothing but spaces and delimiters. */
export const BLANK = 0;
/** A comment, or a line above the table. */
export const SKIPPED = -1;
/** A record that breaks the grammar or a limit. */
export const BROKEN = -2;

// How far a block is filled: the integers through which the kernel and its caller take turns.
export const RECORD_COUNT = 0;
export const CELL_COUNT = 1;
export const LINE_COUNT = 2;
/** Set by the kernel: it may have changed bytes up to here in a record that it then gave up. */
export const REACHED = 3;
/** 1 once a cell has been unescaped, so that the bytes differ from the input's. */
export const IS_UNESCAPED = 4;
/** Set by the kernel: the record in front of which it stopped has reached neither a line end nor a size limit by here. */
export const UNENDED_UNTIL = 5;
export const PROGRESS_FIELDS = 6;

// Line ends that the kernel may accept, as bits.
export const ACCEPT_LF = 1;
export const ACCEPT_CRLF = 2;
export const ACCEPT_CR = 4;

/** Stands for "none" wherever the kernel takes a byte: it never occurs in UTF-8. */
export const NO_BYTE = 0xff;

/** Every record and cell takes at least one byte, but for the last cell of the input. */
export const BLOCK_CAPACITY = ASCII_BLOCK_SIZE + 64;

// Addresses in the kernel's memory. Its static data lies below the first.
export const PROGRESS_AT = 4096;
export const BYTES_AT = PROGRESS_AT + 64;
export const RECORDS_AT = BYTES_AT + BLOCK_CAPACITY;
export const CELLS_AT = RECORDS_AT + BLOCK_CAPACITY * RECORD_FIELDS * 4;
export const TEXT_SPANS_AT = CELLS_AT + BLOCK_CAPACITY * 8;
export const NUMBERS_AT = TEXT_SPANS_AT + BLOCK_CAPACITY * 8;
// From here on only a kernel has the memory.
export const TWINS_AT = NUMBERS_AT + BLOCK_CAPACITY * 8;
export const TWIN_TABLE_AT = TWINS_AT + BLOCK_CAPACITY * 4;
export const GATHERED_VALUES_AT = TWIN_TABLE_AT + 4096 * 4;
export const GATHERED_BYTES_AT = GATHERED_VALUES_AT + BLOCK_CAPACITY * 8;
/** Holds nothing that has to outlast the next call of the kernel. */
export const SCRATCH_AT = GATHERED_BYTES_AT + BLOCK_CAPACITY;
export const SHUFFLES_AT = SCRATCH_AT + BLOCK_CAPACITY * 2;
