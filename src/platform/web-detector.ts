// A file of its own, so that a bundler which drops it drops chardet too.
import { analyse } from 'chardet';
import type { DetectCharsets } from './platform';

export const detectCharsets: DetectCharsets = analyse;
