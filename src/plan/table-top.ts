// Reads the top of a table whose dialect and position are known: the lines that are skipped, and the header.

import type { Origin } from '../core/errors';
import { badRowError } from '../core/errors';
import { MAX_REPORTED_LINES } from '../core/report';
import type { Block } from '../tokenizer/block';
import type { Grammar } from '../tokenizer/grammar';
import { BROKEN } from '../tokenizer/layout';
import { Syntax } from '../tokenizer/syntax';
import { Tokenizer } from '../tokenizer/tokenizer';
import { unescapeFormula } from '../values/formulas';
import { brokenRecord, originOf } from './faulty-records';
import { type Header, joinHeaderRows, withoutMarks } from './header';
import type { Waiting } from './supply';
import type { FileStart } from './table-plan';

/** The line that ends a table's data without being part of it, as far as that is stated. */
export function statedFence({ settings, stretch }: FileStart): string | undefined {
  // PostgreSQL ends the data of a dump with such a line.
  return stretch?.stored.fence ?? (settings.escape === 'backslash-all' ? '\\.' : undefined);
}

export function reportDialect({ report, supply }: FileStart, grammar: Grammar, skipLines: number): void {
  report.encoding = supply.transcoder.encoding;
  report.bom = supply.transcoder.bom;
  report.delimiter = grammar.delimiter;
  report.quote = grammar.quote;
  report.escape = grammar.escape;
  report.skipLines = skipLines;
  if (grammar.mergeDelimiters) report.mergeDelimiters = true;
}

export class TableTop {
  /** Stands behind what has been read. */
  readonly tokenizer: Tokenizer;
  readonly #start: FileStart;

  /** It starts at the file's start, or at the header of a later table. */
  constructor(start: FileStart, grammar: Grammar, skipLines: number, { offset, line } = { offset: 0, line: 1 }) {
    this.#start = start;
    this.tokenizer = new Tokenizer(start.supply.window, new Syntax(grammar), start.settings.engine !== 'js', skipLines);
    this.tokenizer.position = offset;
    this.tokenizer.line = line;
  }

  *skipPreamble(): Waiting {
    while (this.tokenizer.isSkipping) {
      const block = yield* this.#nextRecord();
      if (!block) return;
      try {
        this.#start.supply.findings.pass(block, 0);
        // A part skips earlier tables as lines. Their bad rows are not its own.
        if (!this.#start.stretch) this.#refuseIfBroken(block);
        this.#addToPreamble(block);
      } finally {
        block.release();
      }
    }
  }

  /**
   * A header that cannot be read ends the read under any `onBadRow`: no row would have the right keys. Only the rows
   * that `hasNames` accepts are joined.
   */
  *readHeader(rowCount: number, hasNames: (row: string[], index: number) => boolean = () => true): Waiting<Header> {
    const { settings, supply, report } = this.#start;
    report.engine = this.tokenizer.usesKernel ? 'wasm' : 'js';
    const rows: string[][] = [];
    let line: number | undefined;
    while (rows.length < rowCount) {
      const block = yield* this.#nextRecord();
      if (!block) break;
      try {
        const hasInvalidBytes = supply.findings.pass(block, 0);
        this.#refuseIfBroken(block);
        if (block.width(0) <= 0) {
          if (rows.length === 0) this.#addToPreamble(block);
          continue;
        }
        if (hasInvalidBytes) throw badRowError(supply.findings.badRowAt(this.#originOf(block)));
        block.decode();
        rows.push(settings.unescapeFormulas ? block.textsOf(0).map(unescapeFormula) : block.textsOf(0));
        line ??= block.lineOf(0);
      } finally {
        block.release();
      }
    }
    const cells = withoutMarks(joinHeaderRows(rows.filter(hasNames)), supply.transcoder.bom);
    report.headers = [...cells];
    report.starts = line === undefined ? { data: this.tokenizer.line } : { header: line, data: this.tokenizer.line };
    return { cells, line, rows };
  }

  *#nextRecord(): Waiting<Block | undefined> {
    const { tokenizer } = this;
    const { supply } = this.#start;
    let block = tokenizer.nextRecord();
    for (; !block; block = tokenizer.nextRecord()) {
      supply.dropBefore(tokenizer.position);
      if (!(yield* supply.fill())) break;
    }
    return block;
  }

  #originOf(block: Block): Origin {
    return originOf(block, 0, this.tokenizer.syntax, this.#start.settings.keepRaw);
  }

  #refuseIfBroken(block: Block): void {
    if (block.width(0) === BROKEN)
      throw badRowError(brokenRecord(this.#originOf(block), block, 0, this.tokenizer.syntax.grammar));
  }

  #addToPreamble(block: Block): void {
    const { settings, report } = this.#start;
    if (settings.keepRaw && report.preamble.length < MAX_REPORTED_LINES) report.preamble.push(block.excerptOf(0));
  }
}
