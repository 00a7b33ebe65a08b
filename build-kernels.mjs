// Compiles the kernels and embeds each in a TypeScript module, so that no binary is committed or fetched.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

// The web's side gets hex, which gzip packs better than base64, above all beside chardet's tables of digits.
const KERNELS = [
  { folder: 'tokenizer/kernel/', pages: 60, outputs: { base64: 'platform/node-kernel', hex: 'platform/web-kernel' } },
  { folder: 'write/kernel/', pages: 10, outputs: { base64: 'write/kernel/binary' } },
  { folder: 'platform/recoding/', pages: 5, outputs: { base64: 'platform/recoding/binary' } },
];
const SOURCE = new URL('src/', import.meta.url);

for (const { folder, pages, outputs } of KERNELS) {
  let binary;
  const { error } = await asc.main(
    [
      ...['assembly/index.ts', '--baseDir', fileURLToPath(new URL(folder, SOURCE)), '--outFile', 'kernel.wasm'],
      ...['-O3', '--converge', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='],
      ...['--initialMemory', `${pages}`, '--maximumMemory', `${pages}`],
    ],
    {
      stderr: process.stderr,
      writeFile(_name, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw error;
  for (const [encoding, module] of Object.entries(outputs)) {
    const declaration = `export const KERNEL_${encoding.toUpperCase()}: string = '${Buffer.from(binary).toString(encoding)}';`;
    writeFileSync(new URL(`${module}.generated.ts`, SOURCE), `// Written by build-kernels.mjs.\n${declaration}\n`);
  }
}
