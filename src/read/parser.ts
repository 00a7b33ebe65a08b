import { ByteWindow } from '../core/byte-window';
import { Unawaited } from '../core/promises';
import { emptyReport, type Report } from '../core/report';
import { setKey } from '../core/set-key';
import { Warnings } from '../core/warnings';
import { Transcoder } from '../encoding/transcoder';
import { LineWatch } from '../guess/line-watch';
import { headerWarnings } from '../guess/lines/header-doubts';
import type { Review } from '../guess/lines/review';
import { planRows } from '../guess/planning';
import { needsReview, reviewOf } from '../guess/reviewing';
import { type OpenTable, TableOpener } from '../guess/table-opener';
import type { RowPlan } from '../guess/types/column-planner';
import { invalidOption } from '../options/option-rules';
import type { ReadSettings } from '../options/read-settings';
import { contextOf, type ReadContext } from '../plan/columns/column';
import { DecoderFindings } from '../plan/decoder-findings';
import { type Supply, TableReader } from '../plan/look-ahead';
import type { TableShape } from '../plan/stored-plan';
import type { Outcome } from '../rows/assembler';
import { Intake } from '../source/intake';
import type { FileRange } from '../source/source';
import { hasKernel } from '../tokenizer/kernel/kernel';
import { ASCII_BLOCK_SIZE } from '../tokenizer/layout';
import { Tokenizer } from '../tokenizer/tokenizer';
import type { BlockSink, Consumer } from './consumer';
import { quarantine } from './quarantine';

export const NEEDS_INPUT = Symbol('needs input');
export const FINISHED = Symbol('finished');

/** Some rows, never none; a bad row for the user's `onBadRow` function; a promise to wait for; or why there is none. */
export type Step = Outcome | Promise<void> | typeof NEEDS_INPUT | typeof FINISHED;

type Steps<Result = void> = Generator<Step, Result, void>;

/**
 * The one reader, synchronous and without I/O. Give it a chunk through `intake`, and call `next` until
 * it needs input again; only then may the chunk's memory be reused. It works a block at a time, and
 * only when asked, which is what makes backpressure real.
 */
export class Parser {
  readonly report: Report;
  readonly warnings: Warnings;
  window!: ByteWindow;
  transcoder!: Transcoder;
  intake!: Intake;
  /** Once the dialect is known. */
  tokenizer: Tokenizer | undefined;
  /** Once the header is known. */
  plan: RowPlan | undefined;
  shape: TableShape | undefined;
  /** Undefined where no line of the body has to be judged. */
  review: Review | undefined;

  readonly #settings: ReadSettings;
  readonly #consumer: Consumer;
  readonly #context: ReadContext;
  readonly #range: FileRange | undefined;
  #supply!: Supply<Step>;
  #findings!: DecoderFindings;
  readonly #steps: Steps;
  readonly #unawaited = new Unawaited();
  #startTime = 0;

  constructor(settings: ReadSettings, consumer: Consumer, range?: FileRange) {
    if (settings.engine === 'wasm' && !hasKernel()) {
      throw invalidOption("WebAssembly with SIMD is not available here. Set engine to 'auto' or 'js'.");
    }
    this.#settings = settings;
    this.warnings = new Warnings(settings.onWarning, this.#unawaited);
    this.#context = contextOf(settings, this.warnings);
    this.#context.unawaited = this.#unawaited;
    this.#consumer = consumer;
    this.#range = range;
    this.report = emptyReport(settings, settings.engine !== 'js' && hasKernel() ? 'wasm' : 'js', this.warnings.list);
    this.#openInput();
    this.report.encoding = this.transcoder.encoding;
    this.#steps = this.#run();
  }

  #openInput(): void {
    this.window = new ByteWindow();
    this.transcoder = new Transcoder(this.window, this.#settings);
    this.intake = new Intake(this.transcoder, this.report);
    this.#supply = {
      window: this.window,
      hasFailed: () => this.intake.failure !== undefined,
      fill: () => this.#fillWindow(),
      dropBefore: (position) => this.#dropRead(position),
    };
    this.#findings = new DecoderFindings(this.transcoder.marks, this.report, this.warnings);
  }

  next(): Step {
    this.#settings.signal?.throwIfAborted();
    return this.#steps.next().value ?? FINISHED;
  }

