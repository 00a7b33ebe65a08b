// The reading functions of `rowmill/lite`: the engine with the planner that guesses nothing.
import type { Report } from '../core/report';
import type { ReadOptions } from '../options/read-options';
import { type ChunkHandler, handleChunks } from '../read/each-chunk';
import { type Input, parseFirstRecord, parseRows } from '../read/parse';
import { openRowStreams } from '../read/parse-stream';
import { openReader, type Reader } from '../read/read';
import type { Claimed, NoOptions, Row } from '../read/row-type';
import type { Source } from '../source/source';
import type { LiteExact, LiteOptions, LiteOptionsBeside } from './options';
import { STATED } from './stated-plan';

/** Reads all rows at once. `parse<Item>` takes your word for their type, and checks nothing. */
export function parse<Item = Row>(input: Input): NoInfer<Item>[];
/** Reads all rows at once. Their type follows from the options. */
export function parse<const Options extends LiteOptions = NoOptions>(
  input: Input,
  options?: LiteExact<Options>,
): Row<Options>[];
/** Reads all rows at once, and takes your word for their type. */
export function parse<Item, const Unstated extends LiteOptions = never>(
  input: Input,
  options?: LiteOptionsBeside<Unstated>,
): Claimed<Item, Unstated>[];
export function parse(input: Input, options?: ReadOptions): unknown[] {
  return parseRows(STATED, input, options).rows;
}

/** Like `parse`, with what was detected, the bad rows and the warnings. */
export function parseWithReport<Item = Row>(input: Input): { rows: NoInfer<Item>[]; report: Report };
export function parseWithReport<const Options extends LiteOptions = NoOptions>(
  input: Input,
  options?: LiteExact<Options>,
): { rows: Row<Options>[]; report: Report };
export function parseWithReport<Item, const Unstated extends LiteOptions = never>(
  input: Input,
  options?: LiteOptionsBeside<Unstated>,
): { rows: Claimed<Item, Unstated>[]; report: Report };
export function parseWithReport(input: Input, options?: ReadOptions): { rows: unknown[]; report: Report } {
  return parseRows(STATED, input, options);
}

/** The cells of the first record; none if there is no record. */
export function parseLine<const Options extends LiteOptions = NoOptions>(
  input: Input,
  options?: LiteExact<Options>,
): Extract<Row<Omit<Options, 'header'> & { header: false }>, unknown[]> {
  return parseFirstRecord(STATED, input, options) as never;
}

/** Reads a source of any size in flat memory. Leaving the loop early closes the source. */
export function read<Item = Row>(source: Source): Reader<NoInfer<Item>>;
/** Reads a source of any size in flat memory. The type of the rows follows from the options. */
export function read<const Options extends LiteOptions = NoOptions>(
  source: Source,
  options?: LiteExact<Options>,
): Reader<Row<Options>>;
/** Reads a source of any size in flat memory, and takes your word for the type of the rows. */
export function read<Item, const Unstated extends LiteOptions = never>(
  source: Source,
  options?: LiteOptionsBeside<Unstated>,
): Reader<Claimed<Item, Unstated>>;
export function read(source: Source, options?: ReadOptions): Reader<unknown> {
  return openReader(STATED, source, options);
}

/**
 * Hands the rows to `handler` in chunks of `chunkSize`, and awaits it, `concurrency` at a time. If it
 * throws, the source is closed, and the error is thrown once the other handlers have finished.
 */
export function eachChunk(source: Source, handler: ChunkHandler<Row>): Promise<Report>;
export function eachChunk<const Options extends LiteOptions = NoOptions>(
  source: Source,
  options: LiteExact<Options> | undefined,
  handler: ChunkHandler<Row<Options>>,
): Promise<Report>;
export function eachChunk<Item = Row>(source: Source, handler: ChunkHandler<NoInfer<Item>>): Promise<Report>;
export function eachChunk<Item, const Unstated extends LiteOptions = never>(
  source: Source,
  options: LiteOptionsBeside<Unstated> | undefined,
  handler: ChunkHandler<NoInfer<Claimed<Item, Unstated>>>,
): Promise<Report>;
export function eachChunk(source: Source, ...rest: unknown[]): Promise<Report> {
  return handleChunks(STATED, source, rest);
}

/** Bytes or text in, rows out, for `pipeThrough`. */
export class CsvParseStream<const Options extends LiteOptions = NoOptions> {
  readonly readable: ReadableStream<Row<Options>>;
  readonly writable: WritableStream<Uint8Array | string>;
  /** Live; complete once reading ends. */
  readonly report: Report;

  constructor(options?: LiteExact<Options>) {
    const { readable, writable, report } = openRowStreams<Row<Options>>(STATED, options);
    [this.readable, this.writable, this.report] = [readable, writable, report];
  }
}
