// The entry point of a worker thread: it reads one stretch of a file, and hands its buffers over.
import { parentPort, workerData } from 'node:worker_threads';
import type { Store } from '../columns/store';
import type { ColumnSpec } from '../schema/col';
import type { Declaration } from '../schema/declaration';
import { schemaOf } from '../schema/schema';
import { DateFormat } from '../values/date-format';
import { type ColumnTask, runTask } from './column-task';

const { task, declaration } = workerData as { task: ColumnTask; declaration: Declaration | undefined };

/** Of a date format only the source survives the way here. */
const revive = (spec: ColumnSpec): ColumnSpec => ({
  ...spec,
  format: spec.format && new DateFormat(spec.format.source, 'format'),
});
const schema =
  declaration && schemaOf({ ...declaration, columns: declaration.columns.map(([key, spec]) => [key, revive(spec)]) });

runTask({ ...task, options: { ...task.options, schema } }).then((result) => {
  const stores = result.drafts.flatMap(({ store, spelling }): Store[] =>
    spelling && 'texts' in spelling ? [store, spelling.texts] : [store],
  );
  const buffers = stores.flatMap(
    ({ values, bytes, nulls }) => [values.buffer, bytes.buffer, nulls.buffer] as ArrayBuffer[],
  );
  parentPort?.postMessage(result, buffers);
});
