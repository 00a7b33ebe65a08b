import { createReadStream } from 'node:fs';
import { entryPoint, library, nodeLibrary, papaParse, typer } from './peers.mjs';
import { stream } from './streaming.mjs';

/** `{ key: declaration }` for every column of the file. */
async function declare({ path, numbers }, asNumber, asText) {
  const [{ read }, { fromFile }] = [await library(), await nodeLibrary()];
  const reader = read(fromFile(path), { limit: 0 });
  await reader.toArray();
  return Object.fromEntries(reader.report.keys.map((key) => [key, numbers.includes(key) ? asNumber() : asText()]));
}

export const withSchema = {
  title: 'File stream to objects under a schema',
  ratios: [
    ['rowmill', 'rowmill, infer'],
    ['rowmill', 'papaparse + zod'],
  ],
  contenders: {
    async rowmill(file) {
      const [{ read }, { fromFile }, { col, schema }] = [
        await library(),
        await nodeLibrary(),
        await entryPoint('schema'),
      ];
      const declared = schema(await declare(file, col.number, () => col.string({ required: true })));
      return async (sink) => {
        for await (const rows of read(fromFile(file.path), { schema: declared }).chunks())
          for (const row of rows) sink(row);
      };
    },
    'rowmill, infer': stream.contenders.rowmill,
    async 'papaparse + zod'(file) {
      const [Papa, { z }, type] = [await papaParse(), await import('zod'), typer(file)];
      const declared = z.object(
        await declare(
          file,
          () => z.number().nullable(),
          () => z.string().min(1),
        ),
      );
      return (sink) =>
        new Promise((complete, error) => {
          const chunk = ({ data }) => {
            for (const row of data) sink(declared.parse(type(row)));
          };
          Papa.parse(createReadStream(file.path, 'utf8'), { header: true, delimiter: ',', chunk, complete, error });
        });
    },
  },
};
