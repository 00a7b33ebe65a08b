// Compiles the kernels and embeds each in a TypeScript module, so that no binary is committed or fetched.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const KERNELS = [
  { folder: 'src/tokenizer/kernel/', pages: 60, output: 'src/tokenizer/kernel/binary.generated.ts' },
  // Only the Node side of the platform has this one, which keeps it out of browser bundles.
  { folder: 'src/write/kernel/', pages: 10, output: 'src/platform/write-kernel.generated.ts' },
];

for (const { folder, pages, output } of KERNELS) {
  let binary;
  const { error } = await asc.main(
    [
      ...[
        'assembly/index.ts',
        '--baseDir',
        fileURLToPath(new URL(folder, import.meta.url)),
        '--outFile',
        'kernel.wasm',
      ],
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
  writeFileSync(
    new URL(output, import.meta.url),
    `// Written by build-kernels.mjs.\nexport const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
