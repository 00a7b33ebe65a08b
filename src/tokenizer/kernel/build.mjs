// Compiles the kernel and embeds it in a TypeScript module, so that no binary is committed or fetched.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const PAGES = 60;
const here = fileURLToPath(new URL('.', import.meta.url));

let binary;
const { error } = await asc.main(
  [
    ...['assembly/index.ts', '--baseDir', here, '--outFile', 'kernel.wasm'],
    ...['-O3', '--converge', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='],
    ...['--initialMemory', `${PAGES}`, '--maximumMemory', `${PAGES}`],
  ],
  {
    stderr: process.stderr,
    writeFile(_name, contents) {
      binary = contents;
    },
  },
);
if (error) throw error;

writeFileSync(
  new URL('binary.generated.ts', import.meta.url),
  `// Written by build.mjs.\nexport const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
