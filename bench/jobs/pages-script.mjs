// What pages.mjs runs in a page. Each function gets the library's functions that it needs.
const BATCH = 1000;

/** Times a read of the picked file. A timer that is always due shows how long the page could do nothing else. */
async function timed(readAll) {
  const start = performance.now();
  let [lastTick, longestPause] = [start, 0];
  const tick = () => {
    longestPause = Math.max(longestPause, performance.now() - lastTick);
    lastTick = performance.now();
  };
  const timer = setInterval(tick);
  const rows = await readAll(document.querySelector('input').files[0]);
  const time = performance.now() - start;
  tick();
  clearInterval(timer);
  return { time, longestPause, digest: [rows.length, rows.at(-1)] };
}

function udsvParser(initParser, inferSchema, start) {
  const schema = inferSchema(start);
  for (const column of schema.cols) column.type = ['latitude', 'longitude'].includes(column.name) ? 'n' : 's';
  return initParser(schema);
}

export const readWithRowmill = (read) => timed((file) => read(file, { infer: true }).toArray());

export const readWithUdsv = (...udsv) =>
  timed(async (file) => {
    const text = await file.text();
    return udsvParser(...udsv, text).typedObjs(text);
  });

export const streamWithUdsv = (...udsv) =>
  timed(async (file) => {
    let parser;
    for await (const text of file.stream().pipeThrough(new TextDecoderStream())) {
      parser ??= udsvParser(...udsv, text);
      parser.chunk(text, parser.typedObjs);
    }
    return parser.end();
  });

export function format(toText) {
  const start = performance.now();
  const text = toText(globalThis.rows);
  // Reading a character makes a string that was built by appending pay for being joined.
  const early = text.charCodeAt(100);
  return { time: performance.now() - start, digest: [early, text.trimEnd().length] };
}

export function formatInBatches(csvFormat, csvFormatBody) {
  return format((rows) => {
    const [columns, pieces] = [Object.keys(rows[0]), []];
    for (let at = 0; at < rows.length; at += BATCH)
      pieces.push((at === 0 ? csvFormat : csvFormatBody)(rows.slice(at, at + BATCH), columns));
    return pieces.join('\n');
  });
}
