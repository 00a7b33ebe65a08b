import { compareReading } from '../compare.mjs';
import { labelledFile } from '../labelled-files.mjs';

export const exportedFiles = {
  name: 'files as people export them',
  count: 20_000,
  caseOf: labelledFile,
  check: compareReading,
};
