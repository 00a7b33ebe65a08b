// Reads a file as a stream, shows what Rowmill finds, and writes the good rows again as UTF-8 with commas.
import { read, write } from 'rowmill';

const SHOWN_ROWS = 10;
const SHOWN_BAD_ROWS = 100;
const SHOWN_LENGTH = 200;
const PAINT_EVERY_MS = 50;

const byId = (id) => document.getElementById(id);
let running;

/** Strings are appended as text, so a cell can never become HTML. */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function fill(id, children) {
  byId(id).replaceChildren(...children);
  byId(id).parentElement.hidden = children.length === 0;
}

function fillTable(id, headers, rows) {
  const cut = (text) => (text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
  const line = (tag, cells) => element('tr', ...cells.map((cell) => element(tag, cut(`${cell ?? ''}`))));
  fill(id, rows.length > 0 ? [line('th', headers), ...rows.map((cells) => line('td', cells))] : []);
}

function show(report, firstRows, badRows) {
  const { encoding, delimiter, quote, skipLines, engine, keys } = report;
  const facts = {
    Encoding: encoding,
    Delimiter: { '\t': 'tab', ' ': 'space' }[delimiter] ?? delimiter,
    Quote: quote ?? 'none',
    'Lines above the table': `${skipLines}`,
    Scanner: engine === 'wasm' ? 'WebAssembly' : 'JavaScript',
  };
  byId('progress').value = report.totalBytes ? report.bytes / report.totalBytes : 0;
  byId('status').textContent =
    `Good rows: ${report.rows.toLocaleString()}. Bad rows: ${report.badRowCount.toLocaleString()}.`;
  fill(
    'detected',
    keys.length > 0
      ? Object.entries(facts).flatMap(([name, value]) => [element('dt', name), element('dd', value)])
      : [],
  );
  fill(
    'warnings',
    report.warnings.map(({ message }) => element('li', message)),
  );
  fillTable(
    'rows',
    keys,
    firstRows.map((row) => keys.map((key) => row[key])),
  );
  fillTable(
    'bad-rows',
    ['Line', 'Problem', 'Text'],
    badRows.map(({ line, message, raw }) => [line, message, raw]),
  );
}

async function clean(file) {
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  const [link, status, firstRows, badRows] = [byId('download'), byId('status'), [], []];
  const onBadRow = (badRow) => badRows.length < SHOWN_BAD_ROWS && badRows.push(badRow);
  const reader = read(file, { onBadRow, onWarning() {}, signal });

  // The header goes first and the rows as arrays, which keeps the file's order of columns.
  async function* lines() {
    let nextPaint = 0;
    for await (const rows of reader.chunks()) {
      const { keys } = reader.report;
      if (firstRows.length === 0) {
        firstRows.push(...rows.slice(0, SHOWN_ROWS));
        yield keys;
      }
      for (const row of rows) yield keys.map((key) => row[key]);
      if (performance.now() < nextPaint || signal.aborted) continue;
      show(reader.report, firstRows, badRows);
      await new Promise((resolve) => setTimeout(resolve));
      nextPaint = performance.now() + PAINT_EVERY_MS;
    }
  }

  URL.revokeObjectURL(link.href);
  [link.hidden, byId('result').hidden, status.className] = [true, false, ''];
  show(reader.report, firstRows, badRows);
  const pieces = [];
  const failure = await write(lines(), { bom: true, escapeFormulas: true })
    .pipeTo(new WritableStream({ write: (bytes) => void pieces.push(bytes) }))
    .catch((error) => error);
  if (signal.aborted) return;
  show(reader.report, firstRows, badRows);
  if (failure) [status.className, status.textContent] = ['is-error', failure.message];
  else if (reader.report.rows > 0)
    Object.assign(link, {
      href: URL.createObjectURL(new Blob(pieces, { type: 'text/csv' })),
      download: `${file.name.replace(/\.\w+(\.gz)?$/, '')}-clean.csv`,
      hidden: false,
    });
}

byId('file').addEventListener('change', ({ target }) => target.files[0] && clean(target.files[0]));
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId('drop').classList.toggle('is-over', type === 'dragover');
    if (type === 'drop' && event.dataTransfer.files[0]) clean(event.dataTransfer.files[0]);
  });
}
