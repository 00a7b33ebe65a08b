// Keeps what the person has chosen so far, and has a worker read the file again after each change.
import { presets, stringifyLine } from 'rowmill';
import { byId, offerDownload, show } from './view.js';

/** Pages that require Trusted Types start a worker only from such a URL. */
const policy = globalThis.trustedTypes?.createPolicy('importer', { createScriptURL: () => 'build/worker.js' });

let job;
let worker;
/** The result of the last job that has ended. */
let found;

const actions = {
  fix: (fix) => start({ options: { ...job.options, ...fix } }),
  choose(key, header) {
    // A header can serve one column only.
    const robbed = found.matches.filter((match) => header && match.header === header).map((match) => [match.key, null]);
    start({ choices: new Map([...job.choices, ...robbed, [key, header]]) });
  },
};

function open(file) {
  job = { file, options: presets.auto, choices: new Map(), corrections: [] };
  found = undefined;
  byId('findings').hidden = true;
  start();
}

function start(changes) {
  job = { ...job, usesSchema: byId('uses-schema').checked, ...changes };
  worker?.terminate();
  worker = new Worker(policy?.createScriptURL('') ?? 'build/worker.js', { type: 'module' });
  worker.onmessage = ({ data }) => (data.found ? finish(data.found) : showProgress(data.progress));
  worker.onerror = () => stop('The reader could not be started.', true);
  worker.postMessage(job);
  for (const id of ['download', 'download-rejected']) offerDownload(id);
  [byId('result').hidden, byId('reading').hidden, byId('again').hidden] = [false, false, true];
  tell('Reading…');
  showProgress({ share: 0, rows: 0 });
}

function showProgress({ share, rows }) {
  byId('progress').value = share;
  byId('count').textContent = `${rows.toLocaleString()} rows`;
}

function tell(text, isError = false) {
  Object.assign(byId('status'), { textContent: text, className: isError ? 'is-error' : '' });
}

function stop(text, isError) {
  worker.onmessage = null;
  worker.terminate();
  byId('reading').hidden = true;
  tell(text, isError);
}

function finish(result) {
  const { report, failure, downloads } = result;
  const focused = document.activeElement;
  found = result;
  byId('progress').value = 1;
  if (failure) stop(failure.reason, true);
  else if (result.headers.length === 0) stop('The file is empty.', true);
  else if (!downloads) stop('Choose a column of the file for each required one.', true);
  else stop(`Good rows: ${report.rows.toLocaleString()}. Bad rows: ${report.badRowCount.toLocaleString()}.`);
  byId('findings').hidden = false;
  show(result, job.usesSchema, actions);
  const stem = job.file.name.replace(/\.\w+(\.gz)?$/, '');
  offerDownload('download', report?.rows > 0 && downloads?.clean, `${stem}-clean.csv`);
  offerDownload('download-rejected', report?.badRowCount > 0 && downloads?.rejected, `${stem}-rejected.csv`);
  // The control that was in use may have been drawn anew, or be gone.
  if (!focused.isConnected || !focused.checkVisibility())
    (byId(focused.id)?.checkVisibility() ? byId(focused.id) : byId('status')).focus();
}

/** The bad rows of which a field was changed, as lines in the file's own dialect. */
function correct(form) {
  const { delimiter, quote, escape: style, newline } = found.report;
  const writing = { delimiter, quote, escape: style, escapeFormulas: false, finalNewline: false };
  const round = new Map();
  for (const { line, endLine } of found.badRows) {
    const fields = [...form.elements].filter(({ name }) => name === String(line));
    const cells = fields.map(({ value }) => value);
    while (cells.length > found.headers.length && cells.at(-1) === '') cells.pop();
    if (fields.some(({ value, defaultValue }) => value !== defaultValue))
      round.set(line, { endLine, text: stringifyLine(cells, writing) });
  }
  if (round.size > 0)
    start({ corrections: [...job.corrections, round], dialect: job.dialect ?? { delimiter, newline } });
  else tell('Change a cell of a bad row first.');
}

byId('file').addEventListener('change', ({ target }) => target.files[0] && open(target.files[0]));
byId('uses-schema').addEventListener('change', () => job && start());
byId('again').addEventListener('click', () => start());
byId('cancel').addEventListener('click', () => {
  stop('Cancelled.');
  [byId('findings').hidden, byId('again').hidden] = [true, false];
  byId('again').focus();
});
byId('corrections').addEventListener('submit', (event) => {
  event.preventDefault();
  try {
    // While a job runs, the lines on the page may have other numbers already.
    if (byId('reading').hidden) correct(event.target);
  } catch (error) {
    tell(error.message, true);
  }
});
byId('corrections').addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || event.shiftKey || event.isComposing || event.target.tagName !== 'TEXTAREA') return;
  event.preventDefault();
  event.currentTarget.requestSubmit();
});
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId('drop').classList.toggle('is-over', type === 'dragover');
    if (type === 'drop' && event.dataTransfer.files[0]) open(event.dataTransfer.files[0]);
  });
}
