// The reading functions of `rowmill`: the engine with the planner that guesses.
import type { Report } from '../core/report';
import type { ReadOptions } from '../options/read-options';
import { type ChunkHandler, handleChunks } from '../read/each-chunk';
import { type Input, parseFirstRecord, parseRows } from '../read/parse';
import { openRowStreams } from '../read/parse-stream';
import { openReader, type Reader } from '../read/read';
import type { Claimed, Exact, NoOptions, OptionsBeside, Row } from '../read/row-type';
import type { Source } from '../source/source';
import { GUESSING } from './guessing';

/** Reads all rows at once. `parse<Item>` takes your word for their type, and checks nothing. */
export function parse<Item = Row>(input: Input): NoInfer<Item>[];
/** Reads all rows at once. Their type follows from the options. */
export function parse<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): Row<Options>[];
/** Reads all rows at once, and takes your word for their type. */
export function parse<Item, Unstated extends ReadOptions = never>(
  input: Input,
  options?: OptionsBeside<Unstated>,
): Claimed<Item, Unstated>[];
export function parse(input: Input, options?: ReadOptions): unknown[] {
  return parseRows(GUESSING, input, options).rows;
}

/** Like `parse`, with what was detected, the bad rows and the warnings. */
export function parseWithReport<Item = Row>(input: Input): { rows: NoInfer<Item>[]; report: Report };
export function parseWithReport<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): { rows: Row<Options>[]; report: Report };
export function parseWithReport<Item, Unstated extends ReadOptions = never>(
  input: Input,
  options?: OptionsBeside<Unstated>,
): { rows: Claimed<Item, Unstated>[]; report: Report };
export function parseWithReport(input: Input, options?: ReadOptions): { rows: unknown[]; report: Report } {
  return parseRows(GUESSING, input, options);
}

/** The cells of the first record; none if there is no record. */
export function parseLine<const Options extends ReadOptions = NoOptions>(
  input: Input,
  options?: Exact<Options>,
): Extract<Row<Omit<Options, 'header'> & { header: false }>, unknown[]> {
  return parseFirstRecord(GUESSING, input, options) as never;
}

/** Reads a source of any size in flat memory. Leaving the loop early closes the source. */
export function read<Item = Row>(source: Source): Reader<NoInfer<Item>>;
/** Reads a source of any size in flat memory. The type of the rows follows from the options. */
export function read<const Options extends ReadOptions = NoOptions>(
  source: Source,
  options?: Exact<Options>,
): Reader<Row<Options>>;
/** Reads a source of any size in flat memory, and takes your word for the type of the rows. */
export function read<Item, Unstated extends ReadOptions = never>(
  source: Source,
  options?: OptionsBeside<Unstated>,
): Reader<Claimed<Item, Unstated>>;
export function read(source: Source, options?: ReadOptions): Reader<unknown> {
  return openReader(GUESSING, source, options);
}

/**
 * Hands the rows to `handler` in chunks of `chunkSize`, and awaits it, `concurrency` at a time. If it
 * throws, the source is closed, and the error is thrown once the other handlers have finished.
 */
export function eachChunk(source: Source, handler: ChunkHandler<Row>): Promise<Report>;
export function eachChunk<const Options extends ReadOptions = NoOptions>(
  source: Source,
  options: Exact<Options> | undefined,
  handler: ChunkHandler<Row<Options>>,
): Promise<Report>;
export function eachChunk<Item = Row>(source: Source, handler: ChunkHandler<NoInfer<Item>>): Promise<Report>;
export function eachChunk<Item, Unstated extends ReadOptions = never>(
  source: Source,
  options: OptionsBeside<Unstated> | undefined,
  handler: ChunkHandler<NoInfer<Claimed<Item, Unstated>>>,
): Promise<Report>;
export function eachChunk(source: Source, ...rest: unknown[]): Promise<Report> {
  return handleChunks(GUESSING, source, rest);
}

/** Bytes or text in, rows out, for `pipeThrough`. */
export class CsvParseStream<const Options extends ReadOptions = NoOptions> {
  readonly readable: ReadableStream<Row<Options>>;
  readonly writable: WritableStream<Uint8Array | string>;
  /** Live; complete once reading ends. */
  readonly report: Report;

  constructor(options?: Exact<Options>) {
    const { readable, writable, report } = openRowStreams<Row<Options>>(GUESSING, options);
    [this.readable, this.writable, this.report] = [readable, writable, report];
  }
}
