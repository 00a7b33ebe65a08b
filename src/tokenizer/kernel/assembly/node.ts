// Only Node can make a string of Latin-1 or UTF-16 bytes, so a browser is spared the code for that.
export * from './index';
export { narrowText } from './narrow-text';
export { widenText } from './widen-text';
