// npm run sizes
// Prints what each function costs in a browser bundle. It fails at a tenth above the recorded figure, so that growth is
// noticed. A commit may raise a figure in sizes.json, if its message gives the reason.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const ALLOWED_GROWTH = 1.1;

for (const { name, from, kibibytes } of JSON.parse(readFileSync(new URL('sizes.json', import.meta.url), 'utf8'))) {
  const { outputFiles } = buildSync({
    stdin: { contents: `import { ${name} } from '${from}'; globalThis.${name} = ${name};`, resolveDir: '.' },
    bundle: true,
    minify: true,
    platform: 'browser',
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length / 1024;
  const hasOutgrown = size > kibibytes * ALLOWED_GROWTH;
  console.log(
    `${hasOutgrown ? 'FAIL ' : ''}${name} from ${from}: ${size.toFixed(1)} KiB gzipped (recorded: ${kibibytes})`,
  );
  if (hasOutgrown) process.exitCode = 1;
}
