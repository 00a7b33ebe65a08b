// Reads the whole file once for each job, off the page's thread. The page cancels by ending the worker.
import { read, stringifyLine, write } from 'rowmill';
import { matchColumns } from 'rowmill/schema';
import { correctedText, linesOf } from './corrections.js';
import { stock } from './stock.js';

const SHOWN_LINES = 10;
const SHOWN_ROWS = 5;
const SHOWN_BAD_ROWS = 20;
const PROGRESS_EVERY_MS = 50;
/** Pieces are gathered into Blobs, which the browser may keep on disk. */
const PIECES_PER_BLOB = 200;

class Download {
  guardsFormulas = false;
  /** For the writer, which warns when it first guards a cell. */
  options = {
    onWarning: ({ code }) => {
      if (code === 'formula-escaped') this.guardsFormulas = true;
    },
  };
  // The byte-order mark tells Excel that this is UTF-8.
  #blobs = ['\ufeff'];
  #pieces = [];

  add(piece) {
    if (this.#pieces.push(piece) === PIECES_PER_BLOB) this.#blobs.push(new Blob(this.#pieces.splice(0)));
  }

  finish() {
    return {
      blob: new Blob([...this.#blobs, ...this.#pieces], { type: 'text/csv' }),
      guardsFormulas: this.guardsFormulas,
    };
  }
}

/** A person's choice beats the schema's own match. `null` is the choice of no column. */
function mappingOptions(headers, hasHeader, matches) {
  const keyOf = (header) => matches.find((match) => match.header === header)?.key ?? null;
  if (!hasHeader) return { schema: stock, header: headers.map((header) => keyOf(header) ?? header), headerRows: 0 };
  return { schema: stock, keyMap: Object.fromEntries(headers.map((header) => [header, keyOf(header)])) };
}

async function run({ file, options, usesSchema, choices, corrections, dialect }, found) {
  const onWarning = (warning) => found.warnings.push(warning);
  let nextProgress = 0;
  function onProgress({ bytes }) {
    if (performance.now() < nextProgress) return;
    nextProgress = performance.now() + PROGRESS_EVERY_MS;
    postMessage({ progress: { share: bytes / file.size, rows: found.report.rows } });
  }
  const { encoding, invalidBytes } = options;
  const decoding = { encoding, invalidBytes, onWarning() {} };
  /** `hooks` go to whichever reader takes the file's own bytes. */
  function open(more, hooks) {
    if (corrections.length === 0) return read(file, { ...options, onWarning() {}, ...more, ...hooks });
    const text = correctedText(file, corrections, dialect.newline, { ...decoding, ...hooks });
    return read(text, { delimiter: dialect.delimiter, ...options, onWarning: hooks?.onWarning ?? (() => {}), ...more });
  }

  found.lines = await linesOf(file, { ...decoding, limit: SHOWN_LINES, onBadRow: 'skip' }).toArray();
  const probe = open({ limit: 0 });
  await probe.toArray();
  found.report = probe.report;
  found.headers = probe.report.keys;
  found.matches = matchColumns(found.headers, stock).map((match) =>
    choices.has(match.key) ? { ...match, header: choices.get(match.key) } : match,
  );
  if (usesSchema && found.matches.some(({ required, header }) => required && !header)) {
    found.warnings = probe.report.warnings;
    return;
  }

  const [clean, rejected] = [new Download(), new Download()];
  function onBadRow({ line, endLine, reason, fixes, cells = [], issues }) {
    if (found.badRows.length === 0) rejected.add(stringifyLine(['Line', 'Reason', ...found.headers], rejected.options));
    rejected.add(stringifyLine([line, reason, ...cells], rejected.options));
    if (found.badRows.length < SHOWN_BAD_ROWS) found.badRows.push({ line, endLine, reason, fixes, cells, issues });
  }
  const mapping = usesSchema && mappingOptions(found.headers, probe.report.headers.length > 0, found.matches);
  const reader = open({ ...mapping, onBadRow }, { onWarning, onProgress });
  found.report = reader.report;
  async function* rows() {
    for await (const chunk of reader.chunks()) {
      found.firstRows.push(...chunk.slice(0, SHOWN_ROWS - found.firstRows.length));
      yield* chunk;
    }
  }
  const columns = usesSchema ? { schema: stock } : { columns: found.headers };
  await write(rows(), { ...columns, ...clean.options }).pipeTo(
    new WritableStream({ write: (bytes) => clean.add(bytes) }),
  );
  found.downloads = { clean: clean.finish(), rejected: rejected.finish() };
}

self.onmessage = async ({ data: job }) => {
  const found = { lines: [], headers: [], matches: [], warnings: [], badRows: [], firstRows: [] };
  try {
    await run(job, found);
  } catch ({ reason, message, fixes }) {
    found.failure = { reason: reason ?? message, fixes };
  }
  postMessage({ found });
};
