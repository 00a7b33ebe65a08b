// The entry point of a worker thread: it reads each stretch that it is sent, and hands the buffers over.
import { parentPort, workerData } from 'node:worker_threads';
import type { Store } from '../../columns/store';
import type { ColumnSpec } from '../../schema/col';
import type { Declaration } from '../../schema/declaration';
import { schemaOf } from '../../schema/schema';
import { DateFormat } from '../../values/dates/date-format';
import { FileReader } from '../files/file-reader';
import { type ColumnJob, runTask, type Stretch } from './column-task';

const { job, declaration } = workerData as { job: ColumnJob; declaration: Declaration | undefined };

/** Of a date format only the source survives the way here. */
const revive = (spec: ColumnSpec): ColumnSpec => ({
  ...spec,
  format: spec.format && new DateFormat(spec.format.source, 'format'),
});
const schema =
  declaration && schemaOf({ ...declaration, columns: declaration.columns.map(([key, spec]) => [key, revive(spec)]) });

parentPort?.on('message', async (stretch: Stretch) => {
  const result = await runTask({ ...job, options: { ...job.options, schema } }, stretch, new FileReader(job.path));
  const stores = result.drafts.flatMap(({ store, spelling }): Store[] =>
    spelling ? [store, spelling.texts] : [store],
  );
  const buffers = stores.flatMap(
    ({ values, bytes, nulls }) => [values.buffer, bytes.buffer, nulls.buffer] as ArrayBuffer[],
  );
  parentPort?.postMessage(result, buffers);
});
