import { ByteWindow } from '../../core/byte-window';
import { UTF8_MARK_LENGTH } from '../../encoding/signatures';
import type { WriteSettings } from '../../options/write-settings';
import { Syntax } from '../../tokenizer/syntax';
import { Tokenizer } from '../../tokenizer/tokenizer';
import { CHUNK_SIZE, type RowWriter } from '../../write/row-writer';

/**
 * Writes spooled output again under the final header, with the cells that its rows lack for keys that
 * came later. The tokenizer finds the rows, so the spool needs no index. A chunk is valid until the next.
 */
export async function* widen(
  spool: AsyncIterable<Uint8Array>,
  writer: RowWriter,
  settings: WriteSettings,
): AsyncGenerator<Uint8Array> {
  const { out, cells } = writer;
  const width = writer.columns.keys.length;
  cells.rewind();
  cells.startRow(width);
  cells.delimiter();
  cells.value(undefined);
  const missingCell = out.drain().slice();
  writer.writeHeader();

  const window = new ByteWindow();
  const syntax = new Syntax({
    delimiter: settings.delimiter,
    newline: settings.newline,
    quote: settings.quote,
    escape: settings.escape,
    quoteMode: 'standard',
    mergeDelimiters: false,
    dropsMarks: false,
    trim: false,
    skipEmptyRows: false,
    comment: undefined,
    fence: undefined,
    maxFieldSize: Infinity,
    maxRowSize: Infinity,
    maxColumns: Infinity,
  });
  const tokenizer = new Tokenizer(window, syntax, true);
  if (settings.bom) tokenizer.position = UTF8_MARK_LENGTH;
  let linesAbove = Number(settings.header) + Number(settings.sepLine);

  function* widenWhatIsThere(): Generator<Uint8Array> {
    for (let block = tokenizer.nextBlock(); block; block = tokenizer.nextBlock()) {
      for (let record = linesAbove; record < block.recordCount; record++) {
        writer.writeLine([
          block.sourceOf(record),
          ...Array(Math.max(width - block.width(record), 0)).fill(missingCell),
        ]);
        if (out.length >= CHUNK_SIZE * 16) yield out.drain();
      }
      linesAbove = Math.max(linesAbove - block.recordCount, 0);
      block.release();
    }
  }

  for await (const chunk of spool) {
    window.keepFrom = Math.min(tokenizer.position, window.end);
    window.append(chunk);
    yield* widenWhatIsThere();
  }
  window.closed = true;
  yield* widenWhatIsThere();
  yield out.drain();
}