  *#run(): Steps {
    const { onStart, onComplete } = this.#context.settings;
    this.#startTime = performance.now();
    try {
      const table = yield* new TableOpener(
        this.#supply,
        this.transcoder,
        this.#findings,
        this.report,
        this.#context,
      ).open();
      this.#context.settings = table.settings;
      const { settings, layout } = table;
      const range = this.#range;
      const stretch = range && { isLast: range.isLast };
      const { plan, isAllRows } = yield* this.#plan(table);
      // The sample may have shown that an unnamed last column is in use.
      table.widths.least = plan.leastWidth;
      this.#describe(table, plan);
      const tokenizer = range ? this.#enter(range, table.tokenizer, plan) : table.tokenizer;
      this.tokenizer = tokenizer;
      yield* this.#notify(onStart);

      const review =
        (needsReview(settings) || range?.tableEnd?.footerFrom || range?.tableEnd?.nextTableFrom) &&
        (range || !isAllRows)
          ? reviewOf(table, { stretch, fixedEnd: range?.tableEnd })
          : undefined;
      const { badRows } = table;
      this.review = review;
      if (review) badRows.tableEnd = review.verdict;
      const sink = this.#consumer.begin({
        settings,
        plan,
        tokenizer,
        transcoder: this.transcoder,
        badRows,
        findings: this.#findings,
        watch: new LineWatch(review, layout, plan, this.#context, this.report),
        recordsBefore: (range?.record ?? 1) - 1,
      });
      yield* this.#readBody(tokenizer, sink, review && new TableReader(review, tokenizer, this.#supply));
      if (!sink.isFinished) {
        review?.finish(true);
        sink.end();
        yield* this.#deliver(sink);
        sink.close?.(tokenizer.line - 1);
      }
    } finally {
      this.window.recycle();
      yield* this.#notify(undefined);
    }
    yield* this.#notify(onComplete);
  }

  *#plan(table: OpenTable): Steps<{ plan: RowPlan; isAllRows: boolean }> {
    try {
      return yield* planRows(table, this.#context, this.#supply);
    } catch (error) {
      // No row will get to the bytes that have shown the encoding.
      this.#findings.adoptEncodingBefore(table.layout.sampleEnd);
      throw error;
    }
  }

  #describe({ layout, settings }: OpenTable, plan: RowPlan): void {
    this.plan = plan;
    this.shape = layout.outline.shape;
    this.report.keys = plan.columns.map(({ key }) => key);
    for (const { key, type } of plan.columns) setKey(this.report.types, key, type);
    if (this.#range?.isFirst === false) return;
    for (const warning of headerWarnings(layout.outline, settings, layout.newline)) {
      // Under a schema with types, a row of units is a bad row, which says so itself.
      const isRefused =
        plan.totals &&
        warning.line !== layout.outline.lines[0].line &&
        plan.columns.some(({ type }) => type !== 'string');
      if (!isRefused) this.warnings.add(warning);
    }
  }

  /** With the header and the types known from the file's start, goes on with the range in place of the rest. */
  #enter(range: FileRange, { syntax, usesKernel }: Tokenizer, plan: RowPlan): Tokenizer {
    plan.gatherer?.checkPart?.();
    this.window.recycle();
    this.#openInput();
    this.transcoder.resume(range.encoding);
    this.report.encoding = this.transcoder.encoding;
    this.report.bytes = 0;
    range.enter();
    const tokenizer = new Tokenizer(this.window, syntax, usesKernel);
    tokenizer.line = range.line;
    return tokenizer;
  }

  /** Brings more input into the window. False once there is no more; throws if that is because the source has failed. */
  *#fillWindow(): Steps<boolean> {
    if (this.window.closed) return false;
    if (this.intake.failure) throw this.intake.failure.error;
    while (!this.intake.feed() && !this.intake.failure) yield NEEDS_INPUT;
    return true;
  }

  *#readBody(tokenizer: Tokenizer, sink: BlockSink, reader: TableReader<Step> | undefined): Steps {
    const window = this.window;
    while (!sink.isFinished && !reader?.review.isOver) {
      this.#dropRead(tokenizer.position);
      while (window.end - tokenizer.position < ASCII_BLOCK_SIZE) if (!this.intake.feed()) break;
      const scanned = tokenizer.nextBlock();
      if (!scanned) {
        this.#dropRead(tokenizer.position);
        if (yield* this.#fillWindow()) continue;
        return;
      }
      const block = reader ? yield* reader.settle(scanned) : scanned;
      try {
        // What the decoder has found in a table that is left out does not count.
        const { notices } = this.transcoder.marks;
        while (reader && notices[notices.length - 1]?.offset >= reader.review.overAt) notices.pop();
        for (const waiting of sink.take(block)) {
          yield waiting;
          yield* this.#deliver(sink);
        }
      } finally {
        block.release();
        yield* this.#deliver(sink);
      }
      yield* this.#notify(this.#context.settings.onProgress);
    }
  }

  #dropRead(position: number): void {
    this.window.keepFrom = position;
    this.transcoder.marks.takeInvalid(0, position);
  }

  *#deliver(sink: BlockSink): Steps {
    for (const outcome of sink.takeOutcomes()) {
      if (!Array.isArray(outcome)) yield* quarantine(outcome, this.#settings, this.report);
      else {
        this.report.rows += outcome.length;
        yield outcome;
      }
    }
  }

  /** Calls the hook, and waits for it and for the warnings before it. */
  *#notify(hook: ((report: Report) => unknown) | undefined): Steps {
    this.report.durationMs = performance.now() - this.#startTime;
    this.#unawaited.add(hook?.(this.report));
    const waiting = this.#unawaited.take();
    if (waiting) yield waiting;
  }
}
