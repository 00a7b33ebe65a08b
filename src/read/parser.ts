import { ByteWindow } from '../core/byte-window';
import { badRowError } from '../core/errors';
import { Unawaited } from '../core/promises';
import { emptyReport, type Report } from '../core/report';
import { setKey } from '../core/set-key';
import { Warnings } from '../core/warnings';
import { Transcoder } from '../encoding/transcoder';
import { invalidOption } from '../options/option-rules';
import type { ReadSettings } from '../options/read-settings';
import type { Outcome } from '../rows/assembler';
import { BadRows } from '../rows/bad-rows';
import type { ReadContext } from '../rows/column';
import { DecoderFindings } from '../rows/decoder-findings';
import { type Header, joinHeaderRows } from '../rows/header';
import { Planner, type RowPlan } from '../rows/plan';
import { Survey } from '../rows/survey';
import { SuspectRows } from '../rows/suspect-rows';
import { type FileLayout, guessLayout } from '../sniff/file-layout';
import { SampleGauge } from '../sniff/sample';
import { hasKernel } from '../tokenizer/kernel/kernel';
import { BLOCK_SIZE, BROKEN } from '../tokenizer/layout';
import { Syntax } from '../tokenizer/syntax';
import { Tokenizer } from '../tokenizer/tokenizer';
import { DateFormat } from '../values/date-format';
import { unescapeFormula } from '../values/formulas';
import type { BlockSink, Consumer } from './consumer';
import { Intake } from './intake';
import { quarantine } from './quarantine';
import type { FileRange } from './source';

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
  intake!: Intake;
  /** Once the dialect is known. */
  tokenizer: Tokenizer | undefined;
  /** Once the header is known. */
  plan: RowPlan | undefined;

  readonly #settings: ReadSettings;
  readonly #consumer: Consumer;
  readonly #context: ReadContext;
  readonly #range: FileRange | undefined;
  #window!: ByteWindow;
  transcoder!: Transcoder;
  #findings!: DecoderFindings;
  readonly #steps: Steps;
  readonly #unawaited = new Unawaited();
  #startTime = 0;

  constructor(settings: ReadSettings, consumer: Consumer, range?: FileRange) {
    if (settings.engine === 'wasm' && !hasKernel()) {
      throw invalidOption("WebAssembly with SIMD is not available here. Set engine to 'auto' or 'js'.");
    }
    const dateFormat =
      settings.dateFormat === undefined ? undefined : new DateFormat(settings.dateFormat, 'dateFormat');
    this.#settings = settings;
    this.warnings = new Warnings(settings.onWarning, this.#unawaited);
    this.#context = { settings, warnings: this.warnings, dateFormat };
    this.#consumer = consumer;
    this.#range = range;
    this.report = emptyReport(settings, settings.engine !== 'js' && hasKernel() ? 'wasm' : 'js', this.warnings.list);
    this.#openInput();
    this.report.encoding = this.transcoder.encoding;
    this.#steps = this.#run();
  }

  #openInput(): void {
    this.#window = new ByteWindow();
    this.transcoder = new Transcoder(this.#window, this.#settings);
    this.intake = new Intake(this.transcoder, this.report);
    this.#findings = new DecoderFindings(this.transcoder.marks, this.report, this.warnings);
  }

  next(): Step {
    this.#settings.signal?.throwIfAborted();
    return this.#steps.next().value ?? FINISHED;
  }

  /** After the rows: goes on through the input, unread, until the encoding is certain. */
  settleEncoding(): void {
    const { transcoder } = this;
    do this.#window.keepFrom = this.#window.end;
    while (!transcoder.settled && this.intake.feed());
    this.report.encoding = transcoder.marks.notices[0]?.encoding ?? this.report.encoding;
  }

  *#run(): Steps {
    const settings = this.#settings;
    this.#startTime = performance.now();
    try {
      const layout = yield* this.#guessLayout();
      const tokenizer = new Tokenizer(
        this.#window,
        new Syntax(layout.grammar),
        settings.engine !== 'js',
        layout.skipLines,
      );
      this.report.engine = tokenizer.usesKernel ? 'wasm' : 'js';
      const badRows = new BadRows(settings, tokenizer.syntax);
      const header = yield* this.#readHeader(tokenizer, badRows);
      const plan = yield* this.#planRows(header, layout, tokenizer);
      const range = this.#range;
      const suspects = new SuspectRows(header, layout.preview, plan, this.#context, !range || range.isFirst);
      const reader = range ? this.#enter(range, tokenizer, plan) : tokenizer;
      this.tokenizer = reader;
      yield* this.#notify(settings.onStart);

      const sink = this.#consumer.begin({
        settings,
        plan,
        tokenizer: reader,
        transcoder: this.transcoder,
        badRows,
        findings: this.#findings,
        suspects,
        recordsBefore: (range?.record ?? 1) - 1,
      });
      yield* this.#readBody(reader, sink);
      if (!sink.isFinished) {
        sink.end();
        yield* this.#deliver(sink);
        sink.close?.(reader.line - 1, !range || range.isLast);
      }
    } finally {
      this.#window.recycle();
      yield* this.#notify(undefined);
    }
    yield* this.#notify(settings.onComplete);
  }

  /** With the header and the types known from the file's start, goes on with the range in place of the rest. */
  #enter(range: FileRange, { syntax, usesKernel }: Tokenizer, plan: RowPlan): Tokenizer {
    if (plan.gatherer?.end)
      throw invalidOption('A schema with children cannot read a part, which may begin among them.');
    this.#window.recycle();
    this.#openInput();
    this.transcoder.resume(range.encoding);
    this.report.encoding = this.transcoder.encoding;
    this.report.bytes = 0;
    range.enter();
    const tokenizer = new Tokenizer(this.#window, syntax, usesKernel);
    tokenizer.line = range.line;
    return tokenizer;
  }

  /** Brings more input into the window. False once there is no more; throws if that is because the source has failed. */
  *#fillWindow(): Steps<boolean> {
    if (this.#window.closed) return false;
    if (this.intake.failure) throw this.intake.failure.error;
    while (!this.intake.feed() && !this.intake.failure) yield NEEDS_INPUT;
    return true;
  }

  *#guessLayout(): Steps<FileLayout> {
    const gauge = new SampleGauge(this.#window, this.#settings);
    let sample = gauge.take();
    for (; !sample; sample = gauge.take()) yield* this.#fillWindow();
    const layout = guessLayout(sample, this.#settings);
    const { report } = this;
    report.encoding = this.transcoder.encoding;
    report.bom = this.transcoder.bom;
    report.delimiter = layout.grammar.delimiter;
    report.quote = layout.grammar.quote;
    report.escape = layout.grammar.escape;
    report.newline = layout.newline;
    report.skipLines = layout.skipLines;
    for (const warning of layout.warnings) this.warnings.add(warning);
    return layout;
  }

  /** A header that cannot be read ends the read under any `onBadRow`: no row would have the right keys. */
  *#readHeader(tokenizer: Tokenizer, badRows: BadRows): Steps<Header> {
    const rows: string[][] = [];
    let line: number | undefined;
    while (rows.length < this.#settings.headerRows || tokenizer.isSkipping) {
      const block = tokenizer.nextRecord();
      if (!block) {
        this.#dropRead(tokenizer);
        if (yield* this.#fillWindow()) continue;
        break;
      }
      try {
        const hasInvalidBytes = this.#findings.pass(block, 0);
        if (block.width(0) === BROKEN) throw badRowError(badRows.broken(badRows.originOf(block, 0), block, 0));
        if (block.width(0) <= 0) continue;
        if (hasInvalidBytes)
          throw badRowError(badRows.invalidEncoding(badRows.originOf(block, 0), this.report.encoding));
        block.decode();
        rows.push(this.#settings.unescapeFormulas ? block.textsOf(0).map(unescapeFormula) : block.textsOf(0));
        line ??= block.lineOf(0);
      } finally {
        block.release();
      }
    }
    this.report.headers = joinHeaderRows(rows);
    return { cells: [...this.report.headers], line };
  }

  *#planRows(header: Header, layout: FileLayout, tokenizer: Tokenizer): Steps<RowPlan> {
    const planner = new Planner(header, layout, this.#context);
    const survey = new Survey(planner, this.#settings, tokenizer.position);
    const ahead = planner.needsSample ? tokenizer.fork() : undefined;
    while (ahead && !survey.isFull && ahead.position < survey.end) {
      const block = ahead.nextBlock();
      if (block) {
        survey.add(block);
        block.release();
      } else if (ahead.position >= survey.end || this.intake.failure || !(yield* this.#fillWindow())) break;
    }
    const plan = planner.finish(survey.filledWidth);
    this.plan = plan;
    this.report.keys = plan.columns.map(({ key }) => key);
    for (const { key, type } of plan.columns) setKey(this.report.types, key, type);
    return plan;
  }

  *#readBody(tokenizer: Tokenizer, sink: BlockSink): Steps {
    const window = this.#window;
    while (!sink.isFinished) {
      this.#dropRead(tokenizer);
      if (window.end - tokenizer.position < BLOCK_SIZE) this.intake.feed();
      const block = tokenizer.nextBlock();
      if (!block) {
        this.#dropRead(tokenizer);
        if (yield* this.#fillWindow()) continue;
        return;
      }
      try {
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
  }

  #dropRead({ position }: Tokenizer): void {
    this.#window.keepFrom = position;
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
