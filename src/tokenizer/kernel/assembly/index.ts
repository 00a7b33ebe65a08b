export { gatherNumbers, gatherText } from './gather';
export { narrowText } from './narrow-text';
export { parseNumbers } from './numbers';
export { configure, scan } from './scan';
export { mapToText } from './text-spans';
export { findTwins } from './twins';
