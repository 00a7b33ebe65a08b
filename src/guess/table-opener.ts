import { decodeUtf8 } from '#platform';
import { badRowError, CsvError } from '../core/errors';
import { MAX_REPORTED_LINES, type Report } from '../core/report';
import { plural } from '../core/show';
import type { Transcoder } from '../encoding/transcoder';
import type { ReadSettings } from '../options/read-settings';
import { isOwnSchema } from '../options/schema-protocol';
import type { ReadContext } from '../plan/columns/column';
import type { DecoderFindings } from '../plan/decoder-findings';
import { type Header, joinHeaderRows } from '../plan/header';
import { type Supply, TableReader } from '../plan/look-ahead';
import { BadRows } from '../rows/bad-rows';
import type { Block } from '../tokenizer/block';
import { BROKEN, EXCERPT_SIZE } from '../tokenizer/layout';
import { Syntax } from '../tokenizer/syntax';
import { Tokenizer } from '../tokenizer/tokenizer';
import { unescapeFormula } from '../values/formulas';
import { type FileLayout, guessLayout } from './file-layout';
import type { NextTable } from './lines/end-finder';
import { isRule } from './lines/line';
import { type Reviewed, reviewOf } from './reviewing';
import { SampleGauge } from './sample';
import { columnNames, widthsOf } from './types/column-planner';

/** A table whose header has been read. Its `settings` have what was found in place of each 'auto' about the header. */
export interface OpenTable extends Reviewed {
  layout: FileLayout;
  badRows: BadRows;
}

/** Gets from the start of the input to the first record of the table that is wanted, and reports what it finds. */
export class TableOpener<Step> {
  readonly #supply: Supply<Step>;
  readonly #transcoder: Transcoder;
  readonly #findings: DecoderFindings;
  readonly #report: Report;
  readonly #context: ReadContext;

  constructor(
    supply: Supply<Step>,
    transcoder: Transcoder,
    findings: DecoderFindings,
    report: Report,
    context: ReadContext,
  ) {
    this.#supply = supply;
    this.#transcoder = transcoder;
    this.#findings = findings;
    this.#report = report;
    this.#context = context;
  }

  *open(): Generator<Step, OpenTable, void> {
    const { settings, warnings } = this.#context;
    const wanted = settings.table ?? 1;
    const layout = yield* this.#guess(settings, 0, 1);
    this.#describeDialect(layout);
    for (const warning of layout.warnings) if (wanted === 1 || warning.code !== 'lines-skipped') warnings.add(warning);
    const { delimiter, quote, escape: style, mergeDelimiters, fence } = layout.grammar;
    const later = { ...settings, delimiter, quote, escape: style, mergeDelimiters, fence, skipLines: 0 };
    const tokenizer = this.#tokenizerAt(layout, 0, 1, layout.skipLines);
    yield* this.#skipPreamble(tokenizer, layout);
    // The body is judged on a sample that starts at the header, as it is when a part states where that is.
    if (layout.skipLines > 0)
      layout.outline = (yield* this.#guess(
        { ...later, shape: layout.outline.shape },
        tokenizer.position,
        tokenizer.line,
      )).outline;
    let table = yield* this.#enter(layout, tokenizer);

