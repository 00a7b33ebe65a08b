import { isDeepStrictEqual as isSame } from 'node:util';
import { kindOf } from '../compare.mjs';
import { OF_WRITING } from '../differences.mjs';
import { attempt, faultOf, optionsFor, releasesWith } from '../outcome.mjs';
import { writtenRows } from '../written-rows.mjs';

async function streamed(build, rows, options) {
  async function* cursor() {
    yield* rows;
  }
  try {
    return Buffer.from(await new Response(build.write(cursor(), options)).arrayBuffer()).toString();
  } catch (error) {
    if (!build.isCsvError(error)) throw error;
    return faultOf(error);
  }
}

function stringified(build, rows, options) {
  const { value, error } = attempt(build, () => build.stringify(rows, options));
  return error ? faultOf(error) : value;
}

async function check({ tree, releases }, { rows, options, isStreamed }) {
  const textBy = (build) => (isStreamed ? streamed : stringified)(build, rows, optionsFor(build, options));
  const now = await textBy(tree);
  const { delimiter = ',', quote = '"', escape: style = 'double' } = options;
  const cellsOf = (text) => tree.parse(text, { delimiter, quote, escape: style, header: false, verbatim: true });
  const kinds = [];
  for (const release of releasesWith(releases, options, 'write')) {
    const old = await textBy(release);
    if (!isSame(old, now)) kinds.push(kindOf(OF_WRITING, release, 'The text', { old, now, cellsOf }));
  }
  return kinds;
}

export const writing = {
  name: 'writing',
  count: 10_000,
  caseOf: (roll) => ({ ...writtenRows(roll), isStreamed: roll.oneIn(4) }),
  check,
};
