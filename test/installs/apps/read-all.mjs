import { read } from 'rowmill';

/** A failure is a result too, so that one run shows all that is broken. */
export const attempt = (work) => work().catch((error) => ({ error: error.stack }));

/** No encoding is stated, so it has to be guessed. */
export function readAll(source) {
  return attempt(async () => {
    const reader = read(source, { infer: true, onWarning() {} });
    const rows = await reader.toArray();
    return { rows, encoding: reader.report.encoding, engine: reader.report.engine };
  });
}
