import type { WebGlobals } from './platform';

export function iconv(): typeof import('iconv-lite');
export function chardet(): typeof import('chardet');
export function webGlobals(): WebGlobals;
