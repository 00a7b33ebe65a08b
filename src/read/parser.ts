import type { Pacer } from '../core/pacer';
import { Unawaited } from '../core/promises';
import { emptyReport, type Report } from '../core/report';
import { setKey } from '../core/set-key';
import { Warnings } from '../core/warnings';
import type { Decoding } from '../encoding/transcoder';
import { invalidOption } from '../options/option-rules';
import type { ReadSettings } from '../options/read-settings';
import type { BodyFilter, Decision } from '../plan/body-filter';
import { LookAhead } from '../plan/look-ahead';
import type { Stretch } from '../plan/stored-plan';
import type { NEEDS_INPUT } from '../plan/supply';
import type { Planner, TablePlan } from '../plan/table-plan';
import type { BlockSink, Consumer, Outcome } from '../rows/block-sink';
import type { Chunk, FileRange } from '../source/chunks';
import { Input } from '../source/input';
import { hasKernel } from '../tokenizer/kernel/kernel';
import { ASCII_BLOCK_SIZE } from '../tokenizer/layout';
import { Tokenizer } from '../tokenizer/tokenizer';
import { quarantine } from './quarantine';
import { type ReadSummary, summaryOf } from './summary';

export const FINISHED = Symbol('finished');

/** Some rows, never none; a bad row for the user's `onBadRow` function; a promise to wait for; or why there is none. */
export type Step = Outcome | Promise<void> | typeof NEEDS_INPUT | typeof FINISHED;

type Steps = Generator<Step, void, void>;

/** What a source tells beside its bytes. */
interface SourceFacts {
  range?: (FileRange & Stretch) | undefined;
  charset?: string | undefined;
  /** For a caller that can wait. */
  pacer?: Pacer;
}

/**
 * The one reader, synchronous and without I/O. `push` a chunk, and call `next` until it needs input again; only then
 * may the chunk's memory be reused. It works a block at a time, and only when asked, which makes backpressure real.
 */
export class Parser {
  readonly #settings: ReadSettings;
  readonly #report: Report;
  readonly #warnings: Warnings;
  readonly #decoding: Decoding;
  readonly #range: SourceFacts['range'];
  readonly #steps: Steps;
  readonly #unawaited = new Unawaited();
  #input: Input;
  #startTime = 0;
  // Once the header is known.
  #plan: TablePlan | undefined;
  #tokenizer: Tokenizer | undefined;
  readonly #pacer: Pacer | undefined;
  #filter: BodyFilter = {};