    for (let passed = 1; passed < wanted; passed++) {
      const next = yield* this.#pass(table);
      if (!next) throw missingTable(wanted, passed);
      const { offset, line } = next.header;
      this.#report.skipLines = line - 1;
      const title = next.title[0] ?? next.header;
      this.#report.preamble = settings.keepRaw ? linesOf(this.#supply.window.view(title.offset, offset)) : [];
      const found = yield* this.#guess(later, offset, line);
      table = yield* this.#enter(found, this.#tokenizerAt(found, offset, line, 0));
    }
    return table;
  }

  *#guess(settings: ReadSettings, offset: number, line: number): Generator<Step, FileLayout, void> {
    const gauge = new SampleGauge(this.#supply.window, settings, offset);
    let sample = gauge.take();
    for (; !sample; sample = gauge.take()) yield* this.#supply.fill();
    return guessLayout(sample, settings, this.#transcoder.bom, line);
  }

  #describeDialect({ grammar, newline, skipLines }: FileLayout): void {
    const report = this.#report;
    report.encoding = this.#transcoder.encoding;
    report.bom = this.#transcoder.bom;
    report.delimiter = grammar.delimiter;
    report.quote = grammar.quote;
    report.escape = grammar.escape;
    report.newline = newline;
    report.skipLines = skipLines;
    if (grammar.mergeDelimiters) report.mergeDelimiters = true;
  }

  #tokenizerAt({ grammar }: FileLayout, offset: number, line: number, skipLines: number): Tokenizer {
    const tokenizer = new Tokenizer(
      this.#supply.window,
      new Syntax(grammar),
      this.#context.settings.engine !== 'js',
      skipLines,
    );
    tokenizer.position = offset;
    tokenizer.line = line;
    return tokenizer;
  }

  *#nextRecord(tokenizer: Tokenizer): Generator<Step, Block | undefined, void> {
    let block = tokenizer.nextRecord();
    for (; !block; block = tokenizer.nextRecord()) {
      this.#supply.dropBefore(tokenizer.position);
      if (!(yield* this.#supply.fill())) break;
    }
    return block;
  }

  *#skipPreamble(tokenizer: Tokenizer, { outline }: FileLayout): Generator<Step, void, void> {
    while (tokenizer.isSkipping) {
      const block = yield* this.#nextRecord(tokenizer);
      if (!block) return;
      try {
        this.#findings.pass(block, 0);
        // A part has its `shape` stated, and skips earlier tables as lines. Their bad rows are not its own.
        if (block.width(0) === BROKEN && !this.#context.settings.shape)
          throw brokenLine(new BadRows(this.#context.settings, tokenizer.syntax, outline), block);
        this.#addToPreamble(block);
      } finally {
        block.release();
      }
    }
  }

  #addToPreamble(block: Block): void {
    const { preamble } = this.#report;
    if (this.#context.settings.keepRaw && preamble.length < MAX_REPORTED_LINES) preamble.push(block.excerptOf(0));
  }

  *#enter(layout: FileLayout, tokenizer: Tokenizer): Generator<Step, OpenTable, void> {
    const { outline } = layout;
    const given = this.#context.settings;
    const { headerRows } = outline.shape;
    // Without a header, a schema's columns are taken in their order.
    const keys =
      headerRows === 0 && given.header === true && isOwnSchema(given.schema) ? given.schema.keys : given.header;
    const settings =
      headerRows === given.headerRows && keys === given.header ? given : { ...given, header: keys, headerRows };

    this.#report.engine = tokenizer.usesKernel ? 'wasm' : 'js';
    const badRows = new BadRows(settings, tokenizer.syntax, outline);
    const header = yield* this.#readHeader(tokenizer, badRows, settings);
    this.#report.headers = [...header.cells];
    this.#report.starts =
      header.line === undefined ? { data: tokenizer.line } : { header: header.line, data: tokenizer.line };
    const widths = widthsOf(columnNames(header, layout, settings), layout, settings);
    return { settings, layout, outline, header, widths, tokenizer, badRows };
  }

  /** A header that cannot be read ends the read under any `onBadRow`: no row would have the right keys. */
  *#readHeader(tokenizer: Tokenizer, badRows: BadRows, settings: ReadSettings): Generator<Step, Header, void> {
    const rows: string[][] = [];
    let line: number | undefined;
    while (rows.length < settings.headerRows) {
      const block = yield* this.#nextRecord(tokenizer);
      if (!block) break;
      try {
        const hasInvalidBytes = this.#findings.pass(block, 0);
        if (block.width(0) === BROKEN) throw brokenLine(badRows, block);
        if (block.width(0) <= 0) {
          if (rows.length === 0) this.#addToPreamble(block);
          continue;
        }
        if (hasInvalidBytes)
          throw badRowError(badRows.invalidEncoding(badRows.originOf(block, 0), this.#report.encoding));
        block.decode();
        rows.push(settings.unescapeFormulas ? block.textsOf(0).map(unescapeFormula) : block.textsOf(0));
        line ??= block.lineOf(0);
      } finally {
        block.release();
      }
    }
    // A stated number of rows is joined whole.
    const named = settings.findsHeaderRows ? rows.filter((row, i) => i === 0 || !isRule(row)) : rows;
    return { cells: joinHeaderRows(named), line, rows };
  }

  /** Goes through a table that is not wanted. The window keeps the title of the next. */
  *#pass(table: OpenTable): Generator<Step, NextTable | undefined, void> {
    const { tokenizer } = table;
    const reader = new TableReader(reviewOf(table, { skipFooter: undefined, table: 1 }), tokenizer, this.#supply);
    while (!reader.review.found.nextTable) {
      this.#supply.dropBefore(tokenizer.position);
      const block = tokenizer.nextBlock();
      if (block) (yield* reader.settle(block)).release();
      else if (!(yield* this.#supply.fill())) break;
    }
    return reader.review.found.nextTable;
  }
}

function brokenLine(badRows: BadRows, block: Block): CsvError {
  return badRowError(badRows.broken(badRows.originOf(block, 0), block, 0));
}

function linesOf(bytes: Uint8Array): string[] {
  const lines = decodeUtf8(bytes).split(/\r\n?|\n/, MAX_REPORTED_LINES + 1);
  return lines.slice(0, -1).map((line) => line.slice(0, EXCERPT_SIZE));
}

function missingTable(wanted: number, count: number): CsvError {
  const reason = `The file has only ${plural(count, 'table')}.`;
  return new CsvError('invalid-input', `${reason} Set table to at most ${count}, and not ${wanted}.`, { reason });
}
