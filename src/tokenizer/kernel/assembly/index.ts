export { gatherNumbers, gatherText } from './gather';
export { parseNumbers } from './numbers';
export { configure, scan } from './scan';
export { mapToText } from './text-spans';
export { findTwins } from './twins';