  constructor(
    planner: Planner,
    settings: ReadSettings,
    consumer: Consumer,
    { range, charset, pacer }: SourceFacts = {},
  ) {
    if (settings.engine === 'wasm' && !hasKernel()) {
      throw invalidOption("WebAssembly with SIMD is not available here. Set engine to 'auto' or 'js'.");
    }
    const { openDecoder, createDetector } = planner;
    this.#settings = settings;
    this.#range = range;
    this.#pacer = pacer;
    this.#warnings = new Warnings(settings.onWarning, this.#unawaited);
    this.#report = emptyReport(settings, settings.engine !== 'js' && hasKernel() ? 'wasm' : 'js', this.#warnings.list);
    this.#decoding = {
      openDecoder,
      createDetector: createDetector && ((outlet) => createDetector(outlet, settings, charset)),
      isGuessed: range?.stored.isEncodingGuessed,
    };
    this.#input = new Input(settings, this.#decoding, this.#report, this.#warnings);
    this.#report.encoding = this.#input.transcoder.encoding;
    this.#steps = this.#run(planner, consumer);
  }

  get report(): Report {
    return this.#report;
  }

  get warnings(): Warnings {
    return this.#warnings;
  }

  /** Undefined until the header is known. */
  get plan(): TablePlan | undefined {
    return this.#plan;
  }

  /** Where the read stands now. Ask only once there is a plan. */
  summary(): ReadSummary {
    return summaryOf(
      this.#plan as TablePlan,
      this.#report,
      this.#input,
      this.#tokenizer as Tokenizer,
      this.#filter.judge,
    );
  }

  decisions(): Decision[] {
    return this.#filter.decisions?.() ?? [];
  }

  /** Undefined is the end of the input. `packedBytes` is how much of a packed source has been taken. */
  push(chunk: Chunk | undefined, packedBytes?: number): void {
    this.#input.push(chunk, packedBytes);
  }

  /** In place of `push`, where the source has failed. The rows that are held for planning come before the error. */
  fail(error: unknown): void {
    this.#input.fail(error);
  }

  next(): Step {
    this.#settings.signal?.throwIfAborted();
    return this.#steps.next().value ?? FINISHED;
  }

  /** After the rows: goes on through what has been pushed, unread, until the encoding is certain. */
  settleEncoding(): void {
    const input = this.#input;
    do input.window.keepFrom = input.window.end;
    while (!input.transcoder.settled && input.feed());
    this.#report.encoding = input.transcoder.marks.notices[0]?.encoding ?? this.#report.encoding;
  }

  *#run(planner: Planner, consumer: Consumer): Steps {
    const [settings, report] = [this.#settings, this.#report];
    this.#startTime = performance.now();
    try {
      const plan = yield* planner.plan({
        settings,
        supply: this.#input,
        report,
        warnings: this.#warnings,
        unawaited: this.#unawaited,
        pacer: this.#pacer,
        stretch: this.#range,
      });
      this.#plan = plan;
      report.keys = plan.columns.map(({ key }) => key);
      for (const { key, type } of plan.columns) setKey(report.types, key, type);
      const tokenizer = this.#startBody(plan);
      yield* this.#notify(settings.onStart);

      const filter = plan.createFilter();
      this.#filter = filter;
      const { transcoder, findings } = this.#input;
      const recordsBefore = (this.#range?.record ?? 1) - 1;
      yield* this.#readBody(
        tokenizer,
        consumer.begin({ plan, filter, tokenizer, transcoder, findings, recordsBefore }),
      );
    } finally {
      this.#input.window.recycle();
      yield* this.#notify(undefined);
    }
    yield* this.#notify(settings.onComplete);
  }

  /** Gives the tokenizer for the rows. With a range, that goes on in place of the rest of the file. */
  #startBody(plan: TablePlan): Tokenizer {
    const range = this.#range;
    if (range) {
      plan.gatherer?.checkPart?.();
      this.#input.window.recycle();
      this.#input = new Input(this.#settings, this.#decoding, this.#report, this.#warnings);
      this.#input.transcoder.resume(range.encoding);
      this.#report.encoding = this.#input.transcoder.encoding;
      this.#report.bytes = 0;
      range.enter();
    }
    this.#tokenizer = new Tokenizer(this.#input.window, plan.syntax, this.#settings.engine !== 'js');
    this.#tokenizer.position = range ? 0 : plan.start.offset;
    this.#tokenizer.line = (range ?? plan.start).line;
    return this.#tokenizer;
  }

  *#readBody(tokenizer: Tokenizer, sink: BlockSink): Steps {
    const input = this.#input;
    const { judge } = this.#filter;
    const lookAhead = judge && new LookAhead(judge, tokenizer, input);
    while (!sink.isFinished && !lookAhead?.isOver) {
      const turn = this.#pacer?.turn();
      if (turn) yield turn;
      input.dropBefore(tokenizer.position);
      while (input.window.end - tokenizer.position < ASCII_BLOCK_SIZE) if (!input.feed()) break;
      const scanned = tokenizer.nextBlock();
      if (!scanned) {
        input.dropBefore(tokenizer.position);
        if (yield* input.fill()) continue;
        break;
      }
      const block = lookAhead ? yield* lookAhead.settle(scanned) : scanned;
      try {
        if (lookAhead?.isOver) input.findings.forgetFrom(lookAhead.overAt);
        for (const waiting of sink.take(block)) {
          yield waiting;
          yield* this.#deliver(sink);
        }
      } finally {
        block.release();
        yield* this.#deliver(sink);
      }
      yield* this.#notify(this.#settings.onProgress);
    }
    if (sink.isFinished) return;
    this.#filter.judge?.finish(true);
    sink.end();
    yield* this.#deliver(sink);
    sink.close?.(tokenizer.line - 1);
    lookAhead?.reportEnd(this.#report);
  }

  *#deliver(sink: BlockSink): Steps {
    for (const outcome of sink.takeOutcomes()) {
      if (!Array.isArray(outcome)) yield* quarantine(outcome, this.#settings, this.#report);
      else {
        this.#report.rows += outcome.length;
        yield outcome;
      }
    }
  }

  /** Calls the hook, and waits for it and for the warnings before it. */
  *#notify(hook: ((report: Report) => unknown) | undefined): Steps {
    this.#report.durationMs = performance.now() - this.#startTime;
    this.#unawaited.add(hook?.(this.#report));
    const waiting = this.#unawaited.take();
    if (waiting) yield waiting;
  }
}
