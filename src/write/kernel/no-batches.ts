// Stands in for batch.ts on the web, which has no fast way to copy a string into a kernel.
import type * as batch from './batch';

export const batchWriterFor: typeof batch.batchWriterFor = () => undefined;
