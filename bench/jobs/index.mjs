import { bytesToArrays, bytesToObjects, stringToObjects } from './in-memory.mjs';
import { withSchema } from './schema.mjs';
import { nodePipeline, stream } from './streaming.mjs';
import { objectsToBytes, objectsToString } from './writing.mjs';

export const JOBS = {
  stream,
  objects: bytesToObjects,
  arrays: bytesToArrays,
  string: stringToObjects,
  pipeline: nodePipeline,
  schema: withSchema,
  write: objectsToBytes,
  stringify: objectsToString,
};
