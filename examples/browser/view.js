// Shows what the worker has found. Strings are appended as text, so a cell can never become HTML.
import { labelOf } from './fix-labels.js';

const SHOWN_LENGTH = 200;

export const byId = (id) => document.getElementById(id);
const cut = (text) => (text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
const cellText = (value) => cut(value instanceof Date ? value.toISOString().slice(0, 10) : `${value ?? ''}`);
const row = (...cells) => element('tr', {}, ...cells);
const heads = (names) => row(...names.map((name) => element('th', { scope: 'col' }, cut(name))));

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A section with nothing in it is hidden. */
function fill(id, children) {
  byId(id).replaceChildren(...children);
  byId(id).closest('section').hidden = children.length === 0;
}

/** `actions` has `fix(options)` and `choose(key, header)`. */
export function show(found, usesSchema, actions) {
  const { report, firstRows, badRows, failure, warnings } = found;
  fill('detected', report?.keys.length > 0 ? facts(report) : []);
  fill('lines', report ? markedLines(found) : []);
  // Many bad rows have one cause, so its fixes stand once, among the warnings.
  const fixable = new Map(badRows.filter(({ fixes }) => fixes?.length).map((bad) => [JSON.stringify(bad.fixes), bad]));
  const notes = [...(failure?.fixes ? [failure] : []), ...warnings, ...fixable.values()];
  fill(
    'warnings',
    notes.map((note) => withFixes(note, actions)),
  );
  fill(
    'mapping',
    found.headers.length > 0 && usesSchema ? found.matches.map((match) => chooser(match, found.headers, actions)) : [],
  );
  fill('bad-rows', badRows.length > 0 ? badRowTable(found) : []);
  byId('more-bad-rows').hidden = !(report?.badRowCount > badRows.length);
  const values = firstRows.map((cells) => row(...report.keys.map((key) => element('td', {}, cellText(cells[key])))));
  fill('rows', values.length > 0 ? [heads(report.keys), ...values] : []);
}

function facts({ encoding, delimiter, quote, skipLines, engine }) {
  const all = {
    Encoding: encoding,
    Delimiter: { '\t': 'tab', ' ': 'space' }[delimiter] ?? delimiter,
    Quote: quote ?? 'none',
    'Lines above the table': `${skipLines}`,
    Scanner: engine === 'wasm' ? 'WebAssembly' : 'JavaScript',
  };
  return Object.entries(all).map(([name, value]) =>
    element('div', {}, element('dt', {}, name), element('dd', {}, value)),
  );
}

function markedLines({ lines, report: { starts, footer } }) {
  function roleOf(line) {
    if (line >= starts.nextTable) return 'other table';
    if (line >= starts.footer) return 'footer';
    return line >= starts.data ? 'data' : line >= starts.header ? 'header' : 'title';
  }
  const marked = (number, role, text) =>
    element(
      'tr',
      { className: role },
      ...[number, text.trim() && role, cut(text)].map((cell) => element('td', {}, cell)),
    );
  const isFooterShown = !(starts.footer > lines.at(-1)?.line);
  const end = isFooterShown
    ? []
    : footer.slice(0, 3).map((text, i) => marked(i === 0 ? starts.footer : '', 'footer', text));
  const gap = end.length > 0 && starts.footer > lines.at(-1).line + 1 ? [marked('⋮', '', '')] : [];
  return [...lines.map(({ line, text }) => marked(line, roleOf(line), text)), ...gap, ...end];
}

function withFixes({ reason, line, fixes = [] }, actions) {
  const buttons = fixes.map((fix) =>
    element('button', { type: 'button', onclick: () => actions.fix(fix) }, labelOf(fix)),
  );
  return element('li', {}, element('span', {}, `${line ? `Line ${line}: ` : ''}${reason}`), ...buttons);
}

function chooser({ key, required, header, suggestions }, headers, actions) {
  const id = `column-${key}`;
  const choices = ['', ...headers].map((name) => new Option(name || 'No column', name, false, name === (header ?? '')));
  const select = element(
    'select',
    { id, required, onchange: () => actions.choose(key, select.value || null) },
    ...choices,
  );
  const offer = (name) =>
    element('button', { type: 'button', onclick: () => actions.choose(key, name) }, `Use “${cut(name)}”`);
  const label = element('label', { htmlFor: id }, required ? `${key} (required)` : key);
  return element('div', {}, label, select, ...(header ? [] : suggestions.slice(0, 2).map(offer)));
}

/** Each cell is a field named after its line, and a field has its first value as `defaultValue`. */
function badRowTable({ badRows, headers }) {
  const width = Math.max(headers.length, ...badRows.map(({ cells }) => cells.length));
  const names = Array.from({ length: width }, (_, i) => headers[i] ?? '(extra)');
  const rows = badRows.map(({ line, reason, cells, issues = [] }) => {
    const fields = names.map((name, i) => {
      const ariaInvalid = String(issues.some(({ header }) => header === name));
      return element('textarea', {
        name: line,
        rows: 1,
        defaultValue: cells[i] ?? '',
        ariaLabel: `${name}, line ${line}`,
        ariaInvalid,
      });
    });
    return row(element('td', {}, line), element('td', {}, reason), ...fields.map((field) => element('td', {}, field)));
  });
  return [heads(['Line', 'Problem', ...names]), ...rows];
}

export function offerDownload(id, download, name) {
  const link = byId(id);
  URL.revokeObjectURL(link.href);
  link.parentElement.hidden = !download;
  if (!download) return;
  Object.assign(link, { href: URL.createObjectURL(download.blob), download: name });
  link.nextElementSibling.hidden = !download.guardsFormulas;
}
