// Compiles the kernels and embeds each in a TypeScript module, so that no binary is committed or fetched.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const KERNELS = [
  { entry: 'tokenizer/kernel/assembly/node.ts', pages: 80, module: 'platform/node-kernel' },
  // gzip packs hex better than base64, above all beside chardet's tables of digits.
  { entry: 'tokenizer/kernel/assembly/index.ts', pages: 80, module: 'platform/web-kernel', encoding: 'hex' },
  { entry: 'write/kernel/assembly/index.ts', pages: 10, module: 'write/kernel/binary' },
  { entry: 'platform/recoding/assembly/index.ts', pages: 5, module: 'platform/recoding/binary' },
];
const SOURCE = new URL('../src/', import.meta.url);

export async function compileKernels() {
  for (const kernel of KERNELS) await compile(kernel);
}

async function compile({ entry, pages, module, encoding = 'base64' }) {
  let binary;
  const { error } = await asc.main(
    [
      ...[entry, '--baseDir', fileURLToPath(SOURCE), '--outFile', 'kernel.wasm'],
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
  const declaration = `export const KERNEL_${encoding.toUpperCase()}: string = '${Buffer.from(binary).toString(encoding)}';`;
  writeFileSync(new URL(`${module}.generated.ts`, SOURCE), `// Written by scripts/kernels.mjs.\n${declaration}\n`);
}
