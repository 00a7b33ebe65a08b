export { parseNumbers } from './numbers';
export { configure, scan } from './scan';
export { mapToText } from './text-spans';
